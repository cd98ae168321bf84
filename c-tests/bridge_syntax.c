/* A host's own syntax and its own objects, through a bridge. */
#include "bridge_braces.h"

static ss_options *options;

static ss_status one_more_byte(ss_input *in) {
    if (*in->end == 0) return SS_EOF;
    in->end++;
    return SS_OK;
}

/* The text reads as `wanted` whole, from a FILE *, and from a first buffer of each length followed
 * by single bytes. Each leaves the cursor at the end. */
static void check_reads(host *h, const char *text, const char *wanted) {
    const size_t len = strlen(text);
    FILE *file = fopen("stream", "w+b");
    CHECK(file && fputs(text, file) >= 0);
    rewind(file);
    h->period = 3;
    for (size_t cut = 0; cut <= len + 1; cut++) {
        ss_input in;
        if (cut <= len) ss_input_from_buffer(&in, text, cut);
        else ss_input_from_stdio(&in, file);
        if (cut < len) in.fill = one_more_byte;
        const ss_status status = read_from(h, &in, options);
        const char *actual = status == SS_OK ? written(h, NULL) : message_of(h);
        check_text(actual, wanted, true, text, __FILE__, __LINE__);
        CHECK(in.cursor.offset == len && (strchr(text, '\n') || in.cursor.column == len + 1));
        check_slots_are_clean(h);
    }
    fclose(file);
}

static void check_echoes(host *h, const char *text) { check_reads(h, text, text); }

static void claimed_characters_start_syntax(host *h) {
    add_braces(h);
    check_echoes(h, "{point 1 \"y\" (z)}");
    check_echoes(h, "(a {b} #({c {d e}}) . {f g})");
    check_echoes(h, "(\"{\" #\\{ |{|)");
    check_reads(h, "(a{b}1{c #t}'{d})", "(a {b} 1 {c #t} (quote {d}))");
    check_reads(h, "(a #;{b (c)} {d #;e f})", "(a {d f})");
    check_echoes(h, "#2A(({a 1} b) (c {d}))");
}

static void hash_starts_syntax(host *h) {
    add_braces(h);
    check_reads(h, "(a #?(b #?c) #~ d . #~ #?e)", "(a {? (b {? c})} d . {? e})");
    check_reads(h, "#~ '#~ #1=#~ (#1#)", "(quote #1=(#1#))");
    check_reads(h, "#u8(1 #~ 2)", "#u8(1 2)");
    check_reads(h, "(a #=b)", "(a b)");
    CHECK_EQ(read_text(h, "#~", options), SS_EOF);
    CHECK_EQ(read_text(h, "#?a", NULL), SS_ERROR_SYNTAX);
}

static void labels_reach_across_syntax(host *h) {
    add_braces(h);
    check_echoes(h, "(#1=(a) {b #1#})");
    check_echoes(h, "({b #1=(a)} #1#)");
    check_echoes(h, "({a #1=\"s\"} {b {c #1#}})");
    check_echoes(h, "(#1={a} #1#)");
    check_echoes(h, "#1=(a {b #1#})");
    check_echoes(h, "#1=(a . {b #1#})");
    check_echoes(h, "#1=(a {b (c . #1#)} #1#)");
    check_echoes(h, "(a . #1=(b {c #1#}))");
    check_echoes(h, "{a #1=#(b #1#)}");
    check_reads(h, "(#;#1=(a) {b #1#})", "({b (a)})");
    check_reads(h, "(#;{b #1=(a)} #1#)", "((a))");
}

static void cycles_go_through_syntax(host *h) {
    static const char *const texts[] = {
        "#1={node #1#}", "#1=#({node #1#})", "#1=#&{a #1#}", "#1=#2A((a {b #1#}) (c d))",
        "#1={a (b . #1#) #(#1#) #&#1#}", "#1={a #2={b #1# #2#} #2#}", "(#1={a #1#} #2=#({b #1# #2#}) #2#)",
        "#1=#(#2=({a #1# #2#}) #3=#({b #3# #1#}))", "#1={a #2A((#1# b))}", "#1=(a . {b #(#1#)})"};
    add_braces(h);
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) check_echoes(h, texts[i]);
    check_reads(h, "#1=#2={a #1# #2#}", "#1={a #1# #1#}");
    check_reads(h, "#1=#(a #=#1#)", "#1=#(a #1#)");
    check_reads(h, "#1=#=(a #1#)", "#1=(a #1#)");
    check_reads(h, "#1=#(#2=#=#1# #2#)", "#1=#(#1# #1#)");
    check_reads(h, "(#;#1={a #1#} #1#)", "(#1={a #1#})");
    check_reads(h, "#2A(#1=(a #?#1#))", "#2A((a #1={? (a #1#)}))");
}

