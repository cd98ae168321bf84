/* A write that streams gives the same text as one that does not, in pieces, and holds little memory. */
#include "bridge_braces.h"
#include "bridge_texts.h"

#ifdef __linux__
#include <sys/resource.h>
#endif

enum { LITTLE_MEMORY = 2 << 20 };

static buffer text;

static void repeat(const char *part, int count) {
    while (count-- > 0) add(&text, part);
}

/* ---- An output that keeps only a summary of its text ---- */

typedef struct {
    host *host;
    uint64_t len, hash;
    size_t pieces, longest;
    /* It fails once it has had so many pieces, unless that is 0. */
    size_t most_pieces;
} summary;

static ss_status summarize(ss_output *out, const char *piece, size_t len) {
    summary *s = out->port;
    TRY(enter(s->host, UNSET, UNSET));
    CHECK(piece[len] == 0);
    for (size_t i = 0; i < len; i++) s->hash = s->hash * 31 + (unsigned char)piece[i];
    s->len += len;
    if (len > s->longest) s->longest = len;
    return ++s->pieces == s->most_pieces ? SS_ERROR_IO : SS_OK;
}

static summary summary_of(host *h, bool streams, const ss_options *options) {
    summary s = {.host = h};
    ss_output out = {.put = summarize, .port = &s, .streams = streams};
    if (write_to(h, &out, options) != SS_OK) CHECK_STR(message_of(h), "no error");
    return s;
}

/* Reads `text`, clears it, and writes the datum both ways with each kind of labels up to `last_labels`. */
static void check_streams(host *h, int32_t last_labels) {
    ss_options *options = ss_options_new();
    h->period = (long)text.len / 4 + 1;
    CHECK_OK(read_text(h, text.bytes, NULL));
    for (int32_t labels = SS_LABELS_ALL; labels <= last_labels; labels++) {
        CHECK_OK(ss_options_set_labels(options, labels));
        const summary whole = summary_of(h, false, options), streamed = summary_of(h, true, options);
        CHECK(whole.pieces == 1 && streamed.pieces > 1 && streamed.longest < 256 << 10);
        CHECK(streamed.len == whole.len && streamed.hash == whole.hash);
    }
    pop(h);
    check_slots_are_clean(h);
    clear(&text);
    ss_options_free(options);
}

static void long_data_stream(host *h) {
    add_braces(h);
    add(&text, "(");
    repeat("(name \"text\" 1.5 #(-7) {point 1 #\\a}) ", 10000);
    add(&text, ")");
    check_streams(h, SS_LABELS_NONE);

    /* What needs a label is met again only after much text. */
    add(&text, "(#1=(a) #2=\"s\" ");
    repeat("(some more text) ", 20000);
    add(&text, "#1# #2#)");
    check_streams(h, SS_LABELS_NONE);

    add(&text, "#1=(a . #2=(#3={ring #3#} ");
    repeat("(some more text) ", 20000);
    add(&text, "#1# . #2#))");
    check_streams(h, SS_LABELS_CYCLES);
}

static void long_atoms_stream(host *h) {
    static const char *const parts[][3] = {
        {"\"", "λ\\n😀.", "\""}, {"#u8(", "255 7 ", ")"}, {"#f64(", "1.5 -2.25 ", ")"},
        {"#2A:fixn8b(", "(1 2 3)", ")"}};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        add(&text, "(a #1=");
        add(&text, parts[i][0]);
        repeat(parts[i][1], 100000);
        add(&text, parts[i][2]);
        add(&text, " #1#)");
        check_streams(h, SS_LABELS_NONE);
    }
}

static void a_host_that_copies_describes_a_string_once_in_each_walk(host *h) {
    h->heap.describe_copies = true;
    repeat("x", 1000000);
    push_bytes(h, SS_KIND_STRING, text.bytes, text.len);
    CHECK_EQ(summary_of(h, true, NULL).len, text.len + 2);
    CHECK(h->described[SS_KIND_STRING] <= 3);
    clear(&text);
}

