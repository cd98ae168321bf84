/* Separate stores and ports work on separate threads at once, with one set of options between them. */
#include <pthread.h>

#include "check.h"
#include "ssexp.h"

enum { THREADS = 8 };

typedef struct {
    pthread_t thread;
    int number;
    ss_store *store;
    ss_node last;
} worker;

static ss_options *options;

static void round_trip(worker *self, ss_store *other, int round) {
    char source[200], wanted[40];
    const char *text;
    bool same;
    ss_node copy;
    ss_port *in = ss_open_input_pushed();
    int len = sprintf(source,
                      "#1=(name-%d-%d \"text\" %d.5 #2A:fixn8b((%d)) "
                      "1234567890123456789012345678901234567890123 . #1#)",
                      self->number, round, round, self->number);

    CHECK_OK(ss_store_reset(self->store));
    CHECK_OK(ss_port_push(in, source, 20));
    CHECK_EQ(ss_read(self->store, in, options, &self->last), SS_NEED_INPUT);
    CHECK_OK(ss_port_push(in, source + 20, (size_t)len - 20));
    CHECK_OK(ss_read(self->store, in, options, &self->last));
    ss_port_free(in);

    copy = ss_copy_from(other, self->store, self->last);
    CHECK_OK(ss_same_graph(other, copy, self->store, self->last, &same));
    CHECK(same);
    CHECK_OK(ss_write_to_string(other, copy, options, &text, NULL));
    CHECK_STR(text, source);

    /* An error is kept by its own handle. */
    len = sprintf(wanted, "#%d#", 1000 * round + self->number);
    CHECK_EQ(ss_read_from_string(other, wanted, (size_t)len, options, &copy), SS_ERROR_SYNTAX);
    CHECK_CONTAINS(ss_diagnostic_message(ss_store_error(other)), wanted);
}

static void *work(void *argument) {
    int round, rounds = is_slow() ? 20 : 1000;
    ss_store *other = ss_store_new();
    for (round = 0; round < rounds; round++) round_trip(argument, other, round);
    ss_store_free(other);
    return NULL;
}

int main(void) {
    worker workers[THREADS];
    int i, j;

    options = ss_options_new();
    CHECK_OK(ss_options_set_spans(options, true));
    for (i = 0; i < THREADS; i++) {
        workers[i].number = i;
        workers[i].store = ss_store_new();
        CHECK_OK(pthread_create(&workers[i].thread, NULL, work, &workers[i]));
    }
    for (i = 0; i < THREADS; i++) CHECK_OK(pthread_join(workers[i].thread, NULL));

    /* A store may move to another thread, and stores that were reset at once are still told apart. */
    for (i = 0; i < THREADS; i++) {
        for (j = 0; j < THREADS; j++)
            CHECK_EQ(ss_node_kind(workers[i].store, workers[j].last),
                     i == j ? SS_KIND_PAIR : SS_ERROR_BAD_NODE);
        ss_store_free(workers[i].store);
    }
    ss_options_free(options);
    return 0;
}
