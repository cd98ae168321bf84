/* The drivers of ssexp_host.h, with a host that moves its objects and one that does not. */
#define _POSIX_C_SOURCE 200809L

#include "host_heap.h"
#include "small_stack.h"

static ss_store *store;
static ss_options *options;

static const char everything[] =
    "#1=(() #t #\\a -7 -9223372036854775808 -123456789012345678901234567890 1.5 "
    "1/100000000000000000000 1/2-3/4i 1.5+2.5i a #:a #!eof #2=\"\xce\xbb\" #2# \"\" #() "
    "#3=#u8(1 2) #3# #4=#&#4# #5=#(#5# a #1# (b . #6=(c d)) #6#) "
    "#7=#2A((#7# a) (#2# 4)) #8=#2A:fixn16b((1 2) (3 4)) #8# #0A a #2A:bool((#t) (#f)) "
    "((((((((((((((((a . b)) 1) 2) 3) 4) 5) 6) 7) 8) 9) 10) 11) 12) 13) 14) . #1#)";

static ss_node parse(const char *text) {
    ss_node node;
    if (ss_read_from_string(store, text, strlen(text), options, &node) != SS_OK)
        CHECK_STR(ss_diagnostic_message(ss_store_error(store)), text);
    return node;
}

static const char *message(void) { return ss_diagnostic_message(ss_store_error(store)); }

static void crosses_both_ways(heap *h, const char *text) {
    CHECK_OK(to_heap(h, store, parse(text), NULL));
    CHECK_OK(ss_store_reset(store));
    CHECK_STR(heap_text(h, store, options), text);
}

static void every_kind_crosses(heap *h) {
    crosses_both_ways(h, everything);
    CHECK_EQ(h->made[SS_KIND_SYMBOL], 4);
    CHECK_EQ(h->made[SS_KIND_KEYWORD], 1);
    CHECK_EQ(h->made[SS_HOST_BIGNUM], 2);
    crosses_both_ways(h, "()");
    crosses_both_ways(h, "-1/2+3/4i");
    crosses_both_ways(h, "#1=(#1# . #1#)");
}

static unsigned roll(unsigned sides) {
    static uint64_t state = 38;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (unsigned)(state >> 33) % sides;
}

static void random_graphs_cross(heap *h) {
    for (int round = 0; round < (is_slow() ? 10 : 200); round++) {
        ss_node nodes[100], nil = ss_node_nil();
        unsigned count = 1 + roll(100);
        bool same;
        CHECK_OK(ss_store_reset(store));
        for (unsigned i = 0; i < count; i++)
            nodes[i] = parse(roll(4) ? "(0)" : roll(2) ? "#(0 1)" : roll(2) ? "\"s\"" : "s");
        for (unsigned i = 0; i < 2 * count; i++) {
            ss_node parent = nodes[i / 2], child = roll(8) ? nodes[roll(count)] : nil;
            int32_t kind = ss_node_kind(store, parent);
            if (kind == SS_KIND_PAIR)
                CHECK_OK((i % 2 ? ss_set_cdr : ss_set_car)(store, parent, child));
            if (kind == SS_KIND_VECTOR) CHECK_OK(ss_vector_set(store, parent, i % 2, child));
        }
        CHECK_OK(to_heap(h, store, nodes[0], NULL));
        CHECK_OK(ss_same_graph(store, from_heap(h, store), store, nodes[0], &same));
        CHECK(same);
    }
}

/* Runs both drivers, and says whether the callback with this number was reached and left. */
static bool escapes(heap *h, long number) {
    h->callbacks = 0, h->stop_at = number;
    if (setjmp(h->escape)) return true;
    crosses_both_ways(h, everything);
    return false;
}

static void any_callback_may_escape(heap *h) {
    long number = 1;
    for (; escapes(h, number); number++) {
        if (is_slow() && number % 50 != 0) continue;
        CHECK(!escapes(h, 0));
    }
    CHECK(number > 400 && number == h->callbacks + 1);
}

