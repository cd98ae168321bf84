/* A host for the tests of ssexp_bridge.h. It has every kind of object, and a collector that moves
 * each live object, and frees the rest, in every callback that may allocate.
 *
 * A value is an index into the table of objects and the number of the collection that put it there,
 * so any use of a stale value fails a check. A host that does not move sets needs_no_roots.
 */
#ifndef BRIDGE_HEAP_H
#define BRIDGE_HEAP_H

#include <stdarg.h>

#include "check.h"
#include "ssexp_bridge.h"

/* ---- Text that grows, and always has a NUL after it ---- */

typedef struct {
    char *bytes;
    size_t len, room;
} buffer;

static inline void add_bytes(buffer *to, const void *bytes, size_t len) {
    if (to->len + len >= to->room) CHECK(to->bytes = realloc(to->bytes, to->room = 2 * (to->len + len) + 1));
    if (len > 0) memcpy(to->bytes + to->len, bytes, len);
    to->bytes[to->len += len] = 0;
}

static inline void add(buffer *to, const char *text) { add_bytes(to, text, strlen(text)); }

static inline void add_format(buffer *to, const char *format, ...) {
    char text[1000];
    va_list arguments;
    va_start(arguments, format);
    CHECK(vsnprintf(text, sizeof text, format, arguments) < (int)sizeof text);
    va_end(arguments);
    add(to, text);
}

static inline void clear(buffer *text) {
    text->len = 0;
    add(text, "");
}

/* A copy with nothing after it, so that valgrind sees a read past its end. */
static inline void *copy_of(const void *bytes, size_t len) {
    void *copy = malloc(len > 0 ? len : 1);
    CHECK(copy);
    return len > 0 ? memcpy(copy, bytes, len) : copy;
}

/* ---- Objects and the collector ---- */

/* No object: what is in a slot or a child that has not been set. */
#define UNSET UINT64_C(7)

typedef struct {
    /* Its pointers are to copies of its own. A foreign object's `bytes` are its name. */
    ss_item item;
    size_t child_count;
    ss_value *children;
    uint64_t serial;
    ss_value moved_to;
} object;

typedef struct host {
    ss_heap heap;
    ss_bridge *bridge;
    object *objects;
    size_t count, room;
    uint64_t epoch, serials;
    /* A collection comes in every so many callbacks. It is 1 unless the data are large. */
    long period;

    /* The roots: the bridge's, the running callback's, and a stack of the test's own. */
    ss_value *slots, arguments[2], stack[8192];
    size_t slot_count, height;

    long made[SS_HOST_LIST + 1], described[SS_HOST_LIST + 1], printed, callbacks;
    /* `make` and `describe` refuse this kind. */
    int32_t lacks;
    /* The callback with this number runs `interrupt` first, and fails if that does. */
    long interrupt_at;
    ss_status (*interrupt)(struct host *);

    /* What `written` gave last, and whether it takes that in pieces. */
    buffer text;
    bool streams;
} host;

static inline object *at(host *h, ss_value value) {
    CHECK_EQ(value >> 32, h->epoch);
    CHECK((uint32_t)value < h->count);
    return &h->objects[(uint32_t)value];
}

static inline void push(host *h, ss_value value) {
    CHECK(h->height < sizeof h->stack / sizeof *h->stack);
    h->stack[h->height++] = value;
}

static inline ss_value pop(host *h) { return h->stack[--h->height]; }

static inline ss_value top(host *h) { return h->stack[h->height - 1]; }

static inline void free_objects(host *h) {
    for (size_t i = 0; i < h->count; i++) {
        const object *o = &h->objects[i];
        if (o->moved_to) continue;
        free((void *)o->item.bytes);
        free((void *)o->item.limbs);
        free((void *)o->item.dimensions);
        free(o->children);
    }
    free(h->objects);
}

static inline void forward(host *h, object *to, size_t *count, ss_value *values, size_t len) {
    for (size_t i = 0; i < len; i++) {
        if (values[i] == UNSET) continue;
        object *o = at(h, values[i]);
        if (!o->moved_to) {
            to[*count] = *o;
            o->moved_to = (h->epoch + 1) << 32 | (*count)++;
        }
        values[i] = o->moved_to;
    }
}

