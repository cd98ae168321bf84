/* The loop over a list: how it ends, and what it makes of a changed list and a spoiled iterator. */
#include "data.h"

static ss_store *store;

/* Runs the loop to its end, and checks the elements, the last status and what is left. */
static void check_loop(const char *text, const char *elements, ss_status end, const char *rest) {
    ss_list_iterator iterator = {0};
    ss_node list = datum(store, text), element;
    ss_status status;
    char seen[64] = "";
    while ((status = ss_list_next(store, list, &iterator, &element)) == SS_OK)
        strcat(seen, written(store, element, NULL));
    CHECK_STR(seen, elements);
    CHECK_EQ(status, end);
    CHECK_EQ(element, SS_NO_NODE);
    CHECK_WRITES(store, iterator.rest, rest);
    CHECK_EQ(ss_list_next(store, list, &iterator, &element), end);
}

static void endings(void) {
    check_loop("()", "", SS_EOF, "()");
    check_loop("(a (b) c)", "a(b)c", SS_EOF, "()");
    CHECK(ss_store_error(store) == NULL);
    check_loop("(a b . c)", "ab", SS_ERROR_WRONG_KIND, "c");
    CHECK_STR(store_message(store), "expected a proper list, not one with a symbol after a dot");
    check_loop("#(a)", "", SS_ERROR_WRONG_KIND, "#(a)");
    CHECK_STR(store_message(store), "expected a list, not a vector");
    check_loop("#1=(a . #1#)", "a", SS_ERROR_CYCLE, "#1=(a . #1#)");
    check_loop("(a b . #1=(c d e . #1#))", "abcde", SS_ERROR_CYCLE, "#1=(c d e . #1#)");
    CHECK_STR(store_message(store), "expected a proper list, not a circular one");
}

/* Takes the first element of (a b c), gives the second pair a new cdr, and counts what follows. */
static void check_change(const char *cdr, int count, ss_status end) {
    ss_list_iterator iterator = {0};
    ss_node list = datum(store, "(a b c)"), element;
    CHECK_OK(ss_list_next(store, list, &iterator, &element));
    CHECK_OK(ss_set_cdr(store, ss_cdr(store, list), cdr ? datum(store, cdr) : list));
    while (count--) CHECK_OK(ss_list_next(store, list, &iterator, &element));
    CHECK_EQ(ss_list_next(store, list, &iterator, &element), end);
}

static void changes(void) {
    ss_list_iterator iterator = {0};
    ss_node list, element;
    check_change("()", 1, SS_EOF);
    check_change("x", 1, SS_ERROR_WRONG_KIND);
    check_change("(x)", 2, SS_EOF);
    check_change("(x y)", 2, SS_ERROR_ARGUMENT);
    check_change(NULL, 2, SS_ERROR_CYCLE);

    list = datum(store, "(a b)");
    CHECK_OK(ss_list_next(store, list, &iterator, &element));
    CHECK_OK(ss_store_reset(store));
    CHECK_EQ(ss_list_next(store, list, &iterator, &element), SS_ERROR_BAD_NODE);
    CHECK_EQ(ss_list_next(store, datum(store, "(a b)"), &iterator, &element), SS_ERROR_ARGUMENT);
}

static void spoiled_iterators(void) {
    ss_node ring = datum(store, "#1=(a b . #1#)"), element;
    ss_list_iterator begun = {0}, iterator;
    int byte;
    for (byte = 1; byte < 256; byte++) {
        memset(&iterator, byte, sizeof iterator);
        CHECK_EQ(ss_list_next(store, ring, &iterator, &element), SS_ERROR_ARGUMENT);
    }
    CHECK_OK(ss_list_next(store, ring, &begun, &element));
    iterator = begun;
    iterator.remaining = UINT64_MAX;
    CHECK_EQ(ss_list_next(store, ring, &iterator, &element), SS_ERROR_ARGUMENT);
    iterator = begun;
    iterator.rest = SS_NO_NODE;
    CHECK_EQ(ss_list_next(store, ring, &iterator, &element), SS_ERROR_ARGUMENT);

    /* A failed call takes no element, and a copy goes on from the same place. */
    iterator = begun;
    CHECK_EQ(ss_list_next(store, ring, &iterator, NULL), SS_ERROR_ARGUMENT);
    CHECK_OK(ss_list_next(store, ring, &iterator, &element));
    CHECK_WRITES(store, element, "b");
}

static void a_failed_call_as_the_list_keeps_its_error(void) {
    ss_list_iterator iterator = {0};
    ss_node element, list = ss_car(store, ss_node_nil());
    CHECK_EQ(ss_list_next(store, list, &iterator, &element), SS_ERROR_WRONG_KIND);
    CHECK_STR(store_message(store), "expected a pair, not the empty list");
}

int main(void) {
    store = ss_store_new();
    endings();
    changes();
    spoiled_iterators();
    a_failed_call_as_the_list_keeps_its_error();
    ss_store_free(store);
    return 0;
}
