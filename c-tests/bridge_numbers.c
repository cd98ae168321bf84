/* string->number and number->string, on a host's own numbers. */
#include "bridge_texts.h"

/* Pushes the number, if the text is one. */
static ss_status to_number(host *h, const char *text, uint32_t radix, const ss_options *options) {
    ss_value value;
    const ss_status status =
        ss_bridge_string_to_number(h->bridge, &h->heap, h, text, strlen(text), radix, options, &value);
    if (status == SS_OK) push(h, value);
    return status;
}

/* Writes the top datum to the host's `text`. */
static ss_status to_string(host *h, uint32_t radix, const ss_options *options) {
    ss_output out = {.put = put_text, .port = h};
    return ss_bridge_number_to_string(h->bridge, &h->heap, h, top(h), radix, &out, options);
}

static void check_spelling(host *h, const char *decimal, uint32_t radix, const char *text) {
    CHECK_OK(read_text(h, decimal, NULL));
    CHECK_OK(to_string(h, radix, NULL));
    CHECK_STR(h->text.bytes, text);
    pop(h);
    CHECK_OK(to_number(h, text, radix, NULL));
    CHECK_STR(written(h, NULL), decimal);
}

static void numbers_are_spelled_in_a_radix(host *h) {
    check_spelling(h, "255", 16, "ff");
    check_spelling(h, "-1295", 36, "-zz");
    check_spelling(h, "2/9", 3, "2/100");
    check_spelling(h, "18446744073709551616", 32, "g000000000000");
    check_spelling(h, "1.5", 10, "1.5");
    check_spelling(h, "5+7i", 2, "101+111i");
    CHECK_OK(to_number(h, "#xFF", 2, NULL));
    CHECK_STR(written(h, NULL), "255");
    check_slots_are_clean(h);
}

static void every_number_comes_back_in_every_radix(host *h) {
    static const char *const numbers[] = {
        "0", "-9223372036854775808", "340282366920938463463374607431768211457", "-1/36893488147419103232",
        "0.1", "-0.0", "1e100", "5e-324", "+inf.0", "+nan.0", "1/2-3/4i", "18+18i", "1.5+2.5i"};
    buffer text = {0};
    for (uint32_t radix = 2; radix <= 36; radix++) {
        for (size_t i = 0; i < COUNT_OF(numbers); i++) {
            CHECK_OK(read_text(h, numbers[i], NULL));
            CHECK_OK(to_string(h, radix, NULL));
            pop(h);
            clear(&text);
            add(&text, h->text.bytes);
            check_equal(to_number(h, text.bytes, radix, NULL), SS_OK, text.bytes, __FILE__, __LINE__);
            CHECK_STR(written(h, NULL), numbers[i]);
        }
    }
    free(text.bytes);
}

static void other_text_is_no_number(host *h) {
    static const char *const texts[] = {"", "-", "abc", "1 ", " 1", "1/0", "(1)", "#t", "2", "1\xff"};
    CHECK_STR(echo(h, "(a b)", NULL), "(a b)");
    for (size_t i = 0; i < COUNT_OF(texts); i++) CHECK_EQ(to_number(h, texts[i], 2, NULL), SS_ERROR_SYNTAX);

    /* That answer is common, so it does not make the bridge forget its symbols. */
    CHECK_STR(echo(h, "(a b)", NULL), "(a b)");
    CHECK_EQ(h->made[SS_KIND_SYMBOL], 2);
}

static void the_arguments_are_checked(host *h) {
    CHECK_OK(read_text(h, "10", NULL));
    for (size_t i = 0; i < 4; i++) {
        const uint32_t radix = (const uint32_t[]){0, 1, 37, 256 + 10}[i];
        CHECK_EQ(to_string(h, radix, NULL), SS_ERROR_ARGUMENT);
        CHECK_EQ(to_number(h, "10", radix, NULL), SS_ERROR_ARGUMENT);
    }
    CHECK_OK(read_text(h, "(10)", NULL));
    CHECK_EQ(to_string(h, 10, NULL), SS_ERROR_WRONG_KIND);
}

static void lifted_limits_take_any_number(host *h) {
    ss_options *options = ss_options_new();
    buffer text = {0};
    add(&text, "1/1");
    for (int i = 0; i < 100001; i++) add(&text, "0");
    CHECK_EQ(to_number(h, text.bytes, 10, options), SS_ERROR_LIMIT);
    CHECK_OK(ss_options_lift_limits(options));
    CHECK_OK(to_number(h, text.bytes, 10, options));
    CHECK(strcmp(written(h, options), text.bytes) == 0);
    CHECK(strcmp(echo(h, text.bytes, options), text.bytes) == 0);
    free(text.bytes);
    ss_options_free(options);
}

int main(void) {
    on_both_hosts(numbers_are_spelled_in_a_radix);
    on_both_hosts(every_number_comes_back_in_every_radix);
    on_both_hosts(other_text_is_no_number);
    on_both_hosts(the_arguments_are_checked);
    if (!is_slow()) on_both_hosts(lifted_limits_take_any_number);
    return 0;
}
