/* Every kind of input, however it is cut, gives the data, the errors and the positions of ss_read. */
#include "bridge_texts.h"

/* ---- A port that serves a text in any of the ways that an input can take it ---- */

typedef enum { WHOLE, FILLED, PEEKED_BYTES, PEEKED_CHARACTERS, STDIO } way;

typedef struct {
    const char *text;
    size_t len, taken;
    /* For `fill`: the length of the first piece, that of the others, and the one that is lent. */
    size_t first, others;
    char *piece;
    /* If it `waits`, it has nothing the first time that it is asked for each piece or item. */
    bool waits, has_waited, has_characters;
} port;

static bool must_wait(port *p) {
    const bool must = p->waits && !p->has_waited;
    p->has_waited = true;
    return must;
}

static ss_status fill(ss_input *in) {
    port *p = in->port;
    size_t len = p->taken == 0 ? p->first : p->others;
    CHECK(in->at == in->end);
    free(p->piece);
    in->at = in->end = p->piece = NULL;
    if (must_wait(p)) return SS_NEED_INPUT;
    if (p->taken == p->len) return SS_EOF;
    if (len > p->len - p->taken) len = p->len - p->taken;
    in->at = p->piece = copy_of(p->text + p->taken, len);
    in->end = in->at + len;
    p->taken += len;
    p->has_waited = false;
    return SS_OK;
}

static size_t item_len(const port *p) {
    const unsigned char first = (unsigned char)p->text[p->taken];
    return !p->has_characters || first < 0x80 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
}

static int32_t peek(void *context) {
    port *p = context;
    if (must_wait(p)) return SS_INPUT_WAIT;
    if (p->taken == p->len) return SS_INPUT_END;
    const size_t len = item_len(p);
    int32_t item = p->text[p->taken] & (len == 1 ? 0xff : 0x7f >> len);
    for (size_t i = 1; i < len; i++) item = item << 6 | (p->text[p->taken + i] & 0x3f);
    return item;
}

static int32_t next(void *context) {
    port *p = context;
    const int32_t item = peek(p);
    if (item < 0) return item;
    p->taken += item_len(p);
    p->has_waited = false;
    return item;
}

static void open_input(ss_input *in, port *p, way how) {
    p->has_characters = how == PEEKED_CHARACTERS;
    if (how == WHOLE) {
        ss_input_from_buffer(in, p->piece = copy_of(p->text, p->len), p->taken = p->len);
    } else if (how == FILLED) {
        ss_input_from_buffer(in, NULL, 0);
        in->fill = fill;
        in->port = p;
    } else if (how == STDIO) {
        FILE *file = fopen("stream", "w+b");
        CHECK(file && fwrite(p->text, 1, p->len, file) == p->len);
        rewind(file);
        ss_input_from_stdio(in, file);
    } else {
        ss_input_from_peeking(in, p, peek, next, p->has_characters);
    }
}

/* ---- Transcripts: a line for each read, with what it gave and where it stopped ---- */

/* Whether the rest of a broken datum is skipped. */
static bool recovers;

static void add_error(buffer *to, const ss_diagnostic *error) {
    /* A bridge words a bytevector's refusal of some elements in its own way. */
    const char *message = ss_diagnostic_message(error);
    if (strstr(message, "bytevector") || strstr(message, "fixn8b")) message = "not a byte";
    add_format(to, "error %d at %d (%d:%d) %s", ss_diagnostic_status(error),
               (int)ss_diagnostic_offset(error), (int)ss_diagnostic_line(error),
               (int)ss_diagnostic_column(error), message);
}

static void add_place(buffer *to, uint64_t offset, uint64_t line, uint64_t column) {
    add_format(to, " up to %d (%d:%d)\n", (int)offset, (int)line, (int)column);
}

static void transcribe_store(buffer *to, const char *text, size_t len, const ss_options *options) {
    ss_store *store = ss_store_new();
    ss_port *in = ss_open_input_buffer(text, len);
    for (ss_status status = SS_OK; status != SS_EOF;) {
        ss_position place;
        const char *shown;
        ss_node node;
        if ((status = ss_read(store, in, options, &node)) == SS_OK) {
            if (ss_write_to_string(store, node, NULL, &shown, NULL) != SS_OK &&
                ss_write_to_string(store, node, options, &shown, NULL) != SS_OK)
                shown = ss_diagnostic_message(ss_store_error(store));
            add(to, shown);
        }
        if (status < 0) add_error(to, ss_port_error(in));
        CHECK_OK(ss_port_position(in, &place));
        add_place(to, place.offset, place.line, place.column);
        if (status < 0 && recovers) CHECK(ss_read_recover(in, options) >= 0);
    }
    ss_port_free(in);
    ss_store_free(store);
}

