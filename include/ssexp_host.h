/* ssexp_host.h: copying a graph between a store and an interpreter's own objects.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Superseded by ssexp_bridge.h, which is several times as fast. Programs that use this keep working.
 *
 *     static const ss_host host = {
 *         .make = make, .set_child = set_child, .describe = describe, .child = child};
 *
 *     if (ss_read(store, in, NULL, &node) == SS_OK)                    // text -> store -> host
 *         status = ss_to_host(store, node, &host, context, NULL, &value);
 *     node = ss_from_host(store, &host, context, value);               // host -> store -> text
 *     status = ss_write(store, node, out, NULL);
 *     ss_store_reset(store);
 *
 * The two drivers keep sharing and cycles, and do not recurse. They are compiled into your program,
 * as C99 or C++11, on top of ss_export and ss_import. The rules of ssexp.h hold here, and these too.
 *
 * Escapes. A callback may leave by longjmp or by a C++ exception. Only the driver's frames are in
 * between, and its memory belongs to the store, so nothing leaks and the store is fit for any use.
 *
 * Nesting. A callback may call the library, even to reset the store. But a driver or ss_export
 * needs another store, as when a record's printer calls write; on the same one it makes the outer
 * driver fail with SS_ERROR_ARGUMENT. The handler of a # syntax is no callback: it runs between two
 * calls of ss_read, and uses their store.
 *
 * Collectors. Each object is attached to its parent before the next is made, so the outermost one
 * keeps the rest alive; it, and the parts of a number, are on the C stack. That is enough for a host
 * that scans that stack, or does not collect during a callback. Any other, such as one that moves
 * objects, gives the driver slots: see ss_host. The driver then holds no value over a callback that
 * may allocate. A callback protects its own arguments, as the host's other functions do.
 */

#ifndef SSEXP_HOST_H
#define SSEXP_HOST_H

#include <string.h>

#include "ssexp.h"

/**
 * The byte that stands for a child in the text of a foreign object. UTF-8 never has it.
 *
 * Here an item has no extensions. That of a foreign object has `id`, as ss_foreign_id gives it, and `readable`.
 * `make` gets its `count` of children, and `describe` gives its text, such as "#<cell \377>", in `bytes`.
 */
#define SS_HOST_CHILD 0377

/**
 * The host's callbacks. Each gets the `context` that the driver was given, and may allocate unless
 * it says otherwise. Those of a driver that is never called may be NULL.
 *
 * Name the members that you set, or start from `= {}` in C++: later versions may add optional ones
 * at the end. The library itself never sees the table, so that breaks no compiled program.
 */
typedef struct {
    /**
     * For ss_to_host. Makes an object and returns SS_OK, or else an SS_ERROR_ status, which ends the
     * driver: SS_ERROR_WRONG_KIND for a kind that the host lacks. A container may hold anything for
     * now, since each child will be set once. It is asked for each symbol and keyword once a datum.
     * What the item points to lives until the callback returns.
     */
    ss_status (*make)(void *context, const ss_item *item, ss_value *out);

    /**
     * For ss_to_host. Stores a child, which may not have been filled yet, in a container of this
     * `kind`. `span` is where the child stood. It is NULL unless the driver's options have spans on
     * and the place is known; a cdr has one only after a dot.
     */
    void (*set_child)(void *context, int32_t kind, ss_value parent, size_t index, ss_value child,
                      const ss_span *span);

    /**
     * For ss_from_host. Fills in an item, which is all zero, and returns SS_OK or an SS_ERROR_
     * status. What the item points to must live until the next callback. An object with an identity
     * is described once, however often it is reached.
     */
    ss_status (*describe)(void *context, ss_value value, ss_item *item);

    /** For ss_from_host. A child of a value that was described as this `kind`. */
    ss_value (*child)(void *context, int32_t kind, ss_value parent, size_t index);

    /**
     * Optional, for ss_from_host. A number that is the same only for objects that are eq?, or 0 for
     * one that has no identity. With NULL it is the value itself, even if that is 0. It must not
     * change, or pass to another object, until the driver returns; so a host that moves objects needs
     * this only if `describe` or `child` may allocate. Only strings, containers, symbols and keywords
     * need one, the last two just for speed.
     */
    uint64_t (*identity)(void *context, ss_value value);

    /**
     * Optional, all three or none. Slots are the elements of a vector that is a root for the host's
     * collector, and has at least SS_HOST_SLOTS of them. `reserve` grows it to at least `count`,
     * keeps its contents, and returns SS_OK or an SS_ERROR_ status. `save` and `load` must not
     * allocate or call the library. A nested driver needs a vector of its own. Once the driver is
     * done, the host may clear the slots.
     */
    ss_status (*reserve)(void *context, size_t count);
    void (*save)(void *context, size_t slot, ss_value value);
    ss_value (*load)(void *context, size_t slot);
} ss_host;