static void write_in_another_store(heap *h) {
    ss_store *outer = store;
    heap *inner = heap_new(h->moves);
    CHECK_OK(ss_store_reset(outer));
    store = ss_store_new();
    crosses_both_ways(inner, "#1=(x . #1#)");
    ss_store_free(store);
    heap_free(inner);
    store = outer;
}

static void write_in_the_same_store(heap *h) {
    heap *inner = heap_new(false);
    ss_node pair = ss_node_new_pair(store, ss_node_nil(), ss_node_nil());
    (void)h;
    CHECK_OK(to_heap(inner, store, ss_node_new_vector(store, 2000, pair), NULL));
    CHECK(from_heap(inner, store) != SS_NO_NODE);
    heap_free(inner);
}

static void a_nested_driver_needs_its_own_store(heap *h) {
    static const char text[] = "#1=(a 1/2 #(\"s\") . #1#)";
    crosses_both_ways(h, text);
    for (long number = 1, total = h->callbacks; number <= total; number++) {
        h->callbacks = 0, h->stop_at = number, h->interrupt = write_in_another_store;
        crosses_both_ways(h, text);
        h->callbacks = 0, h->interrupt = write_in_the_same_store;
        ss_store_free(store);
        store = ss_store_new();
        CHECK(to_heap(h, store, parse(text), NULL) != SS_OK || from_heap(h, store) == SS_NO_NODE);
        CHECK_CONTAINS(message(), "on the same store");
    }
}

static void a_syntax_error_allocates_nothing(heap *h) {
    ss_node node;
    CHECK_EQ(ss_read_from_string(store, TEXT("(a \"b\" #(c) #9#)"), options, &node), SS_ERROR_SYNTAX);
    CHECK_EQ(to_heap(h, store, node, NULL), SS_ERROR_SYNTAX);
    CHECK_EQ(h->callbacks, 0);
}

static void foreign_cycles_get_labels(heap *h) {
    ss_options *strict = ss_options_new();
    ss_node piece = ss_node_new_string(store, TEXT("")), pieces[] = {piece, piece, piece};
    ss_node thing = ss_node_new_foreign(store, 77, pieces, 3, false);
    uint64_t id;
    CHECK_OK(ss_foreign_set(store, thing, 1, ss_node_new_pair(store, thing, thing)));
    CHECK_OK(to_heap(h, store, thing, NULL));
    CHECK_STR(heap_text(h, store, NULL), "#1=#<thing #f (#1# . #1#)>");
    CHECK_EQ(h->described, 3);
    CHECK_OK(ss_foreign_id(store, from_heap(h, store), &id));
    CHECK_EQ(id, 77);

    CHECK_OK(ss_options_set_strict(strict, true));
    heap_text(h, store, strict);
    CHECK_EQ(ss_diagnostic_status(ss_store_error(store)), SS_ERROR_UNWRITABLE);
    at(h, h->datum)->item.readable = true;
    CHECK_STR(heap_text(h, store, strict), "#1=#<thing #f (#1# . #1#)>");
    ss_options_free(strict);
}

static void spans_reach_the_host(heap *h) {
    CHECK_OK(ss_options_set_spans(options, true));
    CHECK_OK(to_heap(h, store, parse("(a\n #(1/2 a) . 7)"), options));
    object *first = at(h, h->datum), *second = at(h, first->children[1]);
    object *vector = at(h, second->children[0]);
    CHECK(first->spans[0].start.offset == 1 && first->spans[0].end.offset == 2);
    CHECK_EQ(first->spans[1].start.line, 0);
    CHECK(second->spans[0].start.line == 2 && second->spans[0].start.column == 2);
    CHECK(second->spans[1].start.column == 13 && second->spans[1].end.column == 14);
    CHECK(vector->spans[0].end.column == 7 && vector->spans[1].start.column == 8);
    CHECK_OK(to_heap(h, store, parse("(a)"), NULL));
    CHECK(at(h, h->datum)->spans == NULL);
    CHECK_OK(ss_options_set_spans(options, false));
}

