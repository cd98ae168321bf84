/* A read or a write stops at a limit, or at a signal, long before it has done all that its datum asks for. */
#include "bridge_braces.h"

static buffer text;

/* Makes the text `start`, then `part` so many times, then `end`. */
static void set_text(const char *start, const char *part, int count, const char *end) {
    clear(&text);
    add(&text, start);
    while (count-- > 0) add(&text, part);
    add(&text, end);
}

/* Replaces the top datum by a container of two of it, `count` times over. */
static void double_up(host *h, int32_t kind, int count) {
    while (count-- > 0) {
        push(h, top(h));
        push(h, gather(h, kind, kind == SS_KIND_FOREIGN ? "twice" : NULL, 2));
    }
}

/* ---- Objects with no identity, which are written again each time that they are reached ---- */

static uint64_t no_identity(void *context, ss_value value) {
    (void)context, (void)value;
    return SS_NO_IDENTITY;
}

static host *new_host_of_values(void) {
    host *h = host_new(false);
    h->heap.identity = no_identity;
    return h;
}

/* The top datum is refused in every way of writing it, after few callbacks. */
static void check_is_too_much(host *h) {
    ss_options *options = ss_options_new();
    CHECK_OK(ss_options_set_limit(options, SS_LIMIT_WRITE_EXPANSION, 1000));
    for (int way = 0; way < 12; way++) {
        h->callbacks = 0;
        h->streams = way % 2 == 1;
        CHECK_OK(ss_options_set_pretty_width(options, way / 2 % 2 * 40));
        CHECK_OK(ss_options_set_labels(options, way / 4));
        CHECK_EQ(write_text(h, options), SS_ERROR_LIMIT);
        CHECK_CONTAINS(message_of(h), "write-expansion");
        CHECK(h->callbacks < 1000000 && h->text.len == 0);
    }
    pop(h);
    ss_options_free(options);
}

static void values_that_double_are_refused(void) {
    static const int32_t kinds[] = {SS_KIND_PAIR, SS_KIND_VECTOR, SS_KIND_FOREIGN};
    host *h = new_host_of_values();
    for (int i = 0; i < 3; i++) {
        CHECK_OK(read_text(h, "(a)", NULL));
        double_up(h, kinds[i], 40);
        check_is_too_much(h);
    }
    host_free(h);
}

static void a_repeated_atom_is_refused(void) {
    static const char *const parts[][3] = {{"\"", "x", "\""}, {"#u8(", "1 ", ")"}, {"|", "x", "|"}, {"", "9", ""}};
    host *h = new_host_of_values();
    for (int i = 0; i < 4; i++) {
        set_text(parts[i][0], parts[i][1], 20000, parts[i][2]);
        CHECK_OK(read_text(h, text.bytes, NULL));
        double_up(h, SS_KIND_VECTOR, 20);
        check_is_too_much(h);
    }
    host_free(h);
}

static void a_cycle_of_values_is_refused(void) {
    host *h = new_host_of_values();
    CHECK_OK(read_text(h, "#1=(a . #1#)", NULL));
    check_is_too_much(h);
    CHECK_OK(read_text(h, "#1=#(#1#)", NULL));
    check_is_too_much(h);
    host_free(h);
}

static void many_values_that_differ_are_written(void) {
    ss_options *options = ss_options_new();
    host *h = new_host_of_values();
    CHECK_OK(ss_options_set_limit(options, SS_LIMIT_WRITE_EXPANSION, 1000));
    set_text("(", "(\"a\" #(1)) ", 5000, "z)");
    CHECK(strcmp(echo(h, text.bytes, options), text.bytes) == 0);
    host_free(h);
    ss_options_free(options);
}

/* ---- Objects that have one parent. In these tests the strings are such. ---- */

static bool is_string(void *context, ss_value value) { return host_kind(context, value) == SS_KIND_STRING; }

static void an_object_with_one_parent_takes_no_slot(void) {
    host *h = host_new(true);
    h->period = 1000;
    h->heap.identity = no_identity;
    h->heap.has_one_parent = is_string;
    set_text("#(", "\"a\" ", 5000, "z)");
    CHECK_OK(read_text(h, text.bytes, NULL));
    const size_t slots = h->slot_count;
    ss_options *options = ss_options_new();
    /* The first walk ends at this limit, so the second must find out what is repeated. */
    CHECK_OK(ss_options_set_limit(options, SS_LIMIT_WRITE_EXPANSION, 1000));
    CHECK(strcmp(written(h, options), text.bytes) == 0);
    CHECK(h->slot_count < slots + 2500);
    ss_options_free(options);
    host_free(h);
}