/**
 * Makes the host's own copy of the datum at `node`. Of the options, only spans matter. The store
 * gets any error, and what was made before it is left to the host's collector.
 */
static inline ss_status ss_to_host(ss_store *store, ss_node node, const ss_host *host, void *context,
                                   const ss_options *options, ss_value *out);

/** Copies the host's graph at `value` into the store, in one walk. A failure adds nothing to it. */
static inline ss_node ss_from_host(ss_store *store, const ss_host *host, void *context,
                                   ss_value value);

/* ==== The drivers. Names that end in _ are private, and may change. =========================== */

/* The store's scratch blocks. The identity table moves between two as it grows. */
enum { ss_frames_, ss_slots_, ss_records_, ss_data_, ss_lines_, ss_table_ };

/* The first slots. Those of the open containers follow, and then those of the kept objects. */
enum { ss_root_, ss_nil_, ss_parts_, ss_fixed_ = ss_parts_ + 2 };

/* An open container, which has `left` children to go. */
typedef struct {
    size_t index, left;
    int32_t kind;
    bool dotted;
} ss_frame_;

/* The identity table has a line of numbers for each 256 bytes of heap that the walk has met, so
 * that neighbours, such as the pairs of a list, cost one probe and share a line of the cache. An
 * entry finds a line, counted from 1, by the bits that its ids have in common. */
typedef struct {
    uint64_t key, line;
} ss_entry_;

/* Each object's number plus 1, or 0. */
typedef struct {
    uint32_t numbers[16];
} ss_line_;

/* The host's table is not in here but is passed along, so that a compiler can see that it is
 * constant, and inline the callbacks. */
typedef struct {
    ss_store *store;
    void *context;
    const uint64_t *turn;
    uint64_t own_turn;
    /* Without the host's slots. The first few stay where a conservative collector sees them. */
    volatile ss_value fixed[ss_fixed_];
    ss_value *slots;
    ss_frame_ *frames;
    size_t depth, most_depth, kept;
    /* Compilers copy this several times faster than they clear an item. */
    ss_item blank;
    /* For ss_to_host. */
    const ss_record *next;
    const char *bytes;
    bool has_nil;
    /* For ss_from_host. */
    ss_record *records;
    char *data;
    ss_entry_ *table, recent;
    ss_line_ *lines;
    size_t line_count;
    size_t count, most_count, len, most_len;
    unsigned table_bits;
} ss_driver_;

#define ss_try_(call)                               \
    do {                                            \
        ss_status ss_status_ = (call);              \
        if (ss_status_ != SS_OK) return ss_status_; \
    } while (0)

static inline ss_status ss_begin_(ss_driver_ *d, ss_store *store, const ss_host *host, void *context,
                                  bool complete) {
    memset((void *)d, 0, sizeof *d);
    if (!complete || !host->save != !host->load || !host->save != !host->reserve)
        return ss_driver_fail(store, SS_ERROR_ARGUMENT,
                              "the host or a callback that is needed is NULL");
    d->store = store;
    d->context = context;
    ss_try_(ss_driver_begin(store, &d->turn));
    d->own_turn = *d->turn;
    return SS_OK;
}

/* Follows each callback, before any scratch memory is touched. */
static inline ss_status ss_returned_(ss_driver_ *d, ss_status status, const char *message) {
    if (*d->turn != d->own_turn)
        return ss_driver_fail(d->store, SS_ERROR_ARGUMENT,
                              "a callback ran a driver or ss_export on the same store");
    return status == SS_OK ? SS_OK : ss_driver_fail(d->store, status, message);
}

static inline ss_status ss_memory_(ss_driver_ *d, size_t block, size_t count, size_t size,
                                   void **out) {
    return ss_driver_memory(d->store, block, count > SIZE_MAX / size ? SIZE_MAX : count * size, out);
}