static void a_cycle_that_cannot_be_closed_is_an_error(host *h) {
    add_braces(h);
    CHECK_CONTAINS(echo(h, "#1=#=#1#", options), "itself");
    CHECK_EQ(read_text(h, "#1=#u8(#=#1#)", options), SS_ERROR_SYNTAX);
    h->heap.foreign_fields = false;
    CHECK_CONTAINS(echo(h, "#1={a #1#}", options), "foreign_fields");
    check_echoes(h, "#1=(a {b #1#})");
}

static ss_status set_nothing(void *context, int32_t kind, ss_value parent, size_t index, ss_value child) {
    return kind == SS_KIND_FOREIGN ? SS_OK : host_set_child(context, kind, parent, index, child);
}

static void no_read_leaves_a_placeholder(host *h) {
    add_braces(h);
    h->heap.set_child = set_nothing;
    CHECK_STR(echo(h, "#1={a #1#}", options), "the host cannot close this cycle");
    check_slots_are_clean(h);
}

/* ---- Syntax that is left to the bridge ---- */

static void deferred_syntax_is_made_from_its_data(host *h) {
    add_braces(h);
    check_reads(h, "[]", "{}");
    check_reads(h, "(a [b (c) #;d [1] #~] e)", "(a { b (c) { 1}} e)");
    check_reads(h, "[#^#^a #^[b]]", "{ { { a}} { { b}}}");
    check_reads(h, "[{a [b {c}] [d]} e]", "{ {a { b {c}} { d}} e}");
    check_reads(h, "#1=[#1# #2=#(#^#2# #1#)]", "#1={ #1# #2=#({ #2#} #1#)}");
    CHECK_OK(read_text(h, "#^a", options));
    CHECK_EQ(at(h, pop(h))->item.integer, '^');
    CHECK_EQ(read_text(h, "[a #^]", options), SS_ERROR_SYNTAX);
    CHECK_EQ(read_text(h, "[a [b]", options), SS_ERROR_INCOMPLETE);
    CHECK_CONTAINS(echo(h, "[a )]", options), "this )");
    h->lacks = SS_KIND_FOREIGN;
    CHECK_STR(echo(h, "[[a]]", options), "the host cannot make this object");
    check_echoes(h, "(a)");
}

static void deferred_syntax_can_pause(host *h) {
    const char *text = "#1=(a [b #;c [\"d\" #1#] []] . [e])";
    ss_status status = SS_NEED_INPUT;
    ss_input in;
    add_braces(h);
    ss_input_from_buffer(&in, NULL, 0);
    for (; *text; text++) {
        CHECK_EQ(status, SS_NEED_INPUT);
        CHECK_STR(echo(h, "[x [y]]", NULL), "{ x { y}}");
        status = type_in(h, &in, (char[]){*text, 0});
    }
    CHECK_OK(status);
    CHECK_STR(written(h, NULL), "#1=(a { b { \"d\" #1#} {}} . { e})");

    /* A callback that is running cannot. */
    CHECK_EQ(type_in(h, &in, "[{a b"), SS_ERROR_PORT);
}

static void deferred_syntax_does_not_recurse(host *h) {
    const size_t depth = is_slow() ? 2000 : 200000;
    buffer text = {0};
    add_braces(h);
    h->period = (long)depth;
    for (size_t i = 0; i < 2 * depth; i++) add(&text, i < depth ? "[" : "]");
    CHECK_EQ(strlen(echo(h, text.bytes, NULL)), 3 * depth - 1);
    free(text.bytes);
}

