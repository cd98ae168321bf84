/* A host whose strings and names are bytes, or may hold stray ones, gets any of them back unchanged. */
#include "bridge_texts.h"

static void push_text(host *h, int32_t kind, const buffer *text) { push_bytes(h, kind, text->bytes, text->len); }

static ss_status one_more_byte(ss_input *in) {
    if (in->end == in->port) return SS_EOF;
    in->end++;
    return SS_OK;
}

/* Writes a vector of a string, a symbol, a keyword and a string, and reads it back. */
static void check_round_trip(host *h, const buffer *text, bool shares, const ss_options *options) {
    push_text(h, SS_KIND_STRING, text);
    push_text(h, SS_KIND_SYMBOL, text);
    push_text(h, SS_KIND_KEYWORD, text);
    if (shares) push(h, h->stack[h->height - 3]);
    else push_text(h, SS_KIND_STRING, text);
    push(h, gather(h, SS_KIND_VECTOR, NULL, 4));
    CHECK_OK(write_text(h, options));
    pop(h);
    for (int is_whole = 0; is_whole < 2; is_whole++) {
        ss_input in;
        ss_input_from_buffer(&in, h->text.bytes, is_whole ? h->text.len : 0);
        in.fill = one_more_byte;
        in.port = h->text.bytes + h->text.len;
        check_equal(read_from(h, &in, options), SS_OK, h->text.bytes, __FILE__, __LINE__);
        const ss_value *children = at(h, pop(h))->children;
        for (int i = 0; i < 4; i++) {
            const ss_item *item = &at(h, children[i])->item;
            check_true(item->len == text->len && memcmp(item->bytes, text->bytes, text->len) == 0,
                       h->text.bytes, __FILE__, __LINE__);
        }
        CHECK_EQ(children[0] == children[3], shares);
    }
}

static void check_any_bytes_come_back(host *h) {
    static const char *const parts[] = {"a", " ", "\\", "\"", "|", "\n", "\r", "λ", "\xc2\xa0", "\xc2\x85",
                                        "\xe2\x80\xa8", "\xef\xbb\xbf", "😀", "\xed\xa0\x80"};
    ss_options *options = ss_options_new();
    buffer text = {0};
    h->period = 11;
    for (int round = 0; round < 1000; round += is_slow() ? 13 : 1) {
        const unsigned char byte = (unsigned char)round;
        /* In loose text an escape stands for a character, so a stray byte has none. */
        const bool is_ascii = round % 5 == 0 && h->heap.byte_strings;
        h->streams = round % 2 == 0;
        clear(&text);
        add_bytes(&text, &byte, 1);
        for (unsigned count = round < 256 ? 0 : below(20); count > 0; count--) {
            const unsigned char other = (unsigned char)below(256);
            if (below(2) == 0) add_bytes(&text, &other, 1);
            else add(&text, parts[below(COUNT_OF(parts))]);
        }
        CHECK_OK(ss_options_set_pretty_width(options, round % 3 == 0 ? 30 : 0));
        CHECK_OK(ss_options_set_ascii(options, is_ascii));
        check_round_trip(h, &text, false, options);
        for (size_t at = 0; is_ascii && at < h->text.len; at++) CHECK(!(h->text.bytes[at] & 0x80));
        check_round_trip(h, &text, true, options);
    }
    free(text.bytes);
    ss_options_free(options);
}

static void byte_strings_come_back(host *h) {
    h->heap.byte_strings = true;
    check_any_bytes_come_back(h);
}

static void loose_text_comes_back(host *h) {
    h->heap.loose_text = true;
    check_any_bytes_come_back(h);
}

static void loose_text_may_have_surrogates(host *h) {
    h->heap.loose_text = true;
    CHECK_OK(read_text(h, "#\\xd800", NULL));
    CHECK_EQ(at(h, top(h))->item.integer, 0xd800);
    CHECK_STR(written(h, NULL), "#\\xd800");
    CHECK_STR(echo(h, "(#1=(#\\xdfff) #1#)", NULL), "(#1=(#\\xdfff) #1#)");
    CHECK_STR(echo(h, "\"\\xe9;\\xd800;\"", NULL), "\"é\xed\xa0\x80\"");
    CHECK_STR(echo(h, "#&#\\xd800", NULL), "#&#\\xd800");
    CHECK_EQ(read_text(h, "#\\x110000", NULL), SS_ERROR_SYNTAX);
}

static void surrogates_are_streamed(host *h) {
    buffer text = {0};
    h->streams = true;
    loose_text_may_have_surrogates(h);
    h->period = 100000;
    for (int i = 0; i < 20000; i++) add(&text, i == 0 ? "(" : "#\\xdabc ");
    add(&text, "z)");
    CHECK(strcmp(echo(h, text.bytes, NULL), text.bytes) == 0);
    free(text.bytes);
}

static void escapes_and_columns_are_bytes(host *h) {
    ss_options *display = ss_options_new();
    ss_input in;
    h->heap.byte_strings = true;
    CHECK_OK(ss_options_set_display(display, true));
    CHECK_STR(echo(h, "(\"\\xe9;\xff λ\" caf\xe9)", display), "(\xe9\xff λ caf\xe9)");
    CHECK_STR(echo(h, "(#1=\"\\xe9;\xff λ\" caf\xe9 #1#)", NULL), "(#1=\"\xe9\xff λ\" caf\xe9 #1#)");
    ss_input_from_buffer(&in, TEXT("\"λ\xff\" "));
    CHECK_OK(read_from(h, &in, NULL));
    CHECK(in.cursor.offset == 5 && in.cursor.column == 6);
    ss_options_free(display);
}

static void other_hosts_must_have_utf8(host *h) {
    const buffer text = {"caf\xe9", 4, 0};
    CHECK_EQ(read_text(h, "\"caf\xe9\"", NULL), SS_ERROR_ENCODING);
    push_text(h, SS_KIND_STRING, &text);
    CHECK_EQ(write_text(h, NULL), SS_ERROR_ENCODING);
    push_text(h, SS_KIND_SYMBOL, &text);
    CHECK_EQ(write_text(h, NULL), SS_ERROR_ENCODING);
    CHECK_EQ(read_text(h, "#\\xd800", NULL), SS_ERROR_SYNTAX);
    push(h, allocate(h, &(ss_item){.kind = SS_KIND_CHAR, .integer = 0xd800}, 0));
    CHECK(write_text(h, NULL) < 0);
}

int main(void) {
    on_both_hosts(byte_strings_come_back);
    on_both_hosts(loose_text_comes_back);
    on_both_hosts(loose_text_may_have_surrogates);
    on_both_hosts(surrogates_are_streamed);
    on_both_hosts(escapes_and_columns_are_bytes);
    on_both_hosts(other_hosts_must_have_utf8);
    return 0;
}