static void a_short_stream_prints_an_object_once(host *h) {
    add_braces(h);
    h->streams = true;
    CHECK_STR(echo(h, "(#1={a #1#} #1#)", NULL), "(#1={a #1#} #1#)");
    CHECK_EQ(h->printed, 1);
}

/* Its child is a new ring each time. */
static ss_status print_a_ring(void *context, ss_value value, ss_printing *printing) {
    host *h = context;
    (void)value;
    CHECK_OK(read_text(h, "#1=(1 . #1#)", NULL));
    ss_printing_text(printing, TEXT("ring:"));
    return ss_printing_child(printing, pop(h));
}

static void children_that_a_printer_makes_get_their_labels(host *h) {
    h->heap.print = print_a_ring;
    h->streams = true;
    for (size_t len = 0; len <= 1000000; len += 1000000) {
        repeat("x", (int)len);
        push(h, gather(h, SS_KIND_FOREIGN, NULL, 0));
        push_bytes(h, SS_KIND_STRING, text.bytes, len);
        push(h, gather(h, SS_KIND_VECTOR, NULL, 2));
        CHECK(strncmp(written(h, NULL), TEXT("#(ring:#1=(1 . #1#) \"")) == 0);
        CHECK_EQ(h->text.len, 23 + len);
    }
    clear(&text);
}

static void a_stream_that_fails_ends_the_write(host *h) {
    summary s = {.host = h, .most_pieces = 2};
    ss_output out = {.put = summarize, .port = &s, .streams = true};
    repeat("x", 1000000);
    push_bytes(h, SS_KIND_STRING, text.bytes, text.len);
    CHECK_EQ(write_to(h, &out, NULL), SS_ERROR_IO);
    CHECK_EQ(s.pieces, 2);
    CHECK_STR(echo(h, "(a)", NULL), "(a)");
    clear(&text);
}

/* The most memory that the process has had, or 0 if that is not known. */
static long peak_memory(void) {
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
    struct rusage usage;
    if (!is_slow() && getrusage(RUSAGE_SELF, &usage) == 0) return usage.ru_maxrss * 1024;
#endif
    return 0;
}

/* A square vector whose rows are one object, which `write` spells out each time. */
static void a_huge_text_takes_little_memory(void) {
    const int side = is_slow() ? 700 : 5000;
    ss_options *options = ss_options_new();
    host *h = host_new(false);
    add(&text, "#(#1=#(");
    repeat("1234567 ", side);
    add(&text, ")");
    repeat(" #1#", side - 1);
    add(&text, ")");
    CHECK_OK(read_text(h, text.bytes, NULL));
    CHECK_OK(ss_options_set_labels(options, SS_LABELS_CYCLES));
    CHECK_OK(ss_options_lift_limits(options));
    CHECK_OK(ss_bridge_set_memory_limit(h->bridge, LITTLE_MEMORY));

    const long before = peak_memory();
    CHECK_EQ(summary_of(h, true, options).len, (8 * (uint64_t)side + 3) * (uint64_t)side + 2);
    CHECK(peak_memory() - before < LITTLE_MEMORY);
    CHECK_EQ(write_text(h, options), SS_ERROR_LIMIT);
    clear(&text);
    host_free(h);
    ss_options_free(options);
}

int main(void) {
    /* This comes first, while the peak is still low. */
    a_huge_text_takes_little_memory();
    on_both_hosts(long_data_stream);
    on_both_hosts(long_atoms_stream);
    on_both_hosts(a_host_that_copies_describes_a_string_once_in_each_walk);
    on_both_hosts(a_short_stream_prints_an_object_once);
    on_both_hosts(children_that_a_printer_makes_get_their_labels);
    on_both_hosts(a_stream_that_fails_ends_the_write);
    free(text.bytes);
    return 0;
}