static void it_is_repeated_when_its_parent_is(void) {
    host *h = new_host_of_values();
    h->heap.has_one_parent = is_string;
    set_text("#(\"", "x", 20000, "\")");
    CHECK_OK(read_text(h, text.bytes, NULL));
    double_up(h, SS_KIND_VECTOR, 3);
    check_is_too_much(h);
    host_free(h);
}

/* ---- The bridge's memory ---- */

static void a_bridge_has_a_limit_on_memory(host *h) {
    static const char *const parts[][3] = {{"", "(", ""}, {"(\"", "x", "\")"}, {"#(", "1 ", ")"}, {"(", "#;", ""}};
    h->period = 1000000;
    CHECK_OK(ss_bridge_set_memory_limit(h->bridge, 200000));
    for (int i = 0; i < 4; i++) {
        set_text(parts[i][0], parts[i][1], 300000, parts[i][2]);
        CHECK_EQ(read_text(h, text.bytes, NULL), SS_ERROR_LIMIT);
        CHECK_CONTAINS(message_of(h), "memory");
        CHECK_STR(echo(h, "#1=(a . #1#)", NULL), "#1=(a . #1#)");
    }
    push_bytes(h, SS_KIND_STRING, text.bytes, text.len);
    CHECK_EQ(write_text(h, NULL), SS_ERROR_LIMIT);
    CHECK_OK(ss_bridge_set_memory_limit(h->bridge, SIZE_MAX));
    CHECK_OK(write_text(h, NULL));
}

static void paused_reads_count_against_the_limit(host *h) {
    ss_input inputs[20];
    size_t paused = 0;
    CHECK_OK(ss_bridge_set_memory_limit(h->bridge, 200000));
    set_text("", "x", 30000, "");
    for (ss_status status = SS_NEED_INPUT; status != SS_ERROR_LIMIT; paused++) {
        CHECK(status == SS_NEED_INPUT && paused < 20);
        ss_input_from_buffer(&inputs[paused], NULL, 0);
        status = type_in(h, &inputs[paused], text.bytes);
    }
    CHECK(paused > 2);
    while (paused > 0) CHECK_OK(ss_bridge_drop(h->bridge, &h->heap, h, &inputs[--paused]));
    CHECK_EQ(type_in(h, &inputs[0], text.bytes), SS_NEED_INPUT);
}

/* ---- Signals ---- */

static int polls_left;

static ss_status poll(void *context) {
    host *h = context;
    TRY(enter(h, UNSET, UNSET));
    return --polls_left == 0 ? ss_bridge_fail(h->bridge, SS_ERROR_IO, "interrupted by a signal") : SS_OK;
}

static void a_long_call_polls(host *h) {
    ss_options *options = ss_options_new();
    h->heap.poll = poll;
    h->period = 1000;
    polls_left = 3;
    set_text("(", "(1 2) ", 50000, ")");
    CHECK_STR(echo(h, text.bytes, NULL), "interrupted by a signal");
    CHECK(h->made[SS_KIND_PAIR] < 10000);

    /* With no limit, this would take for ever. */
    CHECK_OK(ss_options_lift_limits(options));
    CHECK_OK(ss_options_set_labels(options, SS_LABELS_CYCLES));
    CHECK_OK(read_text(h, "(a)", NULL));
    double_up(h, SS_KIND_PAIR, 60);
    for (int way = 0; way < 4; way++) {
        polls_left = 20;
        h->streams = way % 2 == 1;
        CHECK_OK(ss_options_set_abbreviations(options, way >= 2));
        CHECK_EQ(write_text(h, options), SS_ERROR_IO);
        check_slots_are_clean(h);
    }
    ss_options_free(options);
}

int main(void) {
    values_that_double_are_refused();
    a_repeated_atom_is_refused();
    a_cycle_of_values_is_refused();
    many_values_that_differ_are_written();
    an_object_with_one_parent_takes_no_slot();
    it_is_repeated_when_its_parent_is();
    on_both_hosts(a_bridge_has_a_limit_on_memory);
    on_both_hosts(paused_reads_count_against_the_limit);
    on_both_hosts(a_long_call_polls);
    free(text.bytes);
    return 0;
}
