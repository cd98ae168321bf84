/* copy FROM TO: reads each datum of a file into a host's objects, and writes those to another file,
 * both in Guile's dialect. The input comes a few bytes at a time, so that most tokens are split.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ssexp_bridge.h"

/* An object of any kind. It owns its children's array and what its item points to. */
typedef struct object {
    ss_item item;
    ss_value *children;
    struct object *older;
} object;

#define OBJECT(value) ((object *)(uintptr_t)(value))

static object *newest;

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) abort();
    return memory;
}

static void *duplicate(const void *from, size_t count, size_t size) {
    return from ? memcpy(allocate(count, size), from, count * size) : NULL;
}

static ss_status make(void *context, const ss_item *item, ss_value *out) {
    object *made = allocate(1, sizeof *made);
    (void)context;
    made->item = *item;
    made->item.bytes = duplicate(item->bytes, item->len, 1);
    made->item.limbs = duplicate(item->limbs, item->count, sizeof *item->limbs);
    made->item.dimensions = duplicate(item->dimensions, item->rank, sizeof *item->dimensions);
    made->children = allocate(item->count + 2, sizeof *made->children);
    memcpy(made->children, item->parts, sizeof item->parts);
    made->older = newest;
    newest = made;
    *out = (uintptr_t)made;
    return SS_OK;
}

static ss_status cons(void *context, ss_value car, ss_value cdr, ss_value *out) {
    const ss_item pair = {.kind = SS_KIND_PAIR, .parts = {car, cdr}};
    return make(context, &pair, out);
}

static ss_status set_child(void *context, int32_t kind, ss_value parent, size_t index, ss_value child) {
    (void)context, (void)kind;
    OBJECT(parent)->children[index] = child;
    return SS_OK;
}

static int32_t kind(void *context, ss_value value) {
    (void)context;
    return OBJECT(value)->item.kind == SS_HOST_BIGNUM ? SS_KIND_INTEGER : OBJECT(value)->item.kind;
}

static ss_status describe(void *context, ss_value value, ss_item *item) {
    (void)context;
    *item = OBJECT(value)->item;
    return SS_OK;
}

static ss_status child(void *context, int32_t kind, ss_value parent, size_t index, ss_value *out) {
    (void)context, (void)kind;
    *out = OBJECT(parent)->children[index];
    return SS_OK;
}

static const ss_heap heap = {.make = make, .cons = cons, .set_child = set_child,
                             .kind = kind, .describe = describe, .child = child,
                             .needs_no_roots = true};

static void free_objects(void) {
    while (newest) {
        object *older = newest->older;
        free((void *)newest->item.bytes);
        free((void *)newest->item.limbs);
        free((void *)newest->item.dimensions);
        free(newest->children);
        free(newest);
        newest = older;
    }
}

/* Gives 1 byte, then 2, and so on up to the size of the buffer, and then starts again. */
static ss_status fill(ss_input *in) {
    static char buffer[23];
    static size_t calls;
    const size_t len = fread(buffer, 1, calls++ % sizeof buffer + 1, in->port);
    in->at = buffer;
    in->end = buffer + len;
    return len > 0 ? SS_OK : ferror(in->port) ? SS_ERROR_IO : SS_EOF;
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    FILE *from = fopen(argv[1], "rb"), *to = fopen(argv[2], "wb");
    ss_bridge *bridge = ss_bridge_new();
    ss_options *options = ss_options_new();
    if (!from || !to || !bridge || ss_options_set_dialect(options, "guile") != SS_OK) return 2;

    ss_output out = {.put = ss_put_stdio, .port = to};
    ss_input in;
    ss_input_from_buffer(&in, NULL, 0);
    in.fill = fill;
    in.port = from;

    ss_status status;
    ss_value datum;
    while ((status = ss_bridge_read(bridge, &heap, NULL, &in, options, &datum)) == SS_OK &&
           (status = ss_bridge_write(bridge, &heap, NULL, datum, &out, options)) == SS_OK)
        putc('\n', to);
    if (status != SS_EOF) {
        const ss_diagnostic *error = ss_bridge_error(bridge);
        fprintf(stderr, "line %lu: %s\n", (unsigned long)ss_diagnostic_line(error),
                ss_diagnostic_message(error));
    }

    ss_options_free(options);
    ss_bridge_free(bridge);
    free_objects();
    fclose(from);
    return fclose(to) != 0 || status != SS_EOF;
}
