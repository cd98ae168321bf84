/* A program that only reads and writes: it copies data from its input to its output. */
#include <ssexp.h>

int main(void) {
    ss_store *store = ss_store_new();
    ss_port *in = ss_open_input_stdio(stdin), *out = ss_open_output_stdio(stdout);
    ss_node datum;
    ss_status status;
    while ((status = ss_read(store, in, NULL, &datum)) == SS_OK &&
           (status = ss_write(store, datum, out, NULL)) == SS_OK)
        putchar('\n');
    ss_port_free(out), ss_port_free(in), ss_store_free(store);
    return status != SS_EOF;
}