/* Makes room for `depth` open containers and `kept` objects. */
static inline ss_status ss_reserve_(ss_driver_ *d, const ss_host *host, size_t depth, size_t kept) {
    size_t slots = ss_fixed_ + depth + kept;
    void *memory;
    ss_try_(ss_memory_(d, ss_frames_, depth, sizeof(ss_frame_), &memory));
    d->frames = (ss_frame_ *)memory;
    d->most_depth = depth;
    if (host->reserve) {
        ss_status status = slots > SS_HOST_SLOTS ? host->reserve(d->context, slots) : SS_OK;
        return ss_returned_(d, status, "the host has no room for more slots");
    }
    ss_try_(ss_memory_(d, ss_slots_, slots, sizeof(ss_value), &memory));
    d->slots = (ss_value *)memory;
    return SS_OK;
}

static inline void ss_save_(ss_driver_ *d, const ss_host *host, size_t slot, ss_value value) {
    if (host->save) host->save(d->context, slot, value);
    else if (slot < ss_fixed_) d->fixed[slot] = value;
    else d->slots[slot] = value;
}

static inline ss_value ss_load_(ss_driver_ *d, const ss_host *host, size_t slot) {
    if (host->load) return host->load(d->context, slot);
    return slot < ss_fixed_ ? d->fixed[slot] : d->slots[slot];
}

static inline void ss_open_(ss_driver_ *d, const ss_host *host, int32_t kind, size_t left,
                            bool dotted, ss_value value) {
    ss_frame_ *frame = &d->frames[d->depth];
    frame->index = 0;
    frame->left = left;
    frame->kind = kind;
    frame->dotted = dotted;
    ss_save_(d, host, ss_fixed_ + d->depth++, value);
}

/* ---- From the store to the host -------------------------------------------------------------- */

static inline ss_status ss_refused_(ss_driver_ *d, ss_status status, int32_t kind) {
    static const char *const names[] = {
        "integer",  "empty list",     "boolean", "character", "integer",  "ratio",
        "flonum",   "complex number", "symbol",  "keyword",   "string",   "pair",
        "vector",   "bytevector",     "array",   "box",       "constant", "foreign object"};
    char message[64] = "the host cannot make this ";
    return ss_returned_(d, status, strcat(message, names[kind == SS_HOST_BIGNUM ? 0 : kind]));
}

static inline ss_status ss_make_(ss_driver_ *d, const ss_host *host, const ss_item *item,
                                 ss_value *out) {
    const int32_t kind = item->kind;
    ss_status status = host->make(d->context, item, out);
    return status == SS_OK ? ss_returned_(d, SS_OK, NULL) : ss_refused_(d, status, kind);
}

static inline ss_status ss_make_number_(ss_driver_ *d, const ss_host *host, ss_item *item,
                                        size_t slot);

/* Takes the records of one object without its children. A number may use the slots from `slot`. */
static inline ss_status ss_take_(ss_driver_ *d, const ss_host *host, ss_item *item, size_t slot) {
    const ss_record *record = d->next++;
    *item = d->blank;
    item->kind = record->kind;
    switch (record->kind) {
    case SS_RECORD_NIL: case SS_RECORD_BOX:
        return SS_OK;
    case SS_RECORD_BOOLEAN: case SS_RECORD_CHAR: case SS_RECORD_CONSTANT: case SS_RECORD_INTEGER:
        item->integer = record->value;
        return SS_OK;
    case SS_RECORD_FLONUM:
        memcpy(&item->flonum, &record->value, sizeof item->flonum);
        return SS_OK;
    case SS_RECORD_BIGNUM:
        item->kind = SS_HOST_BIGNUM;
        item->negative = (record->flags & SS_FLAG_NEGATIVE) != 0;
        item->limbs = (const uint64_t *)(const void *)(d->bytes + record->value);
        item->count = record->count;
        return SS_OK;
    case SS_RECORD_RATIO: case SS_RECORD_COMPLEX:
        return ss_make_number_(d, host, item, slot);
    case SS_RECORD_VECTOR:
        item->count = record->count;
        return SS_OK;
    case SS_RECORD_FOREIGN:
        item->id = (uint64_t)record->value;
        item->readable = (record->flags & SS_FLAG_READABLE) != 0;
        item->count = record->count;
        d->next += item->count + 1;
        return SS_OK;
    case SS_RECORD_ARRAY:
        item->element = (int32_t)record->value;
        item->count = record->count;
        record = d->next++;
        item->dimensions = (const uint64_t *)(const void *)(d->bytes + record->value);
        item->rank = record->count / sizeof(uint64_t);
        if (item->element == SS_ELEMENT_ANY) return SS_OK;
        record = d->next++;
        break;
    case SS_RECORD_SYMBOL: case SS_RECORD_KEYWORD: case SS_RECORD_STRING: case SS_RECORD_BYTEVECTOR:
        item->ascii = (record->flags & SS_FLAG_ASCII) != 0;
        break;
    default:
        return ss_driver_fail(d->store, SS_ERROR_WRONG_KIND, "the datum is newer than ssexp_host.h");
    }
    item->bytes = d->bytes + record->value;
    item->len = record->count;
    return SS_OK;
}

