/* Data go through a bridge as they go through a store: every kind, with sharing and cycles, in
 * every style of writing. */
#include "bridge_texts.h"

static void every_kind_goes_both_ways(host *h) {
    CHECK_STR(echo(h, EVERY_KIND, NULL), EVERY_KIND);
    for (int32_t kind = SS_KIND_NIL; kind <= SS_KIND_CONSTANT; kind++) CHECK(h->made[kind] > 0);
    CHECK_EQ(h->made[SS_HOST_BIGNUM], 1);
    check_slots_are_clean(h);
}

static const ss_item *item_of(host *h, const char *text) {
    CHECK_OK(read_text(h, text, NULL));
    return &at(h, pop(h))->item;
}

static void items_are_as_the_header_says(host *h) {
    const ss_item *item;
    CHECK_EQ(item_of(h, "#t")->integer, 1);
    CHECK_EQ(item_of(h, "#\\λ")->integer, 0x3bb);
    CHECK_EQ(item_of(h, "#!default")->integer, SS_CONSTANT_DEFAULT);
    CHECK_EQ(item_of(h, "-9223372036854775808")->integer, INT64_MIN);
    CHECK(item_of(h, "2.5")->flonum == 2.5);
    CHECK(item_of(h, "\"a\"")->ascii && !item_of(h, "\"\\x3bb;\"")->ascii);
    item = item_of(h, "-18446744073709551618");
    CHECK(item->kind == SS_HOST_BIGNUM && item->negative && item->count == 2);
    CHECK(item->limbs[0] == 2 && item->limbs[1] == 1);
    item = item_of(h, "#:key");
    CHECK_BYTES(item->bytes, item->len, "key");
    item = item_of(h, "#2A:fixn8b((1 2 3) (4 5 6))");
    CHECK(item->element == SS_ELEMENT_FIXN8B && item->count == 6);
    CHECK(item->rank == 2 && item->dimensions[0] == 2 && item->dimensions[1] == 3);
    CHECK_BYTES(item->bytes, item->len, "\1\2\3\4\5\6");
}

static void a_name_is_made_once(host *h) {
    for (int i = 0; i < 3; i++) CHECK_STR(echo(h, "(a |a| #:a b . a)", NULL), "(a a #:a b . a)");
    CHECK_EQ(h->made[SS_KIND_SYMBOL], 2);
    CHECK_EQ(h->made[SS_KIND_KEYWORD], 1);
    if (h->heap.needs_no_roots) CHECK_EQ(h->described[SS_KIND_SYMBOL], 2);
}

static void a_host_may_lack_a_kind(host *h) {
    h->lacks = SS_KIND_RATIO;
    CHECK_STR(echo(h, "(a 1/2)", NULL), "the host cannot make this ratio");
    CHECK_EQ(ss_diagnostic_status(error_of(h)), SS_ERROR_WRONG_KIND);
    h->heap.set_child = NULL;
    CHECK_STR(echo(h, "(#1=(a) #1# . #1#)", NULL), "(#1=(a) #1# . #1#)");
    CHECK_EQ(read_text(h, "#(a)", NULL), SS_ERROR_WRONG_KIND);
    CHECK_EQ(read_text(h, "#1=(a . #1#)", NULL), SS_ERROR_WRONG_KIND);
    check_slots_are_clean(h);
}

static void what_is_commented_out_is_not_made(host *h) {
    h->lacks = SS_KIND_RATIO;
    CHECK_STR(echo(h, "(a #;(1/2 #(b)) c)", NULL), "(a c)");
}

static void a_problem_has_no_advice(host *h) {
    ss_options *options = ss_options_new();
    CHECK_OK(ss_options_set_dialect(options, "r5rs"));
    CHECK_CONTAINS(echo(h, "#&a", options), "switch");
    CHECK(!strstr(ss_diagnostic_problem(error_of(h)), "switch"));
    CHECK_OK(read_text(h, "#&a", NULL));
    CHECK_EQ(write_text(h, options), SS_ERROR_UNWRITABLE);
    CHECK(!strstr(ss_diagnostic_problem(error_of(h)), "switch"));
    CHECK_OK(ss_options_set_dialect(options, "default"));
    CHECK_OK(ss_options_set_labels(options, SS_LABELS_NONE));
    CHECK_CONTAINS(echo(h, "#1=(a . #1#)", options), "cycl");
    CHECK(!strstr(ss_diagnostic_problem(error_of(h)), "ss_"));
    ss_options_free(options);
}

static void output_goes_to_the_buffer_or_to_put(host *h) {
    char room[9] = "........";
    ss_output out = {.at = room, .end = room + 8};
    CHECK_OK(read_text(h, "(a b)", NULL));
    CHECK_OK(write_to(h, &out, NULL));
    CHECK_EQ(write_to(h, &out, NULL), SS_ERROR_RANGE);
    out.put = put_text;
    out.port = h;
    CHECK_OK(write_to(h, &out, NULL));
    CHECK_STR(h->text.bytes, "(a b)");
    CHECK_STR(room, "(a b)...");
    CHECK_OK(read_text(h, "abc", NULL));
    CHECK_OK(write_to(h, &out, NULL));
    CHECK_STR(room, "(a b)abc");
    CHECK(out.at == out.end);

    out = (ss_output){.put = ss_put_stdio, .port = fopen("stream", "w+b")};
    CHECK_OK(write_to(h, &out, NULL));
    rewind(out.port);
    CHECK_STR(fgets(room, sizeof room, out.port), "abc");
    fclose(out.port);
}