static void transcribe_bridge(buffer *to, host *h, port p, way how, const ss_options *options) {
    ss_input in;
    open_input(&in, &p, how);
    in.recovers = recovers;
    for (ss_status status = SS_OK; status != SS_EOF && to->len < 100000;) {
        while ((status = read_from(h, &in, options)) == SS_NEED_INPUT) CHECK(p.waits);
        if (status == SS_OK) add(to, written(h, write_text(h, NULL) == SS_OK ? NULL : options));
        if (status < 0) add_error(to, error_of(h));
        add_place(to, in.cursor.offset, in.cursor.line, in.cursor.column);

        /* No byte is lost, and a FILE * is left at the cursor. */
        const size_t taken = how == STDIO ? (size_t)ftell(in.port) : p.taken;
        if (taken - (size_t)(in.end - in.at) - in.ahead_len != in.cursor.offset) add(to, "lost its place\n");
        if (how == STDIO && in.ahead_len > 0) add(to, "has bytes ahead\n");
    }
    check_slots_are_clean(h);
    if (how == STDIO) fclose(in.port);
    free(p.piece);
}

static void compare(host *h, port p, way how, const ss_options *options, const char *wanted) {
    buffer actual = {0};
    transcribe_bridge(&actual, h, p, how, options);
    if (strcmp(actual.bytes, wanted) != 0)
        fprintf(stderr, "way %d, pieces of %zu and %zu, waits %d: %s\n", how, p.first, p.others, p.waits,
                p.text);
    CHECK_STR(actual.bytes, wanted);
    free(actual.bytes);
}

static bool is_utf8(const char *text, size_t len) {
    ss_store *store = ss_store_new();
    const bool is_valid = ss_node_new_string(store, text, len) != SS_NO_NODE;
    ss_store_free(store);
    return is_valid;
}

static void compare_every_way(const char *text, const char *dialect) {
    host *h = host_new(below(4) == 0);
    port p = {.text = text, .len = strlen(text)};
    ss_options *options = ss_options_new();
    buffer wanted = {0};
    CHECK_OK(ss_options_set_dialect(options, dialect));
    recovers = below(2);
    transcribe_store(&wanted, text, p.len, options);
    compare(h, p, WHOLE, options, wanted.bytes);
    compare(h, p, STDIO, options, wanted.bytes);
    for (int waits = 0; waits < 2; waits++) {
        p.waits = waits;
        compare(h, p, PEEKED_BYTES, options, wanted.bytes);
        if (is_utf8(text, p.len)) compare(h, p, PEEKED_CHARACTERS, options, wanted.bytes);
        for (p.first = p.others = 1; p.first <= 3; p.others = ++p.first)
            compare(h, p, FILLED, options, wanted.bytes);
    }
    for (p.first = 1, p.others = p.len; p.first <= p.len; p.first += is_slow() ? 7 : 1) {
        p.waits = below(2);
        compare(h, p, FILLED, options, wanted.bytes);
    }
    free(wanted.bytes);
    ss_options_free(options);
    host_free(h);
}

static const char *const dialects[] = {"default", "guile", "chicken", "chez", "gambit", "r6rs", "r7rs",
                                       "r5rs", "mit", "racket", "s7", "gauche", "plain"};

static void awkward_texts_read_alike(void) {
    static const char *const texts[] = {
        "", "a", "x\xc2\xa0y \xe2\x80\xa8z\xe2\x80\xa8", "#tru x #t#f #true1 #fals",
        "\xef\xbb\xbf(a) \xef\xbb\xbf",
        "#!/bin/sh\n!# a", "#! /bin/sh\r\nb", "#!fold-case Ab #\\SPACE #!no-fold-case Ab #!r6rs \"\\x41;\"",
        "a\r\nb\rc\n\r\"d\\  \r\n  e\" ;f\r\n", ") (a . ) (. a) (a . b c) (a] '",
        "(a \"b", "#| a #| b |#", "(#;",
        "\"\\q\" |a\\x;| #\\nothing 1/0 #e1e9999999 #1# #1=#1# #u8(256) #2A((1) (2 3)) z",
        "a\xff b \"\xc3\" ;\xe2\x80\n c \xf0\x9f", "#<<END\none\nEN\nEND\nx #${01ff} #{a b}# #3(a) #%car",
        ",@a ,b #,@c #'d #\\(#\\) a|b c|d a'b key: :key 1.5|53 12#.# #vu8(1) #nil",
        "#1=(a #u8(1 2) #;#2=(b) #1#)",
        "#lang racket\n((a #1=(b)) . < . #ci(C #csD)) E #hash((a . #rx\"b\")) #\\a1 #+f (x) #/a)/i #\\c-("};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        for (size_t j = 0; j < (is_slow() ? 1 : COUNT_OF(dialects)); j++)
            compare_every_way(texts[i], dialects[j]);
}

