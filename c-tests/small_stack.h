/* Runs a test on a stack that is too small for anything that recurses on data. */
#ifndef SMALL_STACK_H
#define SMALL_STACK_H

#include "check.h"

#ifdef __wasi__

/* There are no threads. The engine's own stack is small, and overflowing it is a trap. */
static void on_small_stack(size_t kibibytes, void *(*test)(void *), void *argument) {
    (void)kibibytes, test(argument);
}

#else

#include <pthread.h>

static void on_small_stack(size_t kibibytes, void *(*test)(void *), void *argument) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK_OK(pthread_attr_init(&attributes));
    CHECK_OK(pthread_attr_setstacksize(&attributes, kibibytes << 10));
    CHECK_OK(pthread_create(&thread, &attributes, test, argument));
    CHECK_OK(pthread_join(thread, NULL));
    CHECK_OK(pthread_attr_destroy(&attributes));
}

#endif
#endif
