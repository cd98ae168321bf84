/* The least that an interpreter needs: its objects, six callbacks, and a loop that reads each datum
 * from standard input and writes it back.
 *
 *     cc minimal.c -lssexp -o minimal && echo '#0=(a "b" 1 . #0#)' | ./minimal
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ssexp_bridge.h"

/* ---- The interpreter ------------------------------------------------------------------------- */

typedef struct object {
    enum { NIL, BOOLEAN, INTEGER, SYMBOL, STRING, PAIR } type;
    int64_t number;
    struct object *fields[2], *older;
    size_t len;
    char text[];
} object;

/* There is no collector. Each object is on this list until the program ends. */
static object *newest;

static object *new_object(int type, int64_t number, const char *text, size_t len) {
    object *made = calloc(1, sizeof *made + len);
    if (!made) abort();
    made->type = type;
    made->number = number;
    made->len = len;
    if (text) memcpy(made->text, text, len);
    made->older = newest;
    return newest = made;
}

static object *intern(const char *name, size_t len) {
    for (object *old = newest; old; old = old->older)
        if (old->type == SYMBOL && old->len == len && memcmp(old->text, name, len) == 0) return old;
    return new_object(SYMBOL, 0, name, len);
}

/* ---- The adapter ----------------------------------------------------------------------------- */

#define OBJECT(value) ((object *)(uintptr_t)(value))

static ss_status make(void *context, const ss_item *item, ss_value *out) {
    object *made;
    (void)context;
    switch (item->kind) {
    case SS_KIND_NIL: made = new_object(NIL, 0, NULL, 0); break;
    case SS_KIND_BOOLEAN: made = new_object(BOOLEAN, item->integer, NULL, 0); break;
    case SS_KIND_INTEGER: made = new_object(INTEGER, item->integer, NULL, 0); break;
    case SS_KIND_SYMBOL: made = intern(item->bytes, item->len); break;
    case SS_KIND_STRING: made = new_object(STRING, 0, item->bytes, item->len); break;
    default: return SS_ERROR_WRONG_KIND;
    }
    *out = (uintptr_t)made;
    return SS_OK;
}

static ss_status cons(void *context, ss_value car, ss_value cdr, ss_value *out) {
    object *pair = new_object(PAIR, 0, NULL, 0);
    (void)context;
    pair->fields[0] = OBJECT(car);
    pair->fields[1] = OBJECT(cdr);
    *out = (uintptr_t)pair;
    return SS_OK;
}

/* A pair needs this only if it is part of a cycle. */
static ss_status set_child(void *context, int32_t kind, ss_value parent, size_t index, ss_value child) {
    (void)context, (void)kind;
    OBJECT(parent)->fields[index] = OBJECT(child);
    return SS_OK;
}

static int32_t kind(void *context, ss_value value) {
    static const int32_t kinds[] = {
        [NIL] = SS_KIND_NIL,       [BOOLEAN] = SS_KIND_BOOLEAN, [INTEGER] = SS_KIND_INTEGER,
        [SYMBOL] = SS_KIND_SYMBOL, [STRING] = SS_KIND_STRING,   [PAIR] = SS_KIND_PAIR};
    (void)context;
    return kinds[OBJECT(value)->type];
}

static ss_status describe(void *context, ss_value value, ss_item *item) {
    (void)context;
    item->integer = OBJECT(value)->number;
    item->bytes = OBJECT(value)->text;
    item->len = OBJECT(value)->len;
    return SS_OK;
}

static ss_status child(void *context, int32_t kind, ss_value parent, size_t index, ss_value *out) {
    (void)context, (void)kind;
    *out = (uintptr_t)OBJECT(parent)->fields[index];
    return SS_OK;
}

static const ss_heap heap = {.make = make, .cons = cons, .set_child = set_child,
                             .kind = kind, .describe = describe, .child = child,
                             .needs_no_roots = true};

/* ---- read and write -------------------------------------------------------------------------- */

int main(void) {
    ss_bridge *bridge = ss_bridge_new();
    ss_output out = {.put = ss_put_stdio, .port = stdout};
    ss_input in;
    ss_status status;
    if (!bridge) return 1;

    ss_input_from_stdio(&in, stdin);
    in.recovers = true; /* the read after an error skips the rest of the broken datum */
    do {
        ss_value datum;
        status = ss_bridge_read(bridge, &heap, NULL, &in, NULL, &datum);
        if (status == SS_OK) status = ss_bridge_write(bridge, &heap, NULL, datum, &out, NULL);
        if (status == SS_OK) putchar('\n');
        if (status < 0) printf("error: %s\n", ss_diagnostic_problem(ss_bridge_error(bridge)));
    } while (status != SS_EOF && status != SS_ERROR_IO);

    ss_bridge_free(bridge);
    while (newest) {
        object *older = newest->older;
        free(newest);
        newest = older;
    }
    return status != SS_EOF;
}