/* Makes the parts of a number. It comes back here once at most: for a ratio in a complex number. */
static inline ss_status ss_make_number_(ss_driver_ *d, const ss_host *host, ss_item *item,
                                        size_t slot) {
    ss_item part;
    ss_try_(ss_take_(d, host, &part, slot));
    ss_try_(ss_make_(d, host, &part, &item->parts[0]));
    ss_save_(d, host, slot, item->parts[0]);
    ss_try_(ss_take_(d, host, &part, slot + 1));
    ss_try_(ss_make_(d, host, &part, &item->parts[1]));
    item->parts[0] = ss_load_(d, host, slot);
    return SS_OK;
}

/* Gives the open list's last pair its cdr: another pair, or the empty list, which ends it. */
static inline ss_status ss_extend_(ss_driver_ *d, const ss_host *host, bool ends) {
    size_t slot = ss_fixed_ + d->depth - 1;
    ss_value cdr = 0, last;
    if (ends && d->has_nil) {
        cdr = ss_load_(d, host, ss_nil_);
    } else {
        ss_item item = d->blank;
        item.kind = ends ? SS_KIND_NIL : SS_KIND_PAIR;
        ss_try_(ss_make_(d, host, &item, &cdr));
        d->has_nil = d->has_nil || ends;
    }
    last = ss_load_(d, host, slot);
    ss_save_(d, host, ends ? (size_t)ss_nil_ : slot, cdr);
    host->set_child(d->context, SS_KIND_PAIR, last, 1, cdr, NULL);
    return ss_returned_(d, SS_OK, NULL);
}

/* Makes the next datum, attaches it to the open container, and opens it if it has children. */
static inline ss_status ss_build_(ss_driver_ *d, const ss_host *host, const ss_span *span) {
    const ss_record record = *d->next;
    const size_t first_kept = ss_fixed_ + d->most_depth;
    const bool dotted = (record.flags & SS_FLAG_DOTTED) != 0;
    size_t children = 0, index = 0;
    int32_t kind = 0;
    ss_value value = 0, parent = 0;

    if (d->depth > 0) {
        ss_frame_ *frame = &d->frames[d->depth - 1];
        kind = frame->kind;
        index = frame->index++;
        frame->left--;
        if (kind == SS_KIND_PAIR) {
            bool is_cdr = frame->left == 0 && frame->dotted;
            if (index > 0 && !is_cdr) ss_try_(ss_extend_(d, host, false));
            if (frame->left == 0 && !is_cdr) ss_try_(ss_extend_(d, host, true));
            index = is_cdr;
        }
    }
    if (record.kind == SS_RECORD_REFERENCE) {
        value = ss_load_(d, host, first_kept + (size_t)record.value);
        d->next++;
    } else if (record.kind == SS_RECORD_LIST) {
        ss_item item = d->blank;
        item.kind = SS_KIND_PAIR;
        ss_try_(ss_make_(d, host, &item, &value));
        children = (size_t)record.count + dotted;
        d->next++;
    } else {
        ss_item item;
        ss_try_(ss_take_(d, host, &item, ss_parts_));
        ss_try_(ss_make_(d, host, &item, &value));
        if (record.kind == SS_RECORD_BOX) children = 1;
        else if (!item.bytes && !item.limbs) children = item.count;
    }
    if (record.flags & SS_FLAG_KEEP) ss_save_(d, host, first_kept + d->kept++, value);
    if (kind == 0) {
        ss_save_(d, host, ss_root_, value);
    } else {
        parent = ss_load_(d, host, ss_fixed_ + d->depth - 1);
        if (d->frames[d->depth - 1].left == 0) d->depth--;
    }
    if (children > 0) ss_open_(d, host, record.kind, children, dotted, value);
    if (kind != 0) host->set_child(d->context, kind, parent, index, value, span);
    return ss_returned_(d, SS_OK, NULL);
}