static void the_rest_of_broken_syntax_is_skipped(host *h) {
    ss_input in;
    add_braces(h);
    ss_input_from_buffer(&in, TEXT("[a {b #\\nosuch [c]} {d} (launch)] next"));
    in.recovers = true;
    CHECK_EQ(read_from(h, &in, NULL), SS_ERROR_SYNTAX);
    CHECK_OK(read_from(h, &in, NULL));
    CHECK_STR(written(h, NULL), "next");
}

/* ---- Closing characters ---- */

static uint32_t closer;

/* #? and then data up to the closer. */
static ss_status read_up_to_closer(void *context, ss_reading *reading, uint32_t character, ss_value *out) {
    host *h = context;
    const size_t height = h->height;
    ss_status status;
    CHECK(character == '#' && ss_input_next(ss_reading_input(reading)) == '?');
    while ((status = ss_reading_until(reading, closer, out)) == SS_OK) push(h, *out);
    if (status == SS_EOF) *out = gather(h, SS_KIND_FOREIGN, "q", h->height - height);
    h->height = height;
    return status == SS_EOF ? SS_OK : status;
}

static void syntax_reads_up_to_its_closer(host *h) {
    h->heap.syntax = read_up_to_closer;
    closer = '>';
    check_reads(h, "#?>", "{q}");
    check_reads(h, "(#?a 1>b)", "({q a 1} b)");
    check_reads(h, "#? a ; >\n #| > |# #;b >", "{q a}");
    check_reads(h, "#?(a->b) \">\" |>| #\\> 'c>", "{q (a->b) \">\" > #\\> (quote c)}");
    check_reads(h, "#?#?a>#?b>>", "{q {q a} {q b}}");
    CHECK_EQ(read_text(h, "#?a '>", options), SS_ERROR_SYNTAX);
    CHECK_EQ(read_text(h, "#?a #;>", options), SS_ERROR_SYNTAX);
    CHECK_EQ(read_text(h, "#?a b", options), SS_ERROR_INCOMPLETE);
    CHECK_STR(echo(h, "a>b", options), "a>b");
    closer = ')';
    check_reads(h, "(#?a (b) c) d)", "({q a (b) c} d)");
    closer = 0x3bb;
    CHECK_EQ(read_text(h, "#?a", options), SS_ERROR_ARGUMENT);
}

/* ---- Errors ---- */

static ss_status refuse(void *context, ss_reading *reading, uint32_t character, ss_value *out) {
    (void)reading, (void)character, (void)out;
    return ss_bridge_fail(((host *)context)->bridge, SS_ERROR_SYNTAX, "no such type");
}

static ss_status refuse_to_print(void *context, ss_value value, ss_printing *printing) {
    (void)value, (void)printing;
    return ss_bridge_fail(((host *)context)->bridge, SS_ERROR_UNWRITABLE, "a port has no text");
}

static void a_callback_gives_its_own_message(host *h) {
    h->heap.syntax = refuse;
    h->heap.print = refuse_to_print;
    CHECK_STR(echo(h, "(a\n #?b)", options), "no such type");
    CHECK(ss_diagnostic_line(error_of(h)) == 2 && ss_diagnostic_column(error_of(h)) == 3);
    push(h, gather(h, SS_KIND_FOREIGN, "port", 0));
    CHECK_STR(written(h, NULL), "a port has no text");

    /* A message that no call has used is not given to the next. */
    h->heap.syntax = NULL;
    ss_bridge_fail(h->bridge, SS_ERROR_SYNTAX, "stale");
    CHECK_STR(echo(h, "#?b", options), "this syntax is unknown or malformed");
}

static void errors_in_syntax_end_the_read(host *h) {
    add_braces(h);
    CHECK_EQ(read_text(h, "(a })", options), SS_ERROR_SYNTAX);
    CHECK_EQ(ss_diagnostic_column(error_of(h)), 5);
    CHECK_EQ(read_text(h, "(a {b {c\t", options), SS_ERROR_INCOMPLETE);
    CHECK_EQ(read_text(h, "(a {b)", options), SS_ERROR_SYNTAX);
    CHECK_CONTAINS(echo(h, "(a {b {c \n #7#}})", options), "#7#");
    CHECK(ss_diagnostic_line(error_of(h)) == 2 && ss_diagnostic_column(error_of(h)) == 2);
    CHECK_EQ(read_text(h, "(a #?", options), SS_ERROR_INCOMPLETE);
    CHECK_EQ(read_text(h, "#?", options), SS_ERROR_INCOMPLETE);
    CHECK_EQ(read_text(h, "(a #?)", options), SS_ERROR_SYNTAX);
    CHECK_EQ(read_text(h, "#u8({a})", options), SS_ERROR_SYNTAX);
    check_echoes(h, "(a {b c})");
    h->heap.syntax = NULL;
    CHECK_EQ(read_text(h, "{a}", options), SS_ERROR_SYNTAX);
}

