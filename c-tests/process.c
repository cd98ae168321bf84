/* The host's process: cancelled threads, a sandbox, and unruly callbacks. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <ssexp.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "check.h"

static int ends[2];

static ptrdiff_t fill(void *context, char *buffer, size_t len) {
    return (void)context, read(ends[0], buffer, len);
}

static ptrdiff_t drain(void *context, const char *bytes, size_t len) {
    return (void)context, write(ends[1], bytes, len);
}

/* It is cancelled from the start, so each call that the library makes would act on that. */
static void *use_each_port(void *done) {
    FILE *in = fdopen(dup(ends[0]), "r"), *out = fdopen(dup(ends[1]), "w");
    pthread_cancel(pthread_self());
    ss_store *store = ss_store_new();
    ss_port *ports[][2] = {{ss_open_output_fd(ends[1]), ss_open_input_fd(ends[0])},
                           {ss_open_output_stdio(out), ss_open_input_stdio(in)},
                           {ss_open_output_callback(drain, NULL), ss_open_input_callback(fill, NULL)},
                           {ss_open_output_file("file"), ss_open_input_file("file")}};
    for (size_t kind = 0; kind < 4; kind++) {
        ss_node node;
        *(int *)done += ss_write_string(ports[kind][0], TEXT("()")) == SS_OK &&
                        ss_port_close(ports[kind][0]) == SS_OK &&
                        ss_read(store, ports[kind][1], NULL, &node) == SS_OK && node == ss_node_nil();
        ss_port_free(ports[kind][0]), ss_port_free(ports[kind][1]);
    }
    ss_store_free(store);
    int state;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
    fclose(in), fclose(out);
    pthread_setcancelstate(state, &state);
    pthread_testcancel();
    return NULL;
}

static void cancellation_waits_until_a_call_has_returned(void) {
    pthread_t thread;
    void *result;
    int done = 0;
    CHECK_OK(pipe(ends));
    CHECK_OK(pthread_create(&thread, NULL, use_each_port, &done));
    CHECK_OK(pthread_join(thread, &result));
    CHECK(done == 4 && result == PTHREAD_CANCELED);
}

/* Frees the options that are in use, and leaves others where they may have been. */
static void replace_options(ss_options **options) {
    ss_options_free(*options);
    *options = ss_options_new();
    CHECK_OK(ss_options_set_dialect(*options, "r5rs"));
}

static ptrdiff_t fill_and_replace(void *options, char *buffer, size_t len) {
    replace_options(options);
    return snprintf(buffer, len, "(Form |a b| c)");
}

static ptrdiff_t drain_and_replace(void *options, const char *bytes, size_t len) {
    replace_options(options);
    CHECK(memchr(bytes, '|', len) != NULL || len < 20);
    return (ptrdiff_t)len;
}

static void a_callback_may_free_the_options(void) {
    ss_store *store = ss_store_new();
    ss_options *options = ss_options_new();
    ss_port *in = ss_open_input_callback(fill_and_replace, &options);
    ss_port *out = ss_open_output_callback(drain_and_replace, &options);
    ss_node node;
    const char *text;
    CHECK_OK(ss_read(store, in, options, &node));
    CHECK_OK(ss_write_to_string(store, node, NULL, &text, NULL));
    CHECK_STR(text, "(Form |a b| c)");
    CHECK_OK(ss_options_set_dialect(options, "default") || ss_options_set_indent(options, TEXT("Form"), 1));
    node = ss_node_new_vector(store, 30000, ss_car(store, ss_cdr(store, node)));
    CHECK_OK(ss_write(store, node, out, options));
    ss_port_free(in), ss_port_free(out), ss_options_free(options), ss_store_free(store);
}

/* From here on getrandom fails, as it may in a sandbox. */
static void without_getrandom_no_descriptor_is_kept(void) {
    struct sock_filter steps[] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
                                  BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_getrandom, 0, 1),
                                  BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
                                  BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
    struct sock_fprog filter = {4, steps};
    if (under_valgrind() || prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) != 0) {
        fputs("skipped: getrandom cannot be denied here\n", stderr);
        return;
    }
    const int first_free = dup(0);
    ss_node node;
    close(first_free);
    ss_store *store = ss_store_new();
    CHECK_OK(ss_read_from_string(store, TEXT("(a b a)"), NULL, &node));
    CHECK_EQ(fcntl(first_free, F_GETFD), -1);
    ss_store_free(store);
}

int main(void) {
    /* It comes before any store is made, since the first might choose for all. */
    without_getrandom_no_descriptor_is_kept();
    /* To cancel a thread, the C library loads another, and keeps memory that valgrind would report. */
    if (!under_valgrind()) cancellation_waits_until_a_call_has_returned();
    a_callback_may_free_the_options();
    return 0;
}