/* The walk goes round a cycle a few times at most, wherever in it the walk takes its samples. */
static void a_cycle_is_soon_noticed(host *h) {
    ss_options *options = ss_options_new();
    buffer text = {0};
    CHECK_OK(ss_options_set_labels(options, SS_LABELS_CYCLES));
    h->period = 100000;
    for (int round = 0; round < 64; round++) {
        clear(&text);
        add(&text, "(");
        for (int i = 0; i < round % 8; i++) add(&text, "a ");
        add(&text, "#1=(1/2+3/4i");
        for (int i = 0; i < round / 8; i++) add(&text, " 1/2");
        add(&text, " . #1#))");
        const long before = h->callbacks;
        CHECK_STR(echo(h, text.bytes, options), text.bytes);
        check_true(h->callbacks - before < 2000, text.bytes, __FILE__, __LINE__);
    }
    free(text.bytes);
    ss_options_free(options);
}

/* A new bridge runs out of records again and again. With some of these, that is always at a closing bracket. */
static void so_is_one_in_step_with_the_growth_of_the_records(void) {
    ss_options *options = ss_options_new();
    buffer text = {0};
    CHECK_OK(ss_options_set_labels(options, SS_LABELS_CYCLES));
    for (int round = 0; round < 32; round++) {
        host *h = host_new(false);
        const int padding = 2 * (round % 4), depth = 1 + round / 4;
        clear(&text);
        add_format(&text, "(%.*s#1=(%.*sa%.*s b . #1#))", padding, "a a a ", depth, "((((((((", depth, "))))))))");
        CHECK_STR(echo(h, text.bytes, options), text.bytes);
        check_true(h->callbacks < 2000, text.bytes, __FILE__, __LINE__);
        host_free(h);
    }
    free(text.bytes);
    ss_options_free(options);
}

static ss_options *random_style(int32_t labels) {
    static const char *const dialects[] = {"r7rs", "guile", "chez", "gambit", "chicken"};
    ss_options *options = ss_options_new();
    CHECK_OK(ss_options_set_labels(options, labels));
    if (below(6) == 0) CHECK_OK(ss_options_set_dialect(options, dialects[below(COUNT_OF(dialects))]));
    if (below(4) == 0) CHECK_OK(ss_options_set_display(options, true));
    if (below(4) == 0) CHECK_OK(ss_options_set_abbreviations(options, true));
    if (below(4) == 0) CHECK_OK(ss_options_set_pretty_width(options, 10 + below(60)));
    if (below(5) == 0) CHECK_OK(ss_options_set_print_depth(options, below(5)));
    if (below(5) == 0) CHECK_OK(ss_options_set_print_length(options, below(5)));
    if (below(8) == 0) CHECK_OK(ss_options_set_first_label(options, 0));
    if (below(8) == 0) CHECK_OK(ss_options_set_array_dimensions(options, true));
    if (below(8) == 0) CHECK_OK(ss_options_set_strict(options, true));
    return options;
}

static void compare_writing(host *h, ss_store *store, ss_node node, const ss_options *options,
                            const char *source) {
    const char *text;
    size_t len;
    const ss_status status = ss_write_to_string(store, node, options, &text, &len);
    if (status != SS_OK) text = ss_diagnostic_message(ss_store_error(store));
    const ss_status actual = write_text(h, options);
    check_text(actual == SS_OK ? h->text.bytes : message_of(h), text, true, source, __FILE__, __LINE__);
    CHECK_EQ(actual, status);
    CHECK(h->text.len == len && memcmp(h->text.bytes, text, len) == 0);
    check_slots_are_clean(h);
}

static void random_data_are_as_in_a_store(host *h) {
    ss_store *store = ss_store_new();
    buffer text = {0};
    for (int round = 40; round > 0; round--) {
        ss_node node;
        set_random_text(&text, 4);
        CHECK_OK(ss_store_reset(store));
        const ss_status status = ss_read_from_string(store, text.bytes, text.len, NULL, &node);
        check_equal(read_text(h, text.bytes, NULL), status, text.bytes, __FILE__, __LINE__);
        check_slots_are_clean(h);
        if (status != SS_OK) continue;
        compare_writing(h, store, node, NULL, text.bytes);
        for (int32_t labels = SS_LABELS_ALL; labels <= SS_LABELS_NONE; labels++) {
            ss_options *options = random_style(labels);
            compare_writing(h, store, node, options, text.bytes);
            ss_options_free(options);
        }
        pop(h);
    }
    free(text.bytes);
    ss_store_free(store);
}

int main(void) {
    on_both_hosts(every_kind_goes_both_ways);
    on_both_hosts(items_are_as_the_header_says);
    on_both_hosts(a_name_is_made_once);
    on_both_hosts(a_host_may_lack_a_kind);
    on_both_hosts(what_is_commented_out_is_not_made);
    on_both_hosts(a_problem_has_no_advice);
    on_both_hosts(output_goes_to_the_buffer_or_to_put);
    on_both_hosts(a_cycle_is_soon_noticed);
    so_is_one_in_step_with_the_growth_of_the_records();
    /* Symbols that keep moving make a bridge ask for many slots, which slows each collection. */
    for (int i = is_slow() ? 1 : 40; i > 0; i--) on_both_hosts(random_data_are_as_in_a_store);
    return 0;
}
