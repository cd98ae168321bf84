/* The thread's floating-point settings change no result, and are in force in the host's callbacks. */
#define _GNU_SOURCE
#include <fenv.h>
#include <ssexp.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "bridge_heap.h"

static const char NUMBERS[] = "(#f32(0.1 1e-40 3e38) #f64(9007199254740993) 4.9e-324 1@1 1e308@1 +nan.0 "
                              "9007199254740993+1.0i 1e-320+1e-320i #e1e400 #1A:flor16b(0.1) 1e22)";

static unsigned settings(void) {
#ifdef __x86_64__
    return _mm_getcsr() & ~0x3fu;
#elif defined(__GLIBC__)
    return (unsigned)fegetround() << 16 | (unsigned)fegetexcept();
#else
    return (unsigned)fegetround();
#endif
}

static unsigned host_settings;
static char drained[4000];

static ptrdiff_t drain_and_look(void *context, const char *bytes, size_t len) {
    CHECK_EQ(((void)context, settings()), host_settings);
    strncat(drained, bytes, len);
    return (ptrdiff_t)len;
}

static ptrdiff_t fill_and_look(void *at, char *buffer, size_t len) {
    CHECK_EQ(((void)len, settings()), host_settings);
    return (*buffer = NUMBERS[(*(size_t *)at)++]) != 0;
}

/* What each way into the library makes of the numbers, under the settings that are in force. */
static const char *numbers(void) {
    ss_store *store = ss_store_new();
    size_t at = 0;
    ss_port *in = ss_open_input_callback(fill_and_look, &at);
    ss_port *out = ss_open_output_callback(drain_and_look, NULL);
    ss_node data[3];
    double nearest;
    host_settings = settings(), drained[0] = 0;
    CHECK_OK(ss_read(store, in, NULL, &data[0]));
    CHECK_OK(ss_read_from_string(store, TEXT(NUMBERS), NULL, &data[1]));
    CHECK_OK(ss_real_value(store, ss_node_new_integer(store, INT64_MAX - 1), &nearest));
    data[2] = ss_node_new_flonum(store, nearest);
    for (size_t i = 0; i < 3; i++) CHECK_OK(ss_write(store, data[i], out, NULL));

    host *h = host_new(false);
    strcat(drained, echo(h, NUMBERS, NULL));
    strcat(drained, echo(h, "(0.1 1e22 |1e400|)", NULL));
    host_free(h);

    ss_bridge *bridge = ss_bridge_new();
    ss_tape *tape = ss_bridge_enter(bridge, 1);
    ss_cursor cursor = {0};
    CHECK_OK(ss_tape_read(bridge, tape, TEXT("1@1"), SS_TAPE_ENDED, &cursor, NULL));
    sprintf(drained + strlen(drained), " %jx", (uintmax_t)tape->records[0].value);
    ss_bridge_free(bridge);
    ss_port_free(in), ss_port_free(out), ss_store_free(store);
    CHECK_EQ(settings(), host_settings);
    return drained;
}

int main(void) {
    static const int modes[] = {FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO};
    char wanted[sizeof drained];
    strcpy(wanted, numbers());
    CHECK_CONTAINS(wanted, "(#1A:flor32b(0.1 1e-40 3e38) #1A:flor64b(9007199254740992.0) 5e-324 ");
    CHECK_CONTAINS(wanted, " 1e22)(0.1 1e22 |1e400|) ");
    for (size_t i = 0; i < 3; i++) {
        CHECK_OK(fesetround(modes[i]));
        CHECK_STR(numbers(), wanted);
        fesetenv(FE_DFL_ENV);
    }
    /* Valgrind has neither traps nor flushing to zero. */
    if (under_valgrind()) return 0;
#ifdef __GLIBC__
    feenableexcept(FE_ALL_EXCEPT);
    CHECK_STR(numbers(), wanted);
    fesetenv(FE_DFL_ENV);
#endif
#ifdef __x86_64__
    _mm_setcsr(_mm_getcsr() | 0x8040);
    CHECK_STR(numbers(), wanted);
    fesetenv(FE_DFL_ENV);
#endif
    return 0;
}