/* ---- Printing ---- */

static void a_foreign_object_is_printed_once(host *h) {
    static const char *const wanted[] = {"(#1={a #2=(b)} #1# #2#)", "({a (b)} {a (b)} (b))",
                                         "({a (b)} {a (b)} (b))"};
    ss_options *style = ss_options_new();
    add_braces(h);
    CHECK_OK(read_text(h, wanted[0], NULL));
    for (int32_t labels = SS_LABELS_ALL; labels <= SS_LABELS_NONE; labels++) {
        h->printed = 0;
        CHECK_OK(ss_options_set_labels(style, labels));
        CHECK_OK(write_text(h, style));
        CHECK_STR(h->text.bytes, wanted[labels]);
        CHECK_EQ(h->printed, 1);
        check_slots_are_clean(h);
    }

    CHECK_OK(read_text(h, "{self \"s\" x}", NULL));
    at(h, top(h))->children[1] = top(h);
    CHECK_EQ(write_text(h, style), SS_ERROR_CYCLE);
    CHECK_OK(ss_options_set_labels(style, SS_LABELS_CYCLES));
    CHECK_OK(ss_options_set_display(style, true));
    CHECK_STR(written(h, style), "#1={self s #1#}");
    ss_options_free(style);
}

static void strictness_needs_a_readable_object(host *h) {
    ss_options *strict = ss_options_new();
    CHECK_OK(ss_options_set_strict(strict, true));
    push(h, gather(h, SS_KIND_FOREIGN, "thing", 0));
    CHECK_EQ(write_text(h, strict), SS_ERROR_UNWRITABLE);
    at(h, top(h))->item.readable = true;
    CHECK_OK(write_text(h, strict));
    CHECK_STR(h->text.bytes, "{thing}");
    h->heap.print = NULL;
    CHECK_EQ(write_text(h, NULL), SS_ERROR_UNWRITABLE);
    ss_options_free(strict);
}

static void a_foreign_object_may_have_many_children(host *h) {
    buffer text = {0};
    add_braces(h);
    add(&text, "({wide");
    for (int i = 1; i <= 100; i++) add_format(&text, " #%d={deep (%d)} #%d#", i, i, i);
    add(&text, "} z)");
    CHECK_STR(echo(h, text.bytes, NULL), text.bytes);
    check_slots_are_clean(h);
    free(text.bytes);
}

int main(void) {
    options = ss_options_new();
    CHECK_OK(ss_options_set_host_syntax(options, true));
    on_both_hosts(claimed_characters_start_syntax);
    on_both_hosts(hash_starts_syntax);
    on_both_hosts(labels_reach_across_syntax);
    on_both_hosts(cycles_go_through_syntax);
    on_both_hosts(a_cycle_that_cannot_be_closed_is_an_error);
    on_both_hosts(no_read_leaves_a_placeholder);
    on_both_hosts(deferred_syntax_is_made_from_its_data);
    on_both_hosts(deferred_syntax_can_pause);
    on_both_hosts(deferred_syntax_does_not_recurse);
    on_both_hosts(the_rest_of_broken_syntax_is_skipped);
    on_both_hosts(syntax_reads_up_to_its_closer);
    on_both_hosts(a_callback_gives_its_own_message);
    on_both_hosts(errors_in_syntax_end_the_read);
    on_both_hosts(a_foreign_object_is_printed_once);
    on_both_hosts(strictness_needs_a_readable_object);
    on_both_hosts(a_foreign_object_may_have_many_children);
    ss_options_free(options);
    return 0;
}
