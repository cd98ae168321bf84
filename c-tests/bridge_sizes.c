/* Data that are too long, too deep or too rich in names for a bridge's first tables. */
#include "bridge_heap.h"

static buffer text;
static int large;

static void repeat(const char *part, int count) {
    while (count-- > 0) add(&text, part);
}

/* The text comes back as it is in each mode up to `last_labels`, and is then cleared. */
static void check_echo(host *h, int32_t last_labels) {
    ss_options *options = ss_options_new();
    h->period = (long)text.len / 2 + 1;
    CHECK_OK(read_text(h, text.bytes, NULL));
    for (int32_t labels = SS_LABELS_ALL; labels <= last_labels; labels++) {
        CHECK_OK(ss_options_set_labels(options, labels));
        CHECK_OK(write_text(h, options));
        CHECK(strcmp(h->text.bytes, text.bytes) == 0);
    }
    pop(h);
    check_slots_are_clean(h);
    clear(&text);
    ss_options_free(options);
}

static void many_names(host *h) {
    const int count = 70000;
    for (int round = 0; round < 2; round++) {
        add(&text, "(first");
        for (int i = 0; i < count; i++) add_format(&text, " n%d #:k%d", i + round * 30000, i % 100);
        add(&text, " first n0)");
        check_echo(h, SS_LABELS_ALL);
    }
    /* The same, a few at a time. */
    h->period = 100000;
    for (int i = 0; i < count; i++) {
        clear(&text);
        add_format(&text, "(first m%d m%d)", i, i / 2);
        CHECK_STR(echo(h, text.bytes, NULL), text.bytes);
    }
    clear(&text);
}

static void long_data(host *h) {
    add(&text, "(#(");
    repeat("1 \"s\" (a) ", large / 20);
    add(&text, "z) \"");
    repeat("λ..", large / 2);
    add(&text, "\" #u8(");
    repeat("7 ", large / 5);
    add(&text, "7))");
    check_echo(h, SS_LABELS_NONE);

    add(&text, "#1=(");
    repeat("a ", large / 10);
    add(&text, ". #1#)");
    check_echo(h, SS_LABELS_CYCLES);

    add(&text, "(");
    for (int i = 1; i <= large / 50; i++) add_format(&text, "#%d=(a) ", i);
    for (int i = 1; i <= large / 50; i++) add_format(&text, "#%d# ", i);
    add(&text, "z)");
    check_echo(h, SS_LABELS_ALL);
}

/* A tape may end between the start of an empty vector and its end. */
static void empty_vectors(host *h) {
    for (int before = 0; before < 600; before += is_slow() ? 51 : 1) {
        add(&text, "(");
        repeat("a ", before);
        add(&text, "#() #&#() . #())");
        check_echo(h, SS_LABELS_NONE);
    }
}

static void deep_data(host *h) {
    repeat("(", large);
    repeat(")", large);
    check_echo(h, SS_LABELS_ALL);

    add(&text, "#1=");
    repeat("#(#&(a . ", large / 30);
    add(&text, "#(#1#)");
    repeat("))", large / 30);
    check_echo(h, SS_LABELS_CYCLES);
}

/* Unless it is labelled, this unfolds to 2 to the 60th pairs. */
static void an_explosion_is_refused(host *h) {
    ss_options *options = ss_options_new();
    add(&text, "(#0=(a)");
    for (int i = 1; i <= 60; i++) add_format(&text, " #%d=(#%d# . #%d#)", i, i - 1, i - 1);
    add(&text, ")");
    h->period = 1000000;
    CHECK_OK(read_text(h, text.bytes, NULL));
    CHECK_OK(ss_options_set_labels(options, SS_LABELS_CYCLES));
    CHECK_EQ(write_text(h, options), SS_ERROR_LIMIT);
    clear(&text);
    ss_options_free(options);
}

int main(void) {
    large = is_slow() ? 20000 : 1000000;
    on_both_hosts(long_data);
    on_both_hosts(empty_vectors);
    on_both_hosts(deep_data);
    if (!is_slow()) {
        on_both_hosts(many_names);
        on_both_hosts(an_explosion_is_refused);
    }
    free(text.bytes);
    return 0;
}
