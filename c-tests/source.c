/* Tokens, going on after an error, and formatting. */
#include "check.h"
#include "ssexp.h"

static void tokens_join_to_make_the_text(void) {
    static const int32_t kinds[] = {SS_TOKEN_OPEN, SS_TOKEN_SYMBOL, SS_TOKEN_COMMENT, SS_TOKEN_SPACE,
                                    SS_TOKEN_BAD,  SS_TOKEN_SPACE,  SS_TOKEN_INCOMPLETE};
    const char *text = "(a; b\n#\\nosuch \"c";
    ss_port *port = ss_open_input_buffer(text, strlen(text));
    ss_token token;
    size_t at = 0;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        CHECK_OK(ss_read_token(port, NULL, &token));
        CHECK_EQ(token.kind, kinds[i]);
        CHECK(strlen(token.text) == token.len && memcmp(token.text, text + at, token.len) == 0);
        CHECK_EQ(token.span.start.offset, at);
        at += token.len;
        if (token.kind == SS_TOKEN_BAD) CHECK_CONTAINS(ss_diagnostic_message(ss_port_error(port)), "nosuch");
    }
    CHECK(at == strlen(text) && token.span.end.line == 2 && token.span.end.column == 12);
    CHECK_EQ(ss_read_token(port, NULL, &token), SS_EOF);
    ss_port_free(port);
}

static void a_shared_file_is_left_just_past_the_token_or_the_broken_datum(void) {
    FILE *file = fopen("stream", "w+b");
    CHECK(file && fputs("name!(#\\nosuch (launch))?", file) >= 0);
    rewind(file);
    ss_port *port = ss_open_input_stdio(file);
    ss_store *store = ss_store_new();
    ss_token token;
    ss_node node;
    CHECK_OK(ss_read_token(port, NULL, &token));
    CHECK_STR(token.text, "name!");
    CHECK_EQ(ftell(file), 5);
    CHECK_EQ(ss_read(store, port, NULL, &node), SS_ERROR_SYNTAX);
    CHECK_OK(ss_read_recover(port, NULL));
    CHECK_EQ(getc(file), '?');
    ss_store_free(store);
    ss_port_free(port);
    fclose(file);
}

static void formatting_waits_for_no_input(void) {
    ss_port *port = ss_open_input_pushed();
    ss_options *options = ss_options_new();
    const char *text;
    size_t len;
    CHECK_OK(ss_options_set_indent(options, TEXT("upon"), 1));
    CHECK_OK(ss_port_push(port, TEXT("(upon a ; b \r\n")));
    CHECK_EQ(ss_format_source(port, options, &text, &len), SS_ERROR_PORT);
    CHECK_OK(ss_port_push(port, TEXT("c)")));
    CHECK_OK(ss_port_push_eof(port));
    CHECK_OK(ss_format_source(port, options, &text, &len));
    CHECK_STR(text, "(upon a ; b\r\n  c)");
    CHECK_EQ(len, strlen(text));
    CHECK_EQ(ss_format_source(port, options, &text, &len), SS_ERROR_PORT);
    ss_options_free(options);
    ss_port_free(port);
}

int main(void) {
    tokens_join_to_make_the_text();
    a_shared_file_is_left_just_past_the_token_or_the_broken_datum();
    formatting_waits_for_no_input();
    return 0;
}
