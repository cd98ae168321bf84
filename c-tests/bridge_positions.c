/* The cursor of a read through a bridge, and the positions that `locate` is told. */
#include "bridge_texts.h"

static buffer located;
static const char *source;

static ss_status note_line(void *context, const ss_span *span, ss_value *value) {
    host *h = context;
    TRY(enter(h, *value, UNSET));
    *value = h->arguments[0];
    const int32_t kind = host_kind(h, *value);
    add_format(&located, "%s@%d ", kind == SS_KIND_PAIR ? "list" : kind == SS_KIND_BOX ? "box" : "vector",
               (int)span->start.line);
    return SS_OK;
}

static ss_status note_span(void *context, const ss_span *span, ss_value *value) {
    host *h = context;
    TRY(enter(h, *value, UNSET));
    *value = h->arguments[0];
    add_bytes(&located, source + span->start.offset, span->end.offset - span->start.offset);
    add_format(&located, "@%d:%d-%d:%d ", (int)span->start.line, (int)span->start.column,
               (int)span->end.line, (int)span->end.column);
    return SS_OK;
}

static ss_status one_more_byte(ss_input *in) {
    if (*in->end == 0) return SS_EOF;
    in->end++;
    return SS_OK;
}

static void locate_all(host *h, const char *text, bool is_whole, ss_cursor cursor) {
    ss_status status;
    ss_input in;
    h->heap.locate = cursor.positions == SS_POSITIONS_LINES ? note_line : note_span;
    ss_input_from_buffer(&in, source = text, is_whole ? strlen(text) : 0);
    in.fill = is_whole ? NULL : one_more_byte;
    in.cursor = cursor;
    clear(&located);
    while ((status = read_from(h, &in, NULL)) != SS_EOF) {
        if (status == SS_OK) pop(h);
        else add(&located, "error ");
    }
}

/* What `locate` is told of a text, which must be the same whole as a byte at a time. */
static const char *positions(host *h, const char *text, ss_cursor cursor) {
    locate_all(h, text, false, cursor);
    char *in_pieces = copy_of(located.bytes, located.len + 1);
    locate_all(h, text, true, cursor);
    if (!strstr(located.bytes, "error")) check_text(in_pieces, located.bytes, true, text, __FILE__, __LINE__);
    free(in_pieces);
    return located.bytes;
}

static void lines_are_told(host *h) {
    const ss_cursor lines = {.positions = SS_POSITIONS_LINES};
    CHECK_STR(positions(h, "(a\n(b)\r\n#(c\r())\n\r#&d \"\n\" #|\n|# (e . f))\n(g)", lines),
              "list@2 vector@3 box@6 list@8 list@1 list@9 ");
    CHECK_STR(positions(h, "\n#1=(a\n#2=#(\n#2#) . #1#)", lines), "vector@3 list@2 ");
    CHECK_STR(positions(h, "\n'\n(a #;(b)\n#u8(1\n2) (c))", lines), "list@5 list@3 list@2 ");
    CHECK_STR(positions(h, "\n(a)", (ss_cursor){.line = 40, .positions = SS_POSITIONS_LINES}), "list@41 ");
    CHECK_STR(positions(h, "(a)", (ss_cursor){.positions = SS_POSITIONS_NONE}), "");
}

static void spans_are_told(host *h) {
    const ss_cursor spans = {.positions = SS_POSITIONS_SPANS};
    CHECK_STR(positions(h, " (λ\r\n\"b\" . 1/2)", spans),
              "λ@1:3-1:4 \"b\"@2:1-2:4 1/2@2:7-2:10 (λ\r\n\"b\" . 1/2)@1:2-2:11 ");
    CHECK_STR(positions(h, "#(a #;b #u8(1))", spans), "a@1:3-1:4 #u8(1)@1:9-1:15 #(a #;b #u8(1))@1:1-1:16 ");
    CHECK_STR(positions(h, "\xef\xbb\xbfx", spans), "x@1:1-1:2 ");
    CHECK_STR(positions(h, "\ta\tb", spans), "a@1:2-1:3 b@1:4-1:5 ");
    CHECK_STR(positions(h, "\ta\t\"\t\"", (ss_cursor){.positions = SS_POSITIONS_SPANS, .tab_width = 8}),
              "a@1:9-1:10 \"\t\"@1:17-1:26 ");
}

