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
        CHECK(in.cursor.offset == len && in.cursor.column == len + 1);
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
    /* Only a list can be handed over before it is complete. */
    CHECK(read_text(h, "#1=#({a #1#})", options) < 0);
    CHECK(read_text(h, "#1={a #1#}", options) < 0);
    check_slots_are_clean(h);
}

static void errors_in_syntax_end_the_read(host *h) {
    add_braces(h);
    CHECK_EQ(read_text(h, "(a })", options), SS_ERROR_SYNTAX);
    CHECK_EQ(ss_diagnostic_column(error_of(h)), 5);
    CHECK_EQ(read_text(h, "(a {b {c\t", options), SS_ERROR_SYNTAX);
    CHECK_EQ(read_text(h, "(a {b\n", options), SS_ERROR_SYNTAX);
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
    on_both_hosts(errors_in_syntax_end_the_read);
    on_both_hosts(a_foreign_object_is_printed_once);
    on_both_hosts(strictness_needs_a_readable_object);
    on_both_hosts(a_foreign_object_may_have_many_children);
    ss_options_free(options);
    return 0;
}
