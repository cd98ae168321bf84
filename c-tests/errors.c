/* What a failure reports, to which handle, and what it leaves as it was. */
#include "data.h"

static void bad_input_has_a_place(ss_store *store) {
    ss_port *port = ss_open_input_string(TEXT("(kept \"s\")\n(λ \"x\" #7# next\n  (open"));
    ss_node kept, node;
    size_t caret;
    CHECK_OK(ss_read(store, port, NULL, &kept));
    CHECK(ss_port_error(port) == NULL);
    size_t used = ss_store_memory_used(store);

    CHECK_EQ(ss_read(store, port, NULL, &node), SS_ERROR_SYNTAX);
    const ss_diagnostic *error = ss_port_error(port);
    CHECK(node == SS_NO_NODE && ss_store_error(store) == NULL);
    CHECK_EQ(ss_diagnostic_status(error), SS_ERROR_SYNTAX);
    CHECK_CONTAINS(ss_diagnostic_message(error), "#7#");
    CHECK(ss_diagnostic_line(error) == 2 && ss_diagnostic_column(error) == 8);
    CHECK_EQ(ss_diagnostic_offset(error), 19);
    CHECK_STR(ss_diagnostic_excerpt(error, &caret), "(λ \"x\" #7# next");
    CHECK_EQ(caret, 7);
    CHECK_EQ(ss_store_memory_used(store), used);

    CHECK_OK(ss_read(store, port, NULL, &node));
    CHECK_WRITES(store, node, "next");
    CHECK_EQ(ss_read(store, port, NULL, &node), SS_ERROR_INCOMPLETE);
    error = ss_port_error(port);
    CHECK(ss_diagnostic_line(error) == 3 && ss_diagnostic_column(error) == 3);
    for (int i = 0; i < 3; i++) CHECK_EQ(ss_read(store, port, NULL, &node), SS_EOF);
    CHECK_WRITES(store, kept, "(kept \"s\")");
    ss_port_free(port);
}

static void a_whole_string_holds_one_datum(ss_store *store) {
    ss_options *options = ss_options_new();
    ss_node node;
    CHECK_EQ(ss_read_from_string(store, TEXT(" ; none"), NULL, &node), SS_ERROR_INCOMPLETE);
    CHECK_EQ(ss_read_from_string(store, TEXT("(a) b"), NULL, &node), SS_ERROR_SYNTAX);
    CHECK(node == SS_NO_NODE && ss_diagnostic_column(ss_store_error(store)) == 5);

    /* No half-read datum is left for the next call. */
    CHECK_OK(ss_options_set_host_syntax(options, true));
    CHECK_EQ(ss_read_from_string(store, TEXT("(a) #;(b #<c"), options, &node), SS_ERROR_SYNTAX);
    CHECK_WRITES(store, datum(store, "(d) #;(e) ; f"), "(d)");
    ss_options_free(options);
}

static void nested_calls_keep_the_first_error(ss_store *store) {
    const char *first = "expected a pair, not the empty list";
    ss_node nil = ss_node_nil(), failed = ss_car(store, nil), items[] = {nil, failed};
    ss_node results[] = {
        ss_node_new_pair(store, nil, failed),
        ss_node_new_list(store, items, 2, nil),
        ss_node_new_vector(store, 0, failed),
        ss_node_new_box(store, ss_cdr(store, failed)),
        ss_node_new_ratio(store, failed, failed),
        ss_node_new_complex(store, failed, failed),
        ss_node_new_foreign(store, 1, &failed, 1, false),
        ss_node_new_array(store, SS_ELEMENT_BOOL, NULL, 0, failed),
        ss_node_new_array_from_list(store, SS_ELEMENT_ANY, 1, failed),
    };
    for (size_t i = 0; i < sizeof results / sizeof *results; i++) CHECK_EQ(results[i], SS_NO_NODE);
    CHECK_EQ(ss_set_car(store, datum(store, "(a)"), failed), SS_ERROR_WRONG_KIND);
    CHECK_STR(store_message(store), first);
    CHECK_EQ(ss_diagnostic_line(ss_store_error(store)), 0);

    /* It also reaches a port or another store. */
    ss_port *port = ss_open_output_string();
    ss_store *other = ss_store_new();
    CHECK_EQ(ss_write(store, failed, port, NULL), SS_ERROR_WRONG_KIND);
    CHECK_STR(ss_diagnostic_message(ss_port_error(port)), first);
    CHECK_NO_NODE(other, ss_copy_from(other, store, failed), SS_ERROR_WRONG_KIND);
    CHECK_STR(store_message(other), first);
    ss_store_free(other);
    ss_port_free(port);

    CHECK_OK(ss_store_reset(store));
    CHECK(ss_store_error(store) == NULL);
    CHECK_NO_NODE(store, ss_car(store, SS_NO_NODE), SS_ERROR_BAD_NODE);
    CHECK_CONTAINS(store_message(store), "SS_NO_NODE");
}

static void each_status_has_words_of_its_own(void) {
    for (ss_status status = SS_ERROR_HOST; status <= SS_HOST_SYNTAX; status++)
        for (ss_status other = status + 1; other <= SS_HOST_SYNTAX + 1; other++)
            CHECK(strcmp(ss_status_message(status), ss_status_message(other)) != 0);
}

int main(void) {
    ss_store *store = ss_store_new();
    bad_input_has_a_place(store);
    a_whole_string_holds_one_datum(store);
    nested_calls_keep_the_first_error(store);
    each_status_has_words_of_its_own();
    ss_store_free(store);
    return 0;
}
