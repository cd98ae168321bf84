/* Booleans, characters, constants, names, strings and the numeric tower. */
#include "data.h"

static void immediates(ss_store *store) {
    bool truth;
    uint32_t code;
    int32_t which;
    CHECK(ss_node_nil() == datum(store, "()") && ss_node_boolean(false) == datum(store, "#f"));
    CHECK(ss_boolean_value(store, ss_node_boolean(true), &truth) == SS_OK && truth);
    CHECK(ss_node_new_char(store, 0x3bb) == datum(store, "#\\λ"));
    CHECK(ss_char_value(store, datum(store, "#\\x10ffff"), &code) == SS_OK && code == 0x10ffff);
    CHECK_NO_NODE(store, ss_node_new_char(store, 0xd800), SS_ERROR_RANGE);
    CHECK_WRITES(store, ss_node_new_constant(store, SS_CONSTANT_EOF), "#!eof");
    CHECK_OK(ss_constant_value(store, datum(store, "#!aux"), &which));
    CHECK_EQ(which, SS_CONSTANT_AUX);
}

static void text(ss_store *store) {
    ss_node string = ss_node_new_string(store, TEXT("a\0λ"));
    const char *bytes;
    size_t len;
    uint32_t code;
    CHECK(ss_node_new_symbol(store, TEXT("a b")) == datum(store, "|a b|"));
    CHECK(ss_node_new_keyword(store, TEXT("key")) == datum(store, "#:key"));
    CHECK_WRITES(store, ss_node_new_symbol(store, NULL, 0), "||");
    CHECK_NO_NODE(store, ss_node_new_string(store, TEXT("\xff")), SS_ERROR_ENCODING);

    CHECK(ss_string_length(store, string, &len) == SS_OK && len == 3);
    CHECK(ss_string_ref(store, string, 2, &code) == SS_OK && code == 0x3bb);
    CHECK_OK(ss_string_set(store, string, 0, 0x1f600));
    CHECK_OK(ss_string_set(store, string, 2, 'z'));
    CHECK_OK(ss_node_text(store, string, &bytes, &len));
    CHECK_BYTES(bytes, len, "😀\0z");
    CHECK_EQ(bytes[len], 0);
}

static void text_stays_where_it_is(ss_store *store) {
    const char *name, *string;
    CHECK_OK(ss_node_text(store, datum(store, "name"), &name, NULL));
    CHECK_OK(ss_node_text(store, datum(store, "\"string\""), &string, NULL));
    for (int i = 0; i < 5000; i++) {
        char other[32];
        CHECK(ss_node_new_symbol(store, other, (size_t)sprintf(other, "symbol-%d", i)));
        CHECK(ss_node_new_string(store, string, 6));
    }
    CHECK_STR(name, "name");
    CHECK_STR(string, "string");
}

static void integers(ss_store *store) {
    const uint64_t magnitude[] = {1, 1, 0}, *limbs;
    ss_node big = ss_node_new_integer_from_limbs(store, true, magnitude, 3);
    int64_t value;
    bool negative;
    size_t count;
    CHECK_OK(ss_integer_value(store, ss_node_new_integer(store, INT64_MIN), &value));
    CHECK(value == INT64_MIN);
    CHECK_WRITES(store, big, "-18446744073709551617");
    CHECK_EQ(ss_integer_value(store, big, &value), SS_ERROR_RANGE);
    CHECK_OK(ss_integer_limbs(store, big, &negative, &limbs, &count));
    CHECK(negative && count == 2 && limbs[0] == 1 && limbs[1] == 1);
    CHECK_OK(ss_integer_limbs(store, datum(store, "0"), &negative, &limbs, &count));
    CHECK(!negative && count == 0);
}

static void other_numbers(ss_store *store) {
    ss_node ratio = ss_node_new_ratio(store, datum(store, "6"), datum(store, "-8"));
    ss_node number = ss_node_new_complex(store, ratio, ss_node_new_flonum(store, 0.1));
    double value;
    CHECK_WRITES(store, ss_numerator(store, ratio), "-3");
    CHECK_WRITES(store, ss_denominator(store, ratio), "4");
    CHECK(ss_real_value(store, ratio, &value) == SS_OK && value == -0.75);
    CHECK_WRITES(store, number, "-0.75+0.1i");
    CHECK_EQ(ss_node_kind(store, ss_real_part(store, number)), SS_KIND_FLONUM);
    CHECK(ss_real_value(store, ss_imag_part(store, number), &value) == SS_OK && value == 0.1);
}

static void numbers_as_text(ss_store *store) {
    const uint32_t radixes[] = {2, 10, 16, 35};
    const char *expected[] = {"-11111111/10", "-255/2", "-ff/2", "-7a/2"}, *digits;
    ss_node number = datum(store, "#e-127.5");
    size_t len;
    for (int i = 0; i < 4; i++) {
        CHECK_OK(ss_number_to_string(store, number, radixes[i], &digits, &len));
        CHECK_STR(digits, expected[i]);
        CHECK_OK(ss_string_to_number(store, digits, len, radixes[i], NULL, &number));
    }
    CHECK_WRITES(store, number, "-255/2");
    CHECK_EQ(ss_string_to_number(store, TEXT("ff"), 10, NULL, &number), SS_ERROR_SYNTAX);
}

int main(void) {
    ss_store *store = ss_store_new();
    immediates(store);
    text(store);
    text_stays_where_it_is(store);
    integers(store);
    other_numbers(store);
    numbers_as_text(store);
    ss_store_free(store);
    return 0;
}
