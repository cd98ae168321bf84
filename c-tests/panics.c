/* A panic that is caught leaves nothing of its datum, and prints nothing.
 *
 * The one known way to cause a panic is to refuse an allocation in the middle of arithmetic on a big
 * integer. So this program has its own malloc, and refuses each allocation of a call in turn. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <ssexp.h>
#include <unistd.h>

#include "check.h"

#define BIG "123456789012345678901234567890123456789012345678901234567890"

void *__libc_malloc(size_t size);

/* The allocation that brings this to 0 is refused. */
static int countdown;

void *malloc(size_t size) { return countdown > 0 && --countdown == 0 ? NULL : __libc_malloc(size); }

static const char *next(ss_store *store, ss_port *port) {
    const char *text;
    ss_node node;
    CHECK_OK(ss_read(store, port, NULL, &node));
    CHECK_OK(ss_write_to_string(store, node, NULL, &text, NULL));
    return text;
}

/* Gives the status of a read in which allocation `nth` is refused. */
static ss_status read_refusing(int nth) {
    ss_store *store = ss_store_new();
    ss_port *port = ss_open_input_pushed();
    ss_node node;
    CHECK_OK(ss_port_push(port, TEXT("(#1=(a) #(b " BIG)));
    CHECK_EQ(ss_read(store, port, NULL, &node), SS_NEED_INPUT);
    CHECK_OK(ss_port_push(port, TEXT(" #1=(c) ")));
    countdown = nth;
    const ss_status status = ss_read(store, port, NULL, &node);
    countdown = 0;
    if (status == SS_ERROR_INTERNAL) {
        CHECK(!ss_port_is_partway(port) && ss_store_memory_used(store) == 0);
        CHECK_STR(next(store, port), "(c)");
    }
    ss_port_free(port), ss_store_free(store);
    return status;
}

static ss_status write_refusing(int nth) {
    ss_store *store = ss_store_new();
    ss_port *port = ss_open_output_string();
    const char *text;
    ss_node node;
    CHECK_OK(ss_read_from_string(store, TEXT("(a " BIG ")"), NULL, &node));
    CHECK_OK(ss_write_char(port, '<'));
    countdown = nth;
    const ss_status status = ss_write(store, node, port, NULL);
    countdown = 0;
    if (status != SS_OK) CHECK_OK(ss_write(store, node, port, NULL));
    CHECK_OK(ss_get_output_string(port, &text, NULL));
    CHECK_STR(text, "<(a " BIG ")");
    ss_port_free(port), ss_store_free(store);
    return status;
}

int main(void) {
    /* Valgrind puts its own malloc in the place of ours. */
    if (under_valgrind()) return 0;
    const int errors = dup(STDERR_FILENO), printed = open("printed", O_RDWR | O_CREAT, 0600);
    /* Only the libraries that make builds are silent: the others may share a Rust program's hook. */
    if (getenv("SSEXP_LIBRARY_DIR")) dup2(printed, STDERR_FILENO);
    int panics[2] = {0, 0};
    for (int nth = 1; nth < 12; nth++) {
        panics[0] += read_refusing(nth) == SS_ERROR_INTERNAL;
        panics[1] += write_refusing(nth) == SS_ERROR_INTERNAL;
    }
    dup2(errors, STDERR_FILENO);
    CHECK(panics[0] > 0 && panics[1] > 0);
    CHECK_EQ(lseek(printed, 0, SEEK_END), 0);
    return 0;
}
