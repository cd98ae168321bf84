/* Assertions for the C tests. The first one that fails says where and why, and ends the program.
 *
 * tests/c.rs builds every program in this directory and runs it in an empty directory of its own,
 * where it may make files. SOURCE_DIR is the top of the source tree, as a string.
 */
#ifndef CHECK_H
#define CHECK_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check_true((condition) ? 1 : 0, #condition, __FILE__, __LINE__)

/* Two integers of any type are equal. */
#define CHECK_EQ(actual, expected) \
    check_equal((intmax_t)(actual), (intmax_t)(expected), #actual, __FILE__, __LINE__)

/* A call returns SS_OK. */
#define CHECK_OK(call) CHECK_EQ(call, 0)

/* A NUL-ended string is exactly `expected`, or holds `part`. */
#define CHECK_STR(actual, expected) check_text(actual, expected, 1, #actual, __FILE__, __LINE__)
#define CHECK_CONTAINS(actual, part) check_text(actual, part, 0, #actual, __FILE__, __LINE__)

/* `len` bytes are exactly those of a string literal, which may hold NULs. */
#define CHECK_BYTES(actual, len, literal) \
    CHECK((len) == sizeof(literal) - 1 && memcmp(actual, literal, sizeof(literal) - 1) == 0)

/* A string literal as the two arguments `text, len`. */
#define TEXT(literal) (literal), (sizeof(literal) - 1)

static inline int under_valgrind(void) { return getenv("SSEXP_VALGRIND") != NULL; }

/* Lets a long test do less where it runs many times slower. */
static inline int is_slow(void) { return under_valgrind() || getenv("SSEXP_EMULATED") != NULL; }

static inline void check_true(int holds, const char *source, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, source);
    exit(1);
}

static inline void check_equal(intmax_t actual, intmax_t expected, const char *source,
                               const char *file, int line) {
    if (actual == expected) return;
    fprintf(stderr, "%s:%d: %s is %jd, not %jd\n", file, line, source, actual, expected);
    exit(1);
}

static inline void check_text(const char *actual, const char *expected, int whole,
                              const char *source, const char *file, int line) {
    if (actual && (whole ? strcmp(actual, expected) == 0 : strstr(actual, expected) != NULL)) return;
    fprintf(stderr, "%s:%d: %s\n  is:        %s\n  should %s %s\n", file, line, source,
            actual ? actual : "NULL", whole ? "be:" : "hold:", expected);
    exit(1);
}

#endif