static inline ss_status ss_to_host(ss_store *store, ss_node node, const ss_host *host, void *context,
                                   const ss_options *options, ss_value *out) {
    const ss_records *flat;
    ss_driver_ d;
    if (!out) return ss_driver_fail(store, SS_ERROR_ARGUMENT, "the pointer for the result is NULL");
    *out = 0;
    ss_try_(ss_export(store, node, options, &flat));
    ss_try_(ss_begin_(&d, store, host, context, host && host->make && host->set_child));
    ss_try_(ss_reserve_(&d, host, flat->depth, flat->kept));
    d.next = flat->records;
    d.bytes = (const char *)flat->data;
    do {
        const ss_span *span = flat->spans ? flat->spans + (d.next - flat->records) : NULL;
        ss_try_(ss_build_(&d, host, span && span->start.line > 0 ? span : NULL));
    } while (d.depth > 0);
    *out = ss_load_(&d, host, ss_root_);
    return SS_OK;
}

/* ---- From the host to the store -------------------------------------------------------------- */

/* The entry that has `key`, or the empty one for it. */
static inline ss_entry_ *ss_probe_(ss_entry_ *table, unsigned bits, uint64_t key) {
    const uint64_t golden = UINT64_C(0x9e3779b97f4a7c15), mixed = key * golden;
    size_t at = (size_t)((mixed ^ mixed >> 32) * golden >> (64 - bits));
    while (table[at].line != 0 && table[at].key != key) at = (at + 1) & (((size_t)1 << bits) - 1);
    return &table[at];
}

/* Each walk starts with a small table, so that clearing it costs no more than the datum does. */
static inline ss_status ss_grow_table_(ss_driver_ *d) {
    unsigned bits = d->table ? d->table_bits + 1 : 5;
    size_t size = (size_t)1 << bits, i;
    void *memory;
    ss_try_(ss_memory_(d, ss_lines_, size / 2, sizeof(ss_line_), &memory));
    d->lines = (ss_line_ *)memory;
    ss_try_(ss_memory_(d, ss_table_ + bits % 2, size, sizeof(ss_entry_), &memory));
    memset(memory, 0, size * sizeof(ss_entry_));
    for (i = 0; d->table && i < size / 2; i++)
        if (d->table[i].line != 0)
            *ss_probe_((ss_entry_ *)memory, bits, d->table[i].key) = d->table[i];
    d->table = (ss_entry_ *)memory;
    d->table_bits = bits;
    return SS_OK;
}

/* The place for the number of `id`, which is good until the next call. */
static inline ss_status ss_number_(ss_driver_ *d, uint64_t id, uint32_t **out) {
    const uint64_t key = id & ~UINT64_C(0xf0);
    if (d->recent.key != key || d->recent.line == 0) {
        ss_entry_ *entry;
        if (d->line_count >> (d->table_bits - 1) != 0) ss_try_(ss_grow_table_(d));
        entry = ss_probe_(d->table, d->table_bits, key);
        if (entry->line == 0) {
            memset(&d->lines[d->line_count], 0, sizeof(ss_line_));
            entry->key = key;
            entry->line = ++d->line_count;
        }
        d->recent = *entry;
    }
    *out = &d->lines[d->recent.line - 1].numbers[id >> 4 & 15];
    return SS_OK;
}

static inline ss_status ss_emit_(ss_driver_ *d, int kind, int flags, uint64_t count, int64_t value) {
    ss_record *record;
    if (count > UINT32_MAX)
        return ss_driver_fail(d->store, SS_ERROR_LIMIT, "an object is too long");
    if (d->count == d->most_count) {
        void *memory;
        d->most_count += d->most_count / 2 + 64;
        ss_try_(ss_memory_(d, ss_records_, d->most_count, sizeof(ss_record), &memory));
        d->records = (ss_record *)memory;
    }
    record = &d->records[d->count++];
    record->kind = (uint16_t)kind;
    record->flags = (uint16_t)flags;
    record->count = (uint32_t)count;
    record->value = value;
    return SS_OK;
}