static void random_texts_read_alike(void) {
    static const char damage[] = "()#\"|\\;.' \r\n\xce";
    buffer text = {0};
    for (int round = is_slow() ? 3 : 400; round > 0; round--) {
        do set_random_text(&text, 3);
        while (text.len > 120);
        if (below(2) == 0) text.bytes[below((unsigned)text.len)] = damage[below(sizeof damage - 1)];
        compare_every_way(text.bytes, below(3) > 0 ? "default" : dialects[below(COUNT_OF(dialects))]);
    }
    free(text.bytes);
}

/* ---- What is taken from the port, and when ---- */

static void a_peeking_port_loses_nothing_past_the_datum(host *h) {
    buffer text = {0};
    for (int round = is_slow() ? 20 : 1000; round > 0; round--) {
        ss_input in;
        set_random_text(&text, below(3));
        const size_t len = text.len;
        add(&text, (const char *[]){" x", "(x)", ")", "\"x\"", ";x", "\r\n", "\xc2\xa0x"}[below(7)]);
        port p = {.text = text.bytes, .len = text.len};
        /* It takes two bytes to tell that the last of those is a space. */
        open_input(&in, &p, text.bytes[len] == '\xc2' || below(2) ? PEEKED_CHARACTERS : PEEKED_BYTES);
        if (read_from(h, &in, NULL) != SS_OK) continue;
        pop(h);
        check_equal(p.taken, len, text.bytes, __FILE__, __LINE__);
        CHECK_EQ(in.ahead_len, 0);
    }
    free(text.bytes);
}

static void check_ahead(host *h, const char *text, size_t cut, const char *dialect, const char *datum,
                        const char *ahead) {
    port p = {.text = text, .len = strlen(text), .first = cut, .others = 100};
    ss_options *options = ss_options_new();
    ss_input in;
    CHECK_OK(ss_options_set_dialect(options, dialect));
    open_input(&in, &p, FILLED);
    CHECK_OK(read_from(h, &in, options));
    CHECK_STR(written(h, NULL), datum);
    CHECK_EQ(in.ahead_len, strlen(ahead));
    for (const char *rest = text + cut - in.ahead_len; *rest; rest++) {
        CHECK_EQ(ss_input_peek(&in), (unsigned char)*rest);
        CHECK_EQ(ss_input_next(&in), (unsigned char)*rest);
    }
    CHECK_EQ(ss_input_next(&in), SS_INPUT_END);
    CHECK_EQ(in.cursor.offset, p.len);
    ss_options_free(options);
}

static void bytes_of_an_earlier_buffer_are_ahead(host *h) {
    check_ahead(h, "x\xc2\xa0y", 2, "default", "x", "\xc2");
    check_ahead(h, "#tru x", 4, "guile", "#t", "ru");
}

static void a_host_can_give_the_whole_line_of_an_error(host *h) {
    const char *text = "x\n(a) (b #5#) c\nd";
    size_t caret;
    ss_input in;
    ss_input_from_buffer(&in, text, strlen(text));
    CHECK_OK(ss_bridge_set_excerpt(h->bridge, text, strlen(text), 0));
    CHECK(!error_of(h) && read_from(h, &in, NULL) == SS_OK && read_from(h, &in, NULL) == SS_OK);
    CHECK_EQ(read_from(h, &in, NULL), SS_ERROR_SYNTAX);
    CHECK_OK(ss_bridge_set_excerpt(h->bridge, text, 4, 0));
    CHECK_OK(ss_bridge_set_excerpt(h->bridge, text + 12, 3, 12));
    CHECK_STR(ss_diagnostic_excerpt(error_of(h), NULL), " (b #5#) c");
    CHECK_OK(ss_bridge_set_excerpt(h->bridge, text + 1, strlen(text) - 1, 1));
    CHECK_STR(ss_diagnostic_excerpt(error_of(h), &caret), "(a) (b #5#) c");
    CHECK(caret == 7 && ss_diagnostic_line(error_of(h)) == 2 && ss_diagnostic_column(error_of(h)) == 8);
    CHECK_CONTAINS(message_of(h), "#5#");
}

int main(void) {
    on_both_hosts(a_peeking_port_loses_nothing_past_the_datum);
    on_both_hosts(bytes_of_an_earlier_buffer_are_ahead);
    on_both_hosts(a_host_can_give_the_whole_line_of_an_error);
    awkward_texts_read_alike();
    random_texts_read_alike();
    return 0;
}