static inline void collect(host *h) {
    if (h->heap.needs_no_roots) return;
    object *to = malloc((h->count + 1) * sizeof *to);
    size_t count = 0;
    CHECK(to);
    forward(h, to, &count, h->stack, h->height);
    forward(h, to, &count, h->slots, h->slot_count);
    /* The bridge promises that a callback's arguments are in its slots too. */
    for (int i = 0; i < 2; i++) CHECK(h->arguments[i] == UNSET || at(h, h->arguments[i])->moved_to);
    forward(h, to, &count, h->arguments, 2);
    for (size_t i = 0; i < count; i++) forward(h, to, &count, to[i].children, to[i].child_count);
    free_objects(h);
    h->objects = to;
    h->room = h->count + 1;
    h->count = count;
    h->epoch++;
}

/* Starts each callback that may allocate. Its two values come back in `arguments`. */
static inline ss_status enter(host *h, ss_value first, ss_value second) {
    ss_status status = SS_OK;
    h->arguments[0] = first;
    h->arguments[1] = second;
    if (++h->callbacks % h->period == 0) collect(h);
    if (h->callbacks == h->interrupt_at) {
        push(h, h->arguments[0]);
        push(h, h->arguments[1]);
        status = h->interrupt(h);
        h->arguments[1] = pop(h);
        h->arguments[0] = pop(h);
    }
    return status;
}

#define TRY(call)                           \
    do {                                    \
        const ss_status tried = (call);     \
        if (tried != SS_OK) return tried;   \
    } while (0)

/* A new object whose children are unset. It does not collect. */
static inline ss_value allocate(host *h, const ss_item *item, size_t child_count) {
    object o = {*item, child_count, NULL, ++h->serials, 0};
    if (item->bytes) o.item.bytes = copy_of(item->bytes, item->len);
    if (item->limbs) o.item.limbs = copy_of(item->limbs, item->count * sizeof(uint64_t));
    if (item->dimensions) o.item.dimensions = copy_of(item->dimensions, item->rank * sizeof(uint64_t));
    if (child_count > 0) CHECK(o.children = malloc(child_count * sizeof(ss_value)));
    for (size_t i = 0; i < child_count; i++) o.children[i] = UNSET;
    if (h->count == h->room) CHECK(h->objects = realloc(h->objects, (h->room = 2 * h->room + 8) * sizeof o));
    h->objects[h->count] = o;
    h->made[item->kind]++;
    return h->epoch << 32 | h->count++;
}

/* A new object whose children are the top `count` values of the stack, which it pops. */
static inline ss_value gather(host *h, int32_t kind, const char *name, size_t count) {
    const ss_item item = {.kind = kind, .bytes = name, .len = name ? strlen(name) : 0, .count = count};
    const ss_value value = allocate(h, &item, count);
    while (count-- > 0) at(h, value)->children[count] = pop(h);
    return value;
}

/* Pushes a new string, symbol, keyword or bytevector. */
static inline void push_bytes(host *h, int32_t kind, const char *bytes, size_t len) {
    const ss_item item = {.kind = kind, .bytes = bytes, .len = len};
    push(h, allocate(h, &item, 0));
}

/* ---- The callbacks ---- */

static inline ss_status host_make(void *context, const ss_item *item, ss_value *out) {
    host *h = context;
    const int32_t kind = item->kind;
    const bool has_parts = kind == SS_KIND_RATIO || kind == SS_KIND_COMPLEX;
    size_t child_count = has_parts ? 2 : kind == SS_KIND_BOX ? 1 : 0;
    const bool has_list = kind == SS_KIND_EXTENSION || kind == SS_KIND_FOREIGN;
    TRY(enter(h, has_parts || has_list ? item->parts[0] : UNSET, has_parts ? item->parts[1] : UNSET));
    if (kind == h->lacks) return SS_ERROR_WRONG_KIND;
    CHECK(kind != SS_KIND_PAIR);
    if (kind >= SS_KIND_SYMBOL && kind <= SS_KIND_STRING) {
        CHECK(item->bytes[item->len] == 0);
        for (size_t i = 0; item->ascii && !h->heap.byte_strings && i < item->len; i++)
            CHECK((unsigned char)item->bytes[i] < 128);
    }
    if (kind == SS_KIND_ARRAY) CHECK((uintptr_t)item->bytes % 16 == 0);
    if (kind == SS_KIND_VECTOR || kind == SS_HOST_LIST || has_list ||
        (kind == SS_KIND_ARRAY && item->element == SS_ELEMENT_ANY))
        child_count = item->count;
    *out = allocate(h, item, child_count);
    if (has_parts) memcpy(at(h, *out)->children, h->arguments, sizeof h->arguments);
    if (has_list) {
        size_t given = 0;
        const object *list = at(h, h->arguments[0]);
        for (; list->item.kind == SS_KIND_PAIR; list = at(h, list->children[1])) {
            CHECK(given < child_count);
            at(h, *out)->children[given++] = list->children[0];
        }
        /* An indexed list. The empty list has no children. */
        for (size_t i = 0; i < list->child_count; i++) {
            CHECK(given < child_count);
            at(h, *out)->children[given++] = list->children[i];
        }
        CHECK(given == child_count || (given <= 1 && kind == SS_KIND_EXTENSION));
    }
    return SS_OK;
}