static void a_host_may_refuse(heap *h) {
    const ss_host none = {0};
    ss_value value;
    crosses_both_ways(h, "(a #u8(1))");
    size_t used = ss_store_memory_used(store);
    h->lacks = SS_KIND_BYTEVECTOR;
    CHECK(from_heap(h, store) == SS_NO_NODE);
    CHECK_EQ(ss_diagnostic_status(ss_store_error(store)), SS_ERROR_UNWRITABLE);
    CHECK_EQ(ss_store_memory_used(store), used);
    CHECK_EQ(to_heap(h, store, parse("(a #u8(1))"), NULL), SS_ERROR_WRONG_KIND);
    CHECK_STR(message(), "the host cannot make this bytevector");

    CHECK_EQ(ss_to_host(store, ss_node_nil(), &none, h, NULL, &value), SS_ERROR_ARGUMENT);
    CHECK_EQ(ss_to_host(store, ss_node_nil(), NULL, h, NULL, &value), SS_ERROR_ARGUMENT);
    CHECK_EQ(ss_to_host(store, ss_node_nil(), host_of(h), h, NULL, NULL), SS_ERROR_ARGUMENT);
    CHECK_EQ(ss_to_host(NULL, ss_node_nil(), host_of(h), h, NULL, &value), SS_ERROR_ARGUMENT);
    CHECK(ss_from_host(store, &none, h, h->datum) == SS_NO_NODE);
    CHECK(ss_from_host(NULL, host_of(h), h, h->datum) == SS_NO_NODE);
}

static uint64_t no_identity(void *context, ss_value value) { return (void)context, (void)value, 0; }

static void a_cycle_without_identity_meets_the_memory_limit(heap *h) {
    ss_host host = *host_of(h);
    ss_store *small = ss_store_new();
    host.identity = no_identity;
    crosses_both_ways(h, "#1=(a . #1#)");
    CHECK_OK(ss_store_set_memory_limit(small, 20000));
    CHECK(ss_from_host(small, &host, h, h->datum) == SS_NO_NODE);
    CHECK_EQ(ss_diagnostic_status(ss_store_error(small)), SS_ERROR_LIMIT);
    ss_store_free(small);
}

/* With the slots and ids of a host that moves, though moving a million objects each time is too slow. */
static void *deep(void *moves) {
    size_t depth = is_slow() ? 20000 : 1000000;
    heap *h = heap_new(moves != NULL);
    const ss_host *host = host_of(h);
    ss_node node = ss_node_nil();
    ss_value value;
    bool same;
    h->moves = false;
    for (size_t i = 0; i < depth; i++)
        node = i % 2 ? ss_node_new_vector(store, 2, node)
                     : ss_node_new_pair(store, node, ss_node_nil());
    CHECK_OK(ss_to_host(store, node, host, h, NULL, &value));
    CHECK_OK(ss_same_graph(store, ss_from_host(store, host, h, value), store, node, &same));
    CHECK(same);
    heap_free(h);
    return NULL;
}

static void depth_needs_no_stack(heap *h) { on_small_stack(128, deep, h->moves ? h : NULL); }

int main(void) {
    static void (*const tests[])(heap *) = {
        every_kind_crosses, random_graphs_cross, any_callback_may_escape,
        a_nested_driver_needs_its_own_store, a_syntax_error_allocates_nothing,
        foreign_cycles_get_labels, spans_reach_the_host, a_host_may_refuse,
        a_cycle_without_identity_meets_the_memory_limit, depth_needs_no_stack};
    options = ss_options_new();
    CHECK_OK(ss_options_set_switch(options, SS_SWITCH_BOXES, true));
    CHECK_OK(ss_options_set_switch(options, SS_SWITCH_HASH_KEYWORDS, true));
    CHECK_OK(ss_options_set_switch(options, SS_SWITCH_EOF_CONSTANT, true));
    for (size_t i = 0; i < 2 * sizeof tests / sizeof *tests; i++) {
        heap *h = heap_new(i % 2);
        store = ss_store_new();
        tests[i / 2](h);
        ss_store_free(store);
        heap_free(h);
    }
    ss_options_free(options);
    return 0;
}
