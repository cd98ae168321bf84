/* Texts for the tests of ssexp_bridge.h: one with every kind of datum, and seeded random ones. */
#ifndef BRIDGE_TEXTS_H
#define BRIDGE_TEXTS_H

#include "bridge_heap.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* It is written back just as it is. */
#define EVERY_KIND                                                                          \
    "#1=(() #t #\\a -7 -123456789012345678901234567890 2/3 1.5 1/2+3i name #:key #2=\"text\" " \
    "#3=#(#2# #3# #()) #u8(1 2) #2A((a #1#) (c d)) #4=#&#4# #!eof #5=(x . #5#) . #1#)"

static uint64_t random_state = 1;

static inline void seed_random(uint64_t seed) { random_state = seed * UINT64_C(0x9e3779b97f4a7c15); }

static inline unsigned below(unsigned limit) {
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (unsigned)(random_state >> 33) % limit;
}

static inline void add_random_atom(buffer *to) {
    static const char *const atoms[] = {
        "a", "b", "quote", "define", "lambda", "a-rather-long-name-for-a-symbol", "|a b|", "||", "λ",
        "#:key", "...", "+", "()", "#t", "#false", "#\\a", "#\\space", "#\\x3bb", "#\\😀", "#\\(", "0",
        "-17", "9223372036854775807", "-9223372036854775808", "9223372036854775808",
        "-340282366920938463463374607431768211456", "2/3", "1/36893488147419103232", "1.5", "-0.0",
        "+nan.0", "1e100", "1+2i", "1/2-3/4i", "1.5+2.5i", "#xff", "\"\"", "\"text\"",
        "\"a\\n\\x0;\\\"λ\"", "\"two\r\nlines\"", "#u8()", "#u8(1 #;(a) 255)", "#f64(1.5 2.5)", "#*101",
        "#2A:fixz16b((1 2) (3 4))", "#2A0*2()", "#1A:char(#\\a)", "#0A:flor32b 1.5", "#()", "#!eof",
        "#!default"};
    add(to, atoms[below(COUNT_OF(atoms))]);
}

static inline void add_random_space(buffer *to) {
    static const char *const spaces[] = {"\n", "\r\n", "\r", "\t", " ; λ\n", " #| #|\n|# |# ", "\xc2\xa0"};
    add(to, below(4) > 0 ? " " : spaces[below(COUNT_OF(spaces))]);
}

static inline void add_random_datum(buffer *to, int depth, unsigned *labels);

static inline void add_random_elements(buffer *to, unsigned count, int depth, unsigned *labels) {
    while (count-- > 0) {
        add_random_datum(to, depth - 1, labels);
        add_random_space(to);
        if (below(12) > 0) continue;
        add(to, "#;");
        add_random_datum(to, depth - 2, labels);
        add(to, " ");
    }
}

/* `*labels` is how many labels have been defined. Now and then the text is in error, as #1=#1# is. */
static inline void add_random_datum(buffer *to, int depth, unsigned *labels) {
    if (*labels > 0 && below(5) == 0) {
        add_format(to, "#%u#", below(*labels));
        return;
    }
    if (below(4) == 0) add_format(to, "#%u=", (*labels)++);
    switch (depth <= 0 ? 0 : below(10)) {
    case 0: case 1:
        add_random_atom(to);
        return;
    case 2:
        add(to, (const char *[]){"#&", "'", ",@", "#0A "}[below(4)]);
        add_random_datum(to, depth - 1, labels);
        return;
    case 3:
        add(to, "#(");
        add_random_elements(to, below(4), depth, labels);
        break;
    case 4:
        add(to, "#2A(");
        for (unsigned rows = 1 + below(2); rows > 0; rows--) {
            const bool has_label = below(3) == 0;
            const unsigned label = *labels;
            if (has_label) add_format(to, "#%u=", (*labels)++);
            add(to, "(");
            add_random_elements(to, 2, depth - 1, labels);
            add(to, ")");
            if (has_label && below(2) == 0) add_format(to, " #%u# ", label);
        }
        break;
    case 5: case 6:
        add(to, "(");
        add_random_elements(to, 1 + below(3), depth, labels);
        add(to, ". ");
        add_random_elements(to, 1, depth, labels);
        break;
    default:
        add(to, "(");
        add_random_elements(to, below(5), depth, labels);
    }
    add(to, ")");
}

static inline void set_random_text(buffer *to, int depth) {
    unsigned labels = 0;
    clear(to);
    add_random_datum(to, depth, &labels);
}

#endif
