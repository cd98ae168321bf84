/* A panic is caught, leaves nothing of its datum, and prints nothing.
 *
 * No proper call is known to cause one. So this spoils the text of a symbol, which the store lends to be
 * read and trusts to be UTF-8. */
#define _POSIX_C_SOURCE 200809L
#include <fcntl.h>
#include <unistd.h>

#include "data.h"

int main(void) {
    ss_store *store = ss_store_new();
    ss_port *port = ss_open_output_string();
    const ss_node list = datum(store, "(first |a name that is long, and is kept apart from the short ones|)");
    const char *name, *text;
    CHECK_OK(ss_node_text(store, ss_car(store, ss_cdr(store, list)), &name, NULL));
    CHECK_OK(ss_write_char(port, '<'));

    const int errors = dup(STDERR_FILENO), printed = open("printed", O_RDWR | O_CREAT, 0600);
    dup2(printed, STDERR_FILENO);
    *(char *)name = '\xff';
    const ss_status status = ss_write(store, list, port, NULL);
    *(char *)name = 'a';
    dup2(errors, STDERR_FILENO);

    CHECK_EQ(status, SS_ERROR_INTERNAL);
    /* Only the libraries that make builds are silent: the others may share a Rust program's hook. */
    CHECK_EQ(lseek(printed, 0, SEEK_END) == 0, getenv("SSEXP_LIBRARY_DIR") != NULL);
    CHECK_OK(ss_write(store, list, port, NULL));
    CHECK_OK(ss_get_output_string(port, &text, NULL));
    CHECK_STR(text, "<(first |a name that is long, and is kept apart from the short ones|)");
    ss_port_free(port), ss_store_free(store);
    return 0;
}