/* A record for `count` items of `size` bytes, which go into the data. */
static inline ss_status ss_emit_data_(ss_driver_ *d, int kind, int flags, const void *items,
                                      size_t count, size_t size) {
    uint64_t len = (uint64_t)count * size;
    ss_try_(ss_emit_(d, kind, flags, count, (int64_t)d->len));
    if (count == 0) return SS_OK;
    if (!items)
        return ss_driver_fail(d->store, SS_ERROR_ARGUMENT, "an item has a length and no bytes");
    if (len > d->most_len - d->len) {
        uint64_t most = d->len + len + d->len / 2 + 512;
        void *memory;
        d->most_len = most == (size_t)most ? (size_t)most : SIZE_MAX;
        ss_try_(ss_memory_(d, ss_data_, d->most_len, 1, &memory));
        d->data = (char *)memory;
    }
    memcpy(d->data + d->len, items, (size_t)len);
    d->len += (size_t)len;
    return SS_OK;
}

static inline ss_status ss_emit_array_(ss_driver_ *d, const ss_item *item, int flags,
                                       size_t *children) {
    const uint64_t too_many = (uint64_t)UINT32_MAX + 1;
    uint64_t count = 1;
    size_t axis;
    for (axis = 0; item->dimensions && axis < item->rank; axis++) {
        uint64_t length = item->dimensions[axis];
        count = length > 0 && count > too_many / length ? too_many : count * length;
    }
    ss_try_(ss_emit_(d, SS_RECORD_ARRAY, flags, count, item->element));
    ss_try_(ss_emit_data_(d, SS_RECORD_PART, 0, item->dimensions, item->rank * sizeof(uint64_t), 1));
    if (item->element != SS_ELEMENT_ANY)
        return ss_emit_data_(d, SS_RECORD_PART, 0, item->bytes, item->len, 1);
    *children = (size_t)count;
    return SS_OK;
}

static inline ss_status ss_emit_foreign_(ss_driver_ *d, const ss_item *item, int flags,
                                         size_t *children) {
    const char *text = item->bytes, *mark;
    size_t len = item->len, own = d->count;
    flags |= item->readable ? SS_FLAG_READABLE : 0;
    ss_try_(ss_emit_(d, SS_RECORD_FOREIGN, flags, 0, (int64_t)item->id));
    while (text && (mark = (const char *)memchr(text, SS_HOST_CHILD, len)) != NULL) {
        ss_try_(ss_emit_data_(d, SS_RECORD_PART, 0, text, (size_t)(mark - text), 1));
        len -= (size_t)(mark - text) + 1;
        text = mark + 1;
        *children = ++d->records[own].count;
    }
    return ss_emit_data_(d, SS_RECORD_PART, 0, text, len, 1);
}

static inline ss_status ss_emit_item_(ss_driver_ *d, const ss_item *item, int flags,
                                      size_t *children) {
    int64_t bits;
    switch (item->kind) {
    case SS_KIND_NIL: case SS_KIND_BOOLEAN: case SS_KIND_CHAR: case SS_KIND_CONSTANT:
    case SS_KIND_INTEGER:
        return ss_emit_(d, item->kind, flags, 0, item->integer);
    case SS_KIND_FLONUM:
        memcpy(&bits, &item->flonum, sizeof bits);
        return ss_emit_(d, SS_RECORD_FLONUM, flags, 0, bits);
    case SS_HOST_BIGNUM:
        flags |= item->negative ? SS_FLAG_NEGATIVE : 0;
        return ss_emit_data_(d, SS_RECORD_BIGNUM, flags, item->limbs, item->count, sizeof(uint64_t));
    case SS_KIND_SYMBOL: case SS_KIND_KEYWORD: case SS_KIND_STRING: case SS_KIND_BYTEVECTOR:
        return ss_emit_data_(d, item->kind, flags, item->bytes, item->len, 1);
    case SS_KIND_PAIR:
        /* Counting a run first would have the host describe its last cdr twice. */
        *children = 2;
        return ss_emit_(d, SS_RECORD_LIST, flags | SS_FLAG_DOTTED, 1, 0);
    case SS_KIND_RATIO: case SS_KIND_COMPLEX: case SS_KIND_BOX:
        *children = item->kind == SS_KIND_BOX ? 1 : 2;
        return ss_emit_(d, item->kind, flags, 0, 0);
    case SS_KIND_VECTOR:
        *children = item->count;
        return ss_emit_(d, SS_RECORD_VECTOR, flags, item->count, 0);
    case SS_KIND_ARRAY:
        return ss_emit_array_(d, item, flags, children);
    case SS_KIND_FOREIGN:
        return ss_emit_foreign_(d, item, flags, children);
    default:
        return ss_driver_fail(d->store, SS_ERROR_ARGUMENT, "the host described an object of no kind");
    }
}