static void positions_do_not_depend_on_cuts(host *h) {
    buffer text = {0};
    h->period = 5;
    for (int round = is_slow() ? 20 : 1000; round > 0; round--) {
        set_random_text(&text, 3);
        positions(h, text.bytes, (ss_cursor){.positions = 1 + round % 2, .tab_width = (uint8_t)below(9)});
    }
    free(text.bytes);
}

static ss_status wrap_in_a_box(void *context, const ss_span *span, ss_value *value) {
    host *h = context;
    (void)span;
    TRY(enter(h, *value, UNSET));
    push(h, h->arguments[0]);
    *value = gather(h, SS_KIND_BOX, NULL, 1);
    return SS_OK;
}

static void locate_may_replace_a_datum(host *h) {
    ss_input in;
    h->heap.locate = wrap_in_a_box;
    ss_input_from_buffer(&in, TEXT("(a #(a) . 1)"));
    in.cursor.positions = SS_POSITIONS_SPANS;
    CHECK_OK(read_from(h, &in, NULL));
    CHECK_STR(written(h, NULL), "#&(#&a #&#(#&a) . #&1)");
}

/* Reads from a new input, as a host does that keeps only the cursor with its port. */
static const char *read_on(host *h, const char *text, ss_cursor *cursor) {
    ss_input in;
    ss_input_from_buffer(&in, text, strlen(text));
    in.cursor = *cursor;
    const ss_status status = read_from(h, &in, NULL);
    *cursor = in.cursor;
    return status == SS_OK ? written(h, NULL) : ss_status_message(status);
}

static void the_cursor_is_all_that_a_port_needs(host *h) {
    ss_cursor cursor = {0}, other = {0};
    CHECK_STR(read_on(h, "\xef\xbb\xbf#!fold-case Ab", &cursor), "ab");
    CHECK(cursor.fold_case == 1 && cursor.offset == 17 && cursor.column == 15);
    CHECK_STR(read_on(h, "Ab", &other), "Ab");
    CHECK_STR(read_on(h, " Ab", &cursor), "ab");
    CHECK_STR(read_on(h, " #!no-fold-case Ab", &cursor), "Ab");
    CHECK_EQ(cursor.fold_case, -1);

    CHECK_STR(read_on(h, "\r", &cursor), ss_status_message(SS_EOF));
    CHECK(cursor.after_cr && cursor.line == 2);
    CHECK_STR(read_on(h, "\nx", &cursor), "x");
    CHECK(!cursor.after_cr && cursor.line == 2 && cursor.column == 2);

    /* A byte-order mark is white space after the start too. */
    CHECK_STR(read_on(h, "\xef\xbb\xbfx", &cursor), "x");

    cursor = (ss_cursor){.offset = 100, .line = 7, .column = 3, .tab_width = 4};
    CHECK_STR(read_on(h, "\t)", &cursor), ss_status_message(SS_ERROR_SYNTAX));
    CHECK_EQ(ss_diagnostic_offset(error_of(h)), 101);
    CHECK_EQ(ss_diagnostic_line(error_of(h)), 7);
    CHECK_EQ(ss_diagnostic_column(error_of(h)), 5);
    CHECK(cursor.offset == 102 && cursor.column == 6 && cursor.tab_width == 4);
}

int main(void) {
    on_both_hosts(lines_are_told);
    on_both_hosts(spans_are_told);
    on_both_hosts(positions_do_not_depend_on_cuts);
    on_both_hosts(locate_may_replace_a_datum);
    on_both_hosts(the_cursor_is_all_that_a_port_needs);
    free(located.bytes);
    return 0;
}