static inline ss_status host_cons(void *context, ss_value car, ss_value cdr, ss_value *out) {
    host *h = context;
    TRY(enter(h, car, cdr));
    push(h, h->arguments[0]);
    push(h, h->arguments[1]);
    *out = gather(h, SS_KIND_PAIR, NULL, 2);
    return SS_OK;
}

static inline ss_status host_set_child(void *context, int32_t kind, ss_value parent, size_t index,
                                       ss_value child) {
    host *h = context;
    TRY(enter(h, parent, child));
    object *o = at(h, h->arguments[0]);
    CHECK(o->item.kind == kind && index < o->child_count);
    o->children[index] = h->arguments[1];
    return SS_OK;
}

static inline int32_t host_kind(void *context, ss_value value) {
    const int32_t kind = at(context, value)->item.kind;
    return kind == SS_HOST_BIGNUM ? SS_KIND_INTEGER : kind;
}

static inline ss_status host_describe(void *context, ss_value value, ss_item *item) {
    host *h = context;
    CHECK_EQ(item->kind, host_kind(h, value));
    CHECK(item->kind != SS_KIND_NIL && item->kind != SS_KIND_PAIR);
    CHECK(item->kind != SS_KIND_FOREIGN || h->heap.foreign_fields);
    TRY(enter(h, value, UNSET));
    *item = at(h, h->arguments[0])->item;
    h->described[item->kind]++;
    return item->kind == h->lacks ? SS_ERROR_UNWRITABLE : SS_OK;
}

static inline ss_status host_child(void *context, int32_t kind, ss_value parent, size_t index,
                                   ss_value *out) {
    host *h = context;
    TRY(enter(h, parent, UNSET));
    const object *o = at(h, h->arguments[0]);
    CHECK(o->item.kind == kind && index < o->child_count && o->children[index] != UNSET);
    *out = o->children[index];
    return SS_OK;
}

/* A foreign object is {name child ...}. */
static inline ss_status host_print(void *context, ss_value value, ss_printing *printing) {
    host *h = context;
    TRY(enter(h, value, UNSET));
    h->printed++;
    push(h, h->arguments[0]);
    if (at(h, top(h))->item.readable) ss_printing_set_readable(printing);
    ss_printing_text(printing, TEXT("{"));
    ss_printing_text(printing, at(h, top(h))->item.bytes, at(h, top(h))->item.len);
    for (size_t i = 0; i < at(h, top(h))->child_count; i++) {
        ss_printing_text(printing, TEXT(" "));
        ss_printing_child(printing, at(h, top(h))->children[i]);
    }
    pop(h);
    /* A failure of any of those fails this too. */
    return ss_printing_text(printing, TEXT("}"));
}

static inline uint64_t host_identity(void *context, ss_value value) { return at(context, value)->serial; }

static inline void grow_slots(host *h, size_t count) {
    if (count > h->slot_count) CHECK(h->slots = realloc(h->slots, count * sizeof(ss_value)));
    while (h->slot_count < count) h->slots[h->slot_count++] = UNSET;
}

static inline ss_status host_reserve(void *context, size_t count) {
    TRY(enter(context, UNSET, UNSET));
    grow_slots(context, count);
    return SS_OK;
}

static inline void host_save(void *context, size_t slot, ss_value value) {
    host *h = context;
    CHECK(slot < h->slot_count && (value == UNSET || at(h, value)));
    h->slots[slot] = value;
}

static inline ss_value host_load(void *context, size_t slot) {
    host *h = context;
    CHECK(slot < h->slot_count);
    return h->slots[slot];
}

