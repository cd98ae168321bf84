/* SRFI 58's arrays, and their packed data. */
#include "data.h"

static const uint64_t SHAPE[] = {2, 3};

static void the_make_array_example_of_srfi_58(ss_store *store) {
    const int values[2][3] = {{0, 1, 2}, {3, 5, 4}};
    ss_node ra = ss_node_new_array(store, ss_element_from_name("A:fixn16b"), SHAPE, 2,
                                   ss_node_new_integer(store, 0));
    uint64_t at[2], dimension;
    for (at[0] = 0; at[0] < 2; at[0]++)
        for (at[1] = 0; at[1] < 3; at[1]++)
            CHECK_OK(ss_array_set(store, ra, at, 2, ss_node_new_integer(store, values[at[0]][at[1]])));
    CHECK_WRITES(store, ra, "#2A:fixn16b((0 1 2) (3 5 4))");
    CHECK_WRITES(store, ss_array_to_list(store, ra), "((0 1 2) (3 5 4))");

    ss_options *options = ss_options_new();
    CHECK_OK(ss_options_set_array_dimensions(options, true));
    CHECK_STR(written(store, ra, options), "#2A2*3:fixn16b((0 1 2) (3 5 4))");
    ss_options_free(options);

    size_t rank;
    CHECK(ss_array_rank(store, ra, &rank) == SS_OK && rank == 2);
    CHECK(ss_array_dimension(store, ra, 0, &dimension) == SS_OK && dimension == 2);
    CHECK(ss_array_dimension(store, ra, 1, &dimension) == SS_OK && dimension == 3);
    CHECK_NO_NODE(store, ss_array_ref(store, ra, SHAPE, 2), SS_ERROR_RANGE);
}

static void every_type_has_its_name_and_its_width(ss_store *store) {
    const size_t sizes[] = {0, 1, 4, 1, 2, 4, 8, 1, 2, 4, 8, 2, 4, 8, 16, 4, 8, 16, 32, 4, 8, 16};
    for (int32_t element = SS_ELEMENT_BOOL; element <= SS_ELEMENT_FLOR128D; element++) {
        const char *fill = element == SS_ELEMENT_BOOL ? "#t" : element == SS_ELEMENT_CHAR ? "#\\a" : "7";
        ss_node array = ss_node_new_array(store, element, SHAPE, 2, datum(store, fill));
        const void *data;
        size_t len;
        int32_t type;
        bool same;
        CHECK_EQ(ss_element_from_name(ss_element_name(element)), element);
        CHECK_EQ(ss_element_size(element), sizes[element]);
        CHECK(ss_array_type(store, array, &type) == SS_OK && type == element);
        CHECK_OK(ss_array_data(store, array, &data, &len));
        CHECK(len == 6 * sizes[element] && (uintptr_t)data % 16 == 0);

        ss_node twins[3];
        twins[0] = ss_node_new_array_from_data(store, element, SHAPE, 2, data, len);
        twins[1] = ss_node_new_array_from_list(store, element, 2, ss_array_to_list(store, array));
        twins[2] = datum(store, written(store, array, NULL));
        for (int i = 0; i < 3; i++) CHECK(ss_equal(store, array, store, twins[i], &same) == SS_OK && same);
    }
    CHECK_EQ(ss_element_from_name("au16"), SS_ELEMENT_FIXN16B);
    CHECK_EQ(ss_element_from_name("fixn7b"), SS_ERROR_ARGUMENT);
}

static void packed_data_is_used_where_it_lies(ss_store *store) {
    ss_node array = datum(store, "#2A:flor32b((1 2 3) (4 5 0.1))");
    const uint64_t at[] = {1, 0};
    void *data;
    CHECK_OK(ss_array_mutable_data(store, array, &data, NULL));
    float *elements = data;
    for (int i = 0; i < 1000; i++) datum(store, "#2A:flor64b((1 2 3) (4 5 6))");
    CHECK(elements[2] == 3 && elements[5] == (float)0.1);
    elements[3] = -0.5f;
    CHECK_WRITES(store, ss_array_ref(store, array, at, 2), "-0.5");
}

static void rank_0_and_cycles(ss_store *store) {
    ss_node array = ss_node_new_array(store, SS_ELEMENT_ANY, NULL, 0, datum(store, "sym"));
    CHECK_WRITES(store, array, "#0A sym");
    CHECK_OK(ss_array_set(store, array, NULL, 0, array));
    CHECK_WRITES(store, array, "#1=#0A #1#");
}

static void a_literal_is_frozen(ss_store *store) {
    ss_options *options = ss_options_new();
    ss_node array;
    const void *data;
    void *mutable_data;
    CHECK_OK(ss_options_set_frozen(options, true));
    CHECK_OK(ss_read_from_string(store, TEXT("#0A:fixz8b -1"), options, &array));
    CHECK_EQ(ss_array_set(store, array, NULL, 0, datum(store, "0")), SS_ERROR_FROZEN);
    CHECK_EQ(ss_array_mutable_data(store, array, &mutable_data, NULL), SS_ERROR_FROZEN);
    CHECK(ss_array_data(store, array, &data, NULL) == SS_OK && *(const int8_t *)data == -1);
    ss_options_free(options);
}

static void a_huge_shape_allocates_nothing(ss_store *store) {
    const uint64_t overflowing[] = {1ull << 32, 1ull << 32}, large[] = {1 << 15, 1 << 15};
    size_t reserved = ss_store_memory_reserved(store);
    ss_node nil = ss_node_nil();
    CHECK_NO_NODE(store, ss_node_new_array(store, SS_ELEMENT_ANY, overflowing, 2, nil), SS_ERROR_RANGE);
    CHECK_NO_NODE(store, ss_node_new_array(store, SS_ELEMENT_ANY, large, 2, nil), SS_ERROR_LIMIT);
    CHECK_EQ(ss_store_memory_reserved(store), reserved);
}

int main(void) {
    ss_store *store = ss_store_new();
    the_make_array_example_of_srfi_58(store);
    every_type_has_its_name_and_its_width(store);
    packed_data_is_used_where_it_lies(store);
    rank_0_and_cycles(store);
    a_literal_is_frozen(store);
    a_huge_shape_allocates_nothing(store);
    ss_store_free(store);
    return 0;
}