/* Gives the records of `value`, which is the root or the child of a `parent` kind, and opens it if
 * it has children. */
static inline ss_status ss_visit_(ss_driver_ *d, const ss_host *host, ss_value value,
                                  int32_t parent) {
    uint32_t *number = NULL;
    size_t children = 0;
    ss_item item;
    bool keep;

    ss_save_(d, host, ss_root_, value);
    ss_try_(ss_returned_(d, SS_OK, NULL));
    if (parent != SS_KIND_RATIO && parent != SS_KIND_COMPLEX) {
        const uint64_t id = host->identity ? host->identity(d->context, value) : value;
        ss_try_(ss_returned_(d, SS_OK, NULL));
        if (id != 0 || !host->identity) ss_try_(ss_number_(d, id, &number));
    }
    if (number && *number != 0) return ss_emit_(d, SS_RECORD_REFERENCE, 0, 0, *number - 1);
    item = d->blank;
    ss_try_(ss_returned_(d, host->describe(d->context, ss_load_(d, host, ss_root_), &item),
                         "the host cannot describe an object"));
    keep = number && item.kind >= SS_KIND_SYMBOL && item.kind != SS_KIND_CONSTANT;
    ss_try_(ss_emit_item_(d, &item, keep ? SS_FLAG_KEEP : 0, &children));
    if (keep) {
        if (d->kept == UINT32_MAX)
            return ss_driver_fail(d->store, SS_ERROR_LIMIT, "too many objects");
        *number = (uint32_t)++d->kept;
    }
    if (children > 0) {
        if (d->depth == d->most_depth) ss_try_(ss_reserve_(d, host, 2 * d->depth, 0));
        ss_open_(d, host, item.kind, children, false, ss_load_(d, host, ss_root_));
    }
    return SS_OK;
}

static inline ss_status ss_walk_(ss_driver_ *d, const ss_host *host, ss_value value) {
    int32_t kind = 0;
    ss_try_(ss_reserve_(d, host, SS_HOST_SLOTS - ss_fixed_, 0));
    ss_try_(ss_grow_table_(d));
    /* Addresses stay unique only while their objects live. */
    ss_save_(d, host, ss_parts_, value);
    for (;;) {
        ss_frame_ *frame;
        ss_value parent;
        ss_try_(ss_visit_(d, host, value, kind));
        if (d->depth == 0) return SS_OK;
        frame = &d->frames[d->depth - 1];
        parent = ss_load_(d, host, ss_fixed_ + d->depth - 1);
        kind = frame->kind;
        if (--frame->left == 0) d->depth--;
        value = host->child(d->context, kind, parent, frame->index++);
    }
}

static inline ss_node ss_from_host(ss_store *store, const ss_host *host, void *context,
                                   ss_value value) {
    ss_driver_ d;
    ss_node node;
    if (ss_begin_(&d, store, host, context, host && host->describe && host->child) != SS_OK ||
        ss_walk_(&d, host, value) != SS_OK)
        return SS_NO_NODE;
    node = ss_import(store, d.records, d.count, d.data, d.len);
    if (node == SS_NO_NODE) {
        /* The message names a record, which the host has never seen. */
        const ss_diagnostic *error = ss_store_error(store);
        ss_driver_fail(store, ss_diagnostic_status(error), ss_diagnostic_problem(error));
    }
    return node;
}

#undef ss_try_

#endif /* SSEXP_HOST_H */