static inline host *host_new(bool moves) {
    host *h = calloc(1, sizeof *h);
    CHECK(h && (h->bridge = ss_bridge_new()));
    h->heap = (ss_heap){.make = host_make, .cons = host_cons, .set_child = host_set_child,
                        .kind = host_kind, .describe = host_describe, .child = host_child,
                        .print = host_print, .needs_no_roots = !moves};
    if (moves) {
        h->heap.identity = host_identity;
        h->heap.reserve = host_reserve;
        h->heap.save = host_save;
        h->heap.load = host_load;
        grow_slots(h, SS_HOST_SLOTS);
    }
    h->epoch = 1;
    h->period = 1;
    return h;
}

static inline void host_free(host *h) {
    ss_bridge_free(h->bridge);
    free_objects(h);
    free(h->slots);
    free(h->text.bytes);
    free(h);
}

/* Runs a test on a new host that does not move, and then on one that does. */
static inline void on_both_hosts(void (*test)(host *)) {
    for (int moves = 0; moves < 2; moves++) {
        host *h = host_new(moves);
        test(h);
        host_free(h);
    }
}

/* ---- Reading and writing ---- */

static inline const ss_diagnostic *error_of(host *h) { return ss_bridge_error(h->bridge); }

/* A message is for a Scheme programmer, who has not heard of how the bridge works. */
static inline const char *message_of(host *h) {
    const char *message = ss_diagnostic_message(error_of(h));
    if (strstr(message, "record") || strstr(message, "tape") || strstr(message, "store"))
        CHECK_STR(message, "free of jargon");
    return message;
}

/* Between calls, the slots hold nothing but names and the empty list. */
static inline void check_slots_are_clean(host *h) {
    for (size_t slot = 0; slot < h->slot_count; slot++) {
        if (h->slots[slot] == UNSET) continue;
        const int32_t kind = host_kind(h, h->slots[slot]);
        if (kind != SS_KIND_SYMBOL && kind != SS_KIND_KEYWORD) CHECK_EQ(kind, SS_KIND_NIL);
    }
}

/* Pushes the next datum, if there is one. This and the next are the only copies of the inline code. */
static __attribute__((noinline, unused)) ss_status read_from(host *h, ss_input *in,
                                                             const ss_options *options) {
    ss_value value = UNSET;
    const ss_status status = ss_bridge_read(h->bridge, &h->heap, h, in, options, &value);
    if (status == SS_OK) push(h, value);
    else CHECK_EQ(value, 0);
    if (status < 0) CHECK(ss_diagnostic_status(error_of(h)) == status && *message_of(h));
    return status;
}

/* Writes the top datum. */
static __attribute__((noinline, unused)) ss_status write_to(host *h, ss_output *out,
                                                            const ss_options *options) {
    const ss_status status = ss_bridge_write(h->bridge, &h->heap, h, top(h), out, options);
    if (status != SS_OK) CHECK(ss_diagnostic_status(error_of(h)) == status && *message_of(h));
    return status;
}

static inline ss_status read_text(host *h, const char *text, const ss_options *options) {
    ss_input in;
    ss_input_from_buffer(&in, text, strlen(text));
    return read_from(h, &in, options);
}

static inline ss_status put_text(ss_output *out, const char *text, size_t len) {
    host *h = out->port;
    CHECK(text[len] == 0);
    TRY(enter(h, UNSET, UNSET));
    if (!out->streams) clear(&h->text);
    add_bytes(&h->text, text, len);
    return SS_OK;
}

/* Writes the top datum to the host's `text`. */
static inline ss_status write_text(host *h, const ss_options *options) {
    ss_output out = {.put = put_text, .port = h, .streams = h->streams};
    clear(&h->text);
    return write_to(h, &out, options);
}

/* Pops a datum, and gives its text, or else the message that says why it has none. */
static inline const char *written(host *h, const ss_options *options) {
    const ss_status status = write_text(h, options);
    pop(h);
    return status == SS_OK ? h->text.bytes : message_of(h);
}

/* The `fill` of a port whose text has run out for now. */
static inline ss_status wait_for_more(ss_input *in) {
    (void)in;
    return SS_NEED_INPUT;
}

/* Reads on from such a port, for which `text` has arrived. */
static inline ss_status type_in(host *h, ss_input *in, const char *text) {
    in->at = text;
    in->end = text + strlen(text);
    in->fill = wait_for_more;
    return read_from(h, in, NULL);
}

/* The first datum of `text` as it is written back, or else the message of the failure. */
static inline const char *echo(host *h, const char *text, const ss_options *options) {
    return read_text(h, text, options) == SS_OK ? written(h, options) : message_of(h);
}

#endif
