/* One random case for the fuzzer of the inline C: a text, options, and what a store makes of them.
 *
 * A store has no host syntax and takes only UTF-8. So it reads a twin of the host's text, of the same length:
 *
 *     the host's                            the store's
 *     #?f a b)  or  { f a b)                #(f a b)       a foreign object, which is printed as the vector
 *     the stray bytes ff fe                 é
 */
#ifndef CASE_H
#define CASE_H

#include "bridge_texts.h"

#define STRAY_BYTES "\xff\xfe"

typedef struct {
    buffer text, twin;
    bool has_syntax;
    /* A random byte has been changed, so the twin may not mean the same. */
    bool is_damaged;
    ss_options *read_options, *write_options;
    /* The text of a foreign object or a stray byte is laid out in its own way. */
    bool has_layout;

    /* How the store's read and write end, where the read stops, and the text. */
    ss_status read_status, write_status;
    uint64_t offset;
    buffer wanted;
} fuzz_case;

static bool one_in(unsigned count) { return below(count) == 0; }

static void replace_all(char *text, const char *old, const char *replacement) {
    while ((text = strstr(text, old))) memcpy(text, replacement, strlen(old));
}

/* An atom that takes more than one piece, or a list that has many names. */
static void add_long_datum(buffer *to) {
    static const char *const parts[][3] = {
        {"\"", "λ.\\n😀", "\""}, {"#u8(", "7 255 ", ")"}, {"#f64(", "1.5 ", ")"},
        {"1", "0123456789", ""}, {"(", NULL, ")"}};
    const char *const *part = parts[below(COUNT_OF(parts))];
    add(to, part[0]);
    for (unsigned count = below(one_in(20) ? 1500 : 40); count > 0; count--) {
        if (part[1]) add(to, part[1]);
        else add_format(to, "n%u ", below(2000));
    }
    add(to, part[2]);
}

static void choose_texts(fuzz_case *c, const ss_heap *heap) {
    const bool may_have_syntax = one_in(2);
    buffer plain = {0};
    set_random_text(&plain, 1 + (int)below(5));
    /* To a host whose text is bytes, a no-break space is no space. */
    if (heap->byte_strings) replace_all(plain.bytes, "\xc2\xa0", "  ");
    for (const char *at = plain.bytes; *at;) {
        if (strncmp(at, "#(", 2) == 0 && may_have_syntax && !one_in(3)) {
            add(&c->text, one_in(2) ? "#?f " : "{ f ");
            add(&c->twin, "#(f ");
            c->has_syntax = true;
            at += 2;
        } else if (strncmp(at, "#(", 2) == 0 && one_in(3)) {
            add(&c->text, "#s(point ");
            add(&c->twin, "#s(point ");
            at += 2;
        } else if (strncmp(at, "\"text\"", 6) == 0 && one_in(2)) {
            const size_t start = c->text.len;
            add_long_datum(&c->text);
            add(&c->twin, c->text.bytes + start);
            at += 6;
        } else if (strncmp(at, "λ\"", 3) == 0 && (heap->byte_strings || heap->loose_text)) {
            add(&c->text, STRAY_BYTES);
            add(&c->twin, "é");
            at += 2;
        } else {
            add_bytes(&c->text, at, 1);
            add_bytes(&c->twin, at++, 1);
        }
    }
    if ((c->is_damaged = one_in(8))) {
        const size_t place = below((unsigned)c->text.len);
        c->text.bytes[place] = c->twin.bytes[place] = "()#\"|;.' 1="[below(11)];
    }
    free(plain.bytes);
}

static void choose_options(fuzz_case *c, const ss_heap *heap) {
    ss_options *const o = c->write_options = ss_options_new();
    c->read_options = ss_options_new();
    CHECK_OK(ss_options_set_host_prefix(c->read_options, '?', true));
    CHECK_OK(ss_options_set_switch(c->read_options, SS_SWITCH_PREFABS, true));
    CHECK_OK(ss_options_set_switch(o, SS_SWITCH_PREFABS, true));
    CHECK_OK(ss_options_set_labels(o, (int32_t)below(3)));
    CHECK_OK(ss_options_set_first_label(o, below(2)));
    CHECK_OK(ss_options_set_display(o, one_in(8)));
    CHECK_OK(ss_options_set_abbreviations(o, one_in(8)));
    CHECK_OK(ss_options_set_array_dimensions(o, one_in(8)));
    CHECK_OK(ss_options_set_ascii(o, one_in(8) && !heap->byte_strings && !heap->loose_text));
    if (!(c->has_layout = one_in(6))) return;
    if (one_in(2)) CHECK_OK(ss_options_set_pretty_width(o, 10 + below(60)));
    else CHECK_OK(ss_options_set_print_length(o, below(5)));
}

static void ask_the_store(fuzz_case *c) {
    ss_store *store = ss_store_new();
    ss_port *in = ss_open_input_buffer(c->twin.bytes, c->twin.len);
    ss_position end;
    const char *text;
    size_t len;
    ss_node node;
    clear(&c->wanted);
    c->read_status = ss_read(store, in, c->write_options, &node);
    CHECK_OK(ss_port_position(in, &end));
    c->offset = end.offset;
    if (c->read_status == SS_OK) c->write_status = ss_write_to_string(store, node, c->write_options, &text, &len);
    if (c->read_status == SS_OK && c->write_status == SS_OK) add_bytes(&c->wanted, text, len);
    for (size_t at = 0; at < c->wanted.len; at += strlen(c->wanted.bytes + at) + 1)
        replace_all(c->wanted.bytes + at, "é", STRAY_BYTES);
    ss_port_free(in);
    ss_store_free(store);
}

static fuzz_case *case_new(const ss_heap *heap) {
    fuzz_case *c = calloc(1, sizeof *c);
    CHECK(c);
    choose_texts(c, heap);
    choose_options(c, heap);
    ask_the_store(c);
    return c;
}

static void case_free(fuzz_case *c) {
    free(c->text.bytes);
    free(c->twin.bytes);
    free(c->wanted.bytes);
    ss_options_free(c->read_options);
    ss_options_free(c->write_options);
    free(c);
}

#endif
