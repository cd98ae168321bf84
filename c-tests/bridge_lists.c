/* A host whose proper lists are single objects gets the same graphs, with no more pairs than they need. */
#include "bridge_braces.h"
#include "bridge_texts.h"

static ss_status fill_one_byte(ss_input *in) {
    if (!*in->end) return SS_EOF;
    in->at = in->end++;
    return SS_OK;
}

static ss_status read_bytewise(host *h, const char *text, const ss_options *options) {
    ss_input in;
    ss_input_from_buffer(&in, text, 0);
    in.fill = fill_one_byte;
    return read_from(h, &in, options);
}

/* `text` is written back as `expected`, and takes this many lists and pairs however it is cut. */
static void check_made(host *h, const char *text, const char *expected, long lists, long pairs) {
    for (int is_cut = 0; is_cut < 2; is_cut++) {
        h->made[SS_HOST_LIST] = h->made[SS_KIND_PAIR] = 0;
        CHECK_OK((is_cut ? read_bytewise : read_text)(h, text, NULL));
        CHECK_STR(written(h, NULL), expected);
        CHECK_EQ(h->made[SS_HOST_LIST], lists);
        CHECK_EQ(h->made[SS_KIND_PAIR], pairs);
    }
    check_slots_are_clean(h);
}

static void a_proper_list_is_one_object(host *h) {
    h->heap.indexed_lists = true;
    check_made(h, "(a (b) ())", "(a (b) ())", 2, 0);
    check_made(h, "(a . (b . (c . ())))", "(a b c)", 1, 0);
    check_made(h, "(a . 'b)", "(a quote b)", 1, 0);
    check_made(h, "(a . (b c) #;d)", "(a b c)", 1, 0);
    check_made(h, "(a . #1=(b c))", "(a b c)", 1, 0);
    check_made(h, "#1=(a b #1#)", "#1=(a b #1#)", 1, 0);
    check_made(h, "(#1=(a . (b)) #1#)", "(#1=(a b) #1#)", 2, 0);
}

static void other_lists_start_with_pairs(host *h) {
    h->heap.indexed_lists = true;
    check_made(h, "(a . (b . c))", "(a b . c)", 0, 2);
    check_made(h, "#1=(a b . #1#)", "#1=(a b . #1#)", 0, 2);
    check_made(h, "#1=(#1# . b)", "#1=(#1# . b)", 0, 1);
    check_made(h, "((a b . #1=(c d)) #1#)", "((a b . #1=(c d)) #1#)", 2, 2);
    check_made(h, "(#1=(c d) (a . #1#))", "(#1=(c d) (a . #1#))", 2, 1);
    check_made(h, "#1=(#1# . #2=(#2#))", "#1=(#1# . #2=(#2#))", 1, 1);
}

static void what_closes_a_cycle_is_early(host *h) {
    h->heap.indexed_lists = true;
    CHECK_OK(read_text(h, "(#1=((#1#)) #2=#(#2#) #3=#() #3#)", NULL));
    const ss_value *data = at(h, top(h))->children;
    CHECK(at(h, data[0])->item.early && at(h, data[1])->item.early && !at(h, data[2])->item.early);
    CHECK(!at(h, top(h))->item.early && !at(h, at(h, data[0])->children[0])->item.early);
}

/* The host may go on to change one. */
static void each_empty_list_is_new(host *h) {
    h->heap.indexed_lists = true;
    CHECK_OK(read_text(h, "(() ())", NULL));
    CHECK(at(h, top(h))->children[0] != at(h, top(h))->children[1]);
}

static void an_empty_indexed_list_is_written_as_nil(host *h) {
    h->heap.indexed_lists = true;
    push(h, gather(h, SS_HOST_LIST, NULL, 0));
    push(h, top(h));
    push(h, top(h));
    push(h, gather(h, SS_KIND_PAIR, NULL, 2));
    push(h, gather(h, SS_HOST_LIST, NULL, 2));
    CHECK_STR(written(h, NULL), "(() (()))");
}

static void tails_join_across_tapes(host *h) {
    buffer text = {0}, expected = {0};
    h->heap.indexed_lists = true;
    h->period = 5000;
    add(&expected, "(");
    for (int i = 0; i < 3000; i++) add(&text, "(1 . "), add(&expected, "1 ");
    add(&text, "(2)");
    add(&expected, "2)");
    for (int i = 0; i < 3000; i++) add(&text, ")");
    check_made(h, text.bytes, expected.bytes, 1, 0);
    free(text.bytes);
    free(expected.bytes);
}

static void extensions_and_own_syntax_go_through(host *h) {
    static const char *const texts[] = {"#1=(a {b #1#})", "#1=({b #1#})", "(#1=(a b) {c #1#} . #1#)",
                                        "(#s(p 1 (2)) #hash() #1=#s(node #1# (#1#)))"};
    ss_options *options = ss_options_new();
    h->heap.indexed_lists = true;
    add_braces(h);
    CHECK_OK(ss_options_set_switch(options, SS_SWITCH_PREFABS, true));
    CHECK_OK(ss_options_set_switch(options, SS_SWITCH_HASH_TABLES, true));
    for (size_t i = 0; i < COUNT_OF(texts); i++) CHECK_STR(echo(h, texts[i], options), texts[i]);
    ss_options_free(options);
}

static void random_texts_give_what_they_give_with_pairs(host *h) {
    host *with_pairs = host_new(false);
    ss_options *options = ss_options_new();
    buffer text = {0};
    h->heap.indexed_lists = true;
    h->period = 7;
    for (int round = 0; round < (is_slow() ? 100 : 2000); round++) {
        set_random_text(&text, 4);
        CHECK_OK(ss_options_set_labels(options, round % 3));
        const ss_status status = read_text(with_pairs, text.bytes, options);
        CHECK_EQ((round % 2 ? read_bytewise : read_text)(h, text.bytes, options), status);
        if (status == SS_OK) CHECK_STR(written(h, options), written(with_pairs, options));
    }
    free(text.bytes);
    ss_options_free(options);
    host_free(with_pairs);
}

int main(void) {
    on_both_hosts(a_proper_list_is_one_object);
    on_both_hosts(other_lists_start_with_pairs);
    on_both_hosts(what_closes_a_cycle_is_early);
    on_both_hosts(each_empty_list_is_new);
    on_both_hosts(an_empty_indexed_list_is_written_as_nil);
    on_both_hosts(tails_join_across_tapes);
    on_both_hosts(extensions_and_own_syntax_go_through);
    on_both_hosts(random_texts_give_what_they_give_with_pairs);
    return 0;
}
