/* ssexp/write.h: the walk from a host's objects to a tape. It is a private part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * In general the walk numbers each object in a table, and gives a reference when it meets one again;
 * the library then knows the graph. But most data are trees, which need no table. So the walk first
 * takes the datum for one, and starts again with the table if it finds reason to doubt that.
 */

/* How a walk watches for an object that it has met. */
enum {
    /* Where only cycles matter: it remembers one container, and chooses another after four times as many
     * records. A walk that goes round a cycle must meet one again, as in Brent's method. */
    ss_by_sample_,
    /* Where all sharing matters: each object marks a byte that its identity hashes to. That misses
     * nothing, and now and then takes one object for another. */
    ss_by_marks_,
    ss_by_table_
};

/* What a walk returns in order to start again with the table. */
enum { ss_needs_table_ = 100 };

/* A walk by sample gives up at this many bytes of records or of data, in case it is repeating parts. */
enum { ss_most_for_tree_ = 64 << 20 };

enum { ss_mark_count_ = 1 << 15, ss_first_sample_ = 64, ss_first_entry_bits_ = 5 };

/* No step of the walk makes more records than this. */
enum { ss_step_records_ = 4 };

/* The table of written names starts at the first size, and grows with its misses up to the second. */
enum { ss_fewest_symbols_ = 1 << 8, ss_most_symbols_ = 1 << 15 };

/* The `kind` of the parent that stands below all others, and of a list after its dot. */
enum { ss_no_parent_ = -1, ss_dotted_list_ = 0 };

/* Where the next record goes. At `limit` there must be more room, or a new sample. */
typedef struct {
    ss_record *next, *limit;
} ss_pen_;

struct ss_printing {
    ss_call_ call_;
    const ss_heap *heap_;
    ss_pen_ pen_;
    /* The index of the foreign object's record, and the status if a call for it has failed. */
    size_t foreign_;
    ss_status failure_;
};

/* ---- Identities -------------------------------------------------------------------------------- */

ss_inline_ uint64_t ss_identity_(ss_call_ c, const ss_heap *heap, ss_value value) {
    return heap->identity ? heap->identity(c.state->context, value) : value;
}

/* The entry that has `key`, or the empty one for it. */
ss_inline_ ss_page_entry_ *ss_find_page_(ss_page_entry_ *entries, unsigned bits, uint64_t key) {
    const uint64_t golden = UINT64_C(0x9e3779b97f4a7c15), mixed = key * golden;
    size_t at = (size_t)((mixed ^ mixed >> 32) * golden >> (64 - bits));
    while (entries[at].page != 0 && entries[at].key != key) at = (at + 1) & (((size_t)1 << bits) - 1);
    return &entries[at];
}

/* Each walk starts with a small table, so that clearing it costs no more than the datum does. */
ss_outline_ ss_status ss_grow_pages_(ss_call_ c) {
    ss_state_ *s = c.state;
    const unsigned bits = s->entries ? s->entry_bits + 1 : (unsigned)ss_first_entry_bits_;
    const size_t size = (size_t)1 << bits;
    ss_page_entry_ *entries;
    size_t at;
    if (!(s->pages = (ss_page_ *)ss_block_(c, ss_block_pages_, size / 2, sizeof(ss_page_))) ||
        !(entries =
              (ss_page_entry_ *)ss_block_(c, ss_block_entries_ + bits % 2, size, sizeof *entries)))
        return SS_ERROR_NO_MEMORY;
    memset(entries, 0, size * sizeof *entries);
    for (at = 0; s->entries && at < size / 2; at++)
        if (s->entries[at].page != 0)
            *ss_find_page_(entries, bits, s->entries[at].key) = s->entries[at];
    s->entries = entries;
    s->entry_bits = bits;
    return SS_OK;
}

/* The number of an object plus 1, or an error. If it has none, it gets the next, and this gives 0. */
static inline int64_t ss_number_object_(ss_call_ c, uint64_t id, bool has_identity) {
    const uint64_t key = id & ~UINT64_C(0xf0);
    ss_state_ *s = c.state;
    uint32_t *place;
    if (s->numbered == UINT32_MAX)
        return ss_fail_(c, SS_ERROR_LIMIT, "the datum has too many objects", NULL);
    if (!has_identity) return s->numbered++, 0;
    if (s->recent.key != key || s->recent.page == 0) {
        ss_page_entry_ *entry;
        if (s->page_count >> (s->entry_bits - 1) != 0) ss_check_(ss_grow_pages_(c));
        if ((entry = ss_find_page_(s->entries, s->entry_bits, key))->page == 0) {
            memset(&s->pages[s->page_count], 0, sizeof(ss_page_));
            entry->key = key;
            entry->page = ++s->page_count;
        }
        s->recent.key = key;
        s->recent.page = entry->page;
    }
    place = &s->pages[s->recent.page - 1].numbers[id >> 4 & 15];
    if (*place != 0) return *place;
    *place = (uint32_t)++s->numbered;
    return 0;
}

/* Notes a string or a container. `*number` gets its number plus 1 if the table has it, and else 0. */
ss_inline_ ss_status ss_meet_(ss_call_ c, const ss_heap *heap, int watch, ss_value value,
                              int64_t *number) {
    const uint64_t id = ss_identity_(c, heap, value);
    const bool has_identity = !heap->identity || id != SS_NO_IDENTITY;
    *number = 0;
    if (watch == ss_by_sample_)
        return ss_unlikely_(id == c.state->sample) ? (ss_status)ss_needs_table_ : SS_OK;
    if (watch == ss_by_marks_) {
        /* Neighbours in the heap have neighbouring marks, be their identities addresses or indices. */
        uint8_t *mark = &c.state->marks[(id >> 3 ^ id << 12) % ss_mark_count_];
        if (ss_unlikely_(*mark == c.state->mark) && has_identity) return ss_needs_table_;
        *mark = c.state->mark;
        return SS_OK;
    }
    *number = ss_number_object_(c, id, has_identity);
    return *number < 0 ? (ss_status)*number : SS_OK;
}

/* Forgets the objects that have been met. */
ss_inline_ ss_status ss_start_watch_(ss_call_ c, int watch) {
    ss_state_ *s = c.state;
    s->sample = SS_NO_IDENTITY;
    /* Each walk has a mark of its own, until they run out. */
    if (watch == ss_by_marks_ && ss_unlikely_(s->mark++ % 255 == 0)) {
        if (!(s->marks = (uint8_t *)ss_block_(c, ss_block_marks_, ss_mark_count_, 1)))
            return s->mark = 0, SS_ERROR_NO_MEMORY;
        memset(s->marks, 0, ss_mark_count_);
        s->mark = 1;
    }
    if (watch != ss_by_table_) return SS_OK;
    s->entries = NULL;
    s->recent.page = s->numbered = s->page_count = 0;
    return ss_grow_pages_(c);
}

/* ---- Records ----------------------------------------------------------------------------------- */

/* A pen at `count` records whose limit is at four times that many, or sooner; or NULLs after a failure. */
ss_outline_ ss_pen_ ss_move_limit_(ss_call_ c, size_t count) {
    ss_state_ *s = c.state;
    const size_t wanted = 4 * count + ss_first_sample_;
    size_t size = (size_t)(s->records_end - s->records);
    ss_pen_ pen = {NULL, NULL};
    if (size < 2 * count + ss_first_sample_) {
        ss_record *records = (ss_record *)ss_block_(
            c, ss_block_records_, size = 2 * count + ss_first_sample_, sizeof *records);
        if (!records) return pen;
        s->records = records;
        s->records_end = records + size;
    }
    pen.next = s->records + count;
    pen.limit = s->records + (wanted < size ? wanted : size);
    return pen;
}

/* Makes room for the records of one step of the walk. */
ss_inline_ ss_status ss_make_room_(ss_call_ c, ss_pen_ *pen) {
    if (ss_unlikely_(pen->next >= pen->limit - ss_step_records_)) {
        *pen = ss_move_limit_(c, (size_t)(pen->next - c.state->records));
        if (!pen->next) return SS_ERROR_NO_MEMORY;
    }
    return SS_OK;
}

ss_inline_ void ss_record_(ss_pen_ *pen, int kind, int flags, uint32_t count, int64_t value) {
    ss_record *record = pen->next++;
    record->kind = (uint16_t)kind;
    record->flags = (uint16_t)flags;
    record->count = count;
    record->value = value;
}

/* Copies a short text without a call, and touches nothing past its end. */
ss_inline_ void ss_copy_(char *to, const char *from, size_t len) {
    if (len > 16) {
        memcpy(to, from, len);
    } else if (len >= 8) {
        memcpy(to, from, 8), memcpy(to + len - 8, from + len - 8, 8);
    } else if (len >= 4) {
        memcpy(to, from, 4), memcpy(to + len - 4, from + len - 4, 4);
    } else if (len > 0) {
        to[0] = from[0], to[len / 2] = from[len / 2], to[len - 1] = from[len - 1];
    }
}

ss_outline_ ss_status ss_grow_data_(ss_call_ c, size_t more) {
    const size_t len = c.state->data_len,
                 most = (more | len) > SIZE_MAX / 4 ? SIZE_MAX : 2 * len + more + 1024;
    void *data = ss_block_(c, ss_block_data_, most, 1);
    if (!data) return SS_ERROR_NO_MEMORY;
    c.state->data = (char *)data;
    c.state->most_data = most;
    return SS_OK;
}

/* Adds `len` bytes to the data, and a NUL that the next will overwrite. The library reads text in
 * blocks, so more than one is left free after them. */
static inline ss_status ss_append_(ss_call_ c, const void *bytes, size_t len) {
    ss_state_ *s = c.state;
    if (len > UINT32_MAX) return ss_fail_(c, SS_ERROR_LIMIT, "an object is too long", NULL);
    if (len > 0 && !bytes)
        return ss_fail_(c, SS_ERROR_ARGUMENT, "the host gave a length and no bytes", NULL);
    if (s->most_data - s->data_len < 64 || s->most_data - s->data_len - 64 < len)
        ss_check_(ss_grow_data_(c, len));
    if (bytes) ss_copy_(s->data + s->data_len, (const char *)bytes, len);
    s->data[s->data_len += len] = 0;
    return SS_OK;
}

/* A record for `count` items of `size` bytes, which go into the data with a NUL after them. */
ss_inline_ ss_status ss_record_data_(ss_call_ c, ss_pen_ *pen, int kind, int flags, const void *bytes,
                                     size_t count, size_t size) {
    ss_record_(pen, kind, flags, (uint32_t)count, (int64_t)c.state->data_len);
    ss_check_(ss_append_(c, bytes, count > SIZE_MAX / size ? SIZE_MAX : count * size));
    c.state->data_len++;
    return SS_OK;
}

/* The records of an array. `*children` gets how many data are to follow. */
ss_inline_ ss_status ss_record_array_(ss_call_ c, ss_pen_ *pen, const ss_item *item, int flags,
                                      size_t *children) {
    const uint64_t too_many = (uint64_t)UINT32_MAX + 1;
    uint64_t count = 1;
    size_t axis;
    for (axis = 0; item->dimensions && axis < item->rank; axis++) {
        const uint64_t length = item->dimensions[axis];
        count = length > 0 && count > too_many / length ? too_many : count * length;
    }
    if (count >= too_many) return ss_after_(c, SS_ERROR_LIMIT, "an object is too long", NULL);
    ss_record_(pen, SS_RECORD_ARRAY, flags, (uint32_t)count, item->element);
    ss_check_(
        ss_record_data_(c, pen, SS_RECORD_PART, 0, item->dimensions, item->rank * sizeof(uint64_t), 1));
    if (item->element != SS_ELEMENT_ANY)
        return ss_record_data_(c, pen, SS_RECORD_PART, 0, item->bytes, item->len, 1);
    *children = (size_t)count;
    return SS_OK;
}

/* ---- Names --------------------------------------------------------------------------------------
 *
 * A symbol that has been written is in the slot that its value hashes to, until another takes that.
 * The collector keeps the slot up to date, so a symbol that has moved may be missed, but no other is
 * ever taken for it. */

ss_inline_ size_t ss_symbol_place_(ss_call_ c, ss_value symbol) {
    return (size_t)(symbol * UINT64_C(0x9e3779b97f4a7c15) >> 40) & c.state->symbol_mask;
}

/* Forgets the written names, and makes room for `size` of them. */
ss_outline_ ss_status ss_reset_symbols_(ss_call_ c, const ss_heap *heap, size_t size) {
    void *symbols;
    ss_check_(ss_reserve_area_(c, heap, ss_area_written_, size));
    if (!(symbols = ss_block_(c, ss_block_symbols_, size, sizeof(uint32_t)))) return SS_ERROR_NO_MEMORY;
    c.state->symbols = (uint32_t *)memset(symbols, 0, size * sizeof(uint32_t));
    c.state->symbol_mask = size - 1;
    c.state->symbol_misses = 0;
    return SS_OK;
}

/* The number of a symbol or a keyword that is not remembered, or an error. */
static inline int32_t ss_number_name_(ss_call_ c, const ss_heap *heap, int32_t kind, ss_value symbol) {
    const size_t hand = ss_fixed_slot_(c, heap, ss_slot_hand_), size = c.state->symbol_mask + 1;
    ss_item item = ss_item_of_(kind);
    int32_t number;
    size_t place;
    ss_set_(c, heap, hand, symbol);
    if (++c.state->symbol_misses > size / 4 && size < ss_most_symbols_)
        ss_check_(ss_reset_symbols_(c, heap, 2 * size));
    ss_check_(ss_after_(c, heap->describe(c.state->context, ss_get_(c, heap, hand), &item),
                        "the host cannot describe an object", NULL));
    if ((number = ss_tape_name(c.state->bridge, c.state->tape, kind, item.bytes, item.len)) < 0)
        return number;
    symbol = ss_get_(c, heap, hand);
    place = ss_symbol_place_(c, symbol);
    ss_set_(c, heap, c.state->areas[ss_area_written_] + place, symbol);
    c.state->symbols[place] = (uint32_t)number + 1;
    return number;
}

/* ---- Foreign objects ----------------------------------------------------------------------------
 *
 * The record of one is followed by a part for each piece of its text. The last part grows as text is
 * added, and a child starts another. The children wait in the kept area, which also keeps one that was
 * made just to be printed from passing its identity on. */

static inline ss_status ss_printing_status_(ss_printing *printing) {
    if (!printing) return SS_ERROR_ARGUMENT;
    if (printing->failure_ == SS_OK) printing->failure_ = ss_after_(printing->call_, SS_OK, "", NULL);
    return printing->failure_;
}

static inline ss_status ss_printing_text(ss_printing *printing, const char *text, size_t len) {
    ss_record *part;
    ss_check_(ss_printing_status_(printing));
    part = printing->pen_.next - 1;
    if (len > UINT32_MAX - part->count)
        return printing->failure_ =
                   ss_fail_(printing->call_, SS_ERROR_LIMIT, "an object is too long", NULL);
    part->count += (uint32_t)len;
    return printing->failure_ = ss_append_(printing->call_, text, len);
}

static inline ss_status ss_printing_child(ss_printing *printing, ss_value child) {
    const ss_heap *heap;
    ss_call_ c;
    ss_check_(ss_printing_status_(printing));
    c = printing->call_;
    heap = printing->heap_;
    ss_set_(c, heap, ss_fixed_slot_(c, heap, ss_slot_hand_), child);
    ss_check_(printing->failure_ = ss_reserve_area_(c, heap, ss_area_kept_, c.state->kept + 1));
    ss_check_(printing->failure_ = ss_make_room_(c, &printing->pen_));
    ss_set_(c, heap, c.state->areas[ss_area_kept_] + c.state->kept++,
            ss_get_(c, heap, ss_fixed_slot_(c, heap, ss_slot_hand_)));
    if (c.state->kept_used < c.state->kept) c.state->kept_used = c.state->kept;
    c.state->records[printing->foreign_].count++;
    ss_record_(&printing->pen_, SS_RECORD_PART, 0, 0, (int64_t)c.state->data_len);
    return SS_OK;
}

static inline void ss_printing_set_readable(ss_printing *printing) {
    if (ss_printing_status_(printing) == SS_OK)
        printing->call_.state->records[printing->foreign_].flags |= SS_FLAG_READABLE;
}

ss_inline_ ss_status ss_record_foreign_(ss_call_ c, const ss_heap *heap, ss_pen_ *pen, ss_value value) {
    ss_status status = SS_ERROR_UNWRITABLE;
    ss_printing printing;
    printing.foreign_ = (size_t)(pen->next - c.state->records);
    ss_record_(pen, SS_RECORD_FOREIGN, SS_FLAG_KEEP, 0, 0);
    ss_record_(pen, SS_RECORD_PART, 0, 0, (int64_t)c.state->data_len);
    printing.call_ = c;
    printing.heap_ = heap;
    printing.pen_ = *pen;
    printing.failure_ = SS_OK;
    if (heap->print) status = heap->print(c.state->context, value, &printing);
    *pen = printing.pen_;
    ss_check_(printing.failure_);
    return ss_after_(c, status, "the host cannot print an object", NULL);
}

/* ---- The walk ---------------------------------------------------------------------------------- */

/* Makes room for more parents, and gives where the one at `depth` now is; or NULL after a failure. */
ss_outline_ ss_parent_ *ss_grow_parents_(ss_call_ c, const ss_heap *heap, size_t depth) {
    const size_t most = 2 * depth + 32;
    ss_parent_ *parents;
    if (!heap->needs_no_roots && ss_reserve_area_(c, heap, ss_area_stack_, most) != SS_OK) return NULL;
    if (!(parents = (ss_parent_ *)ss_block_(c, ss_block_parents_, most, sizeof *parents))) return NULL;
    parents[0].kind = ss_no_parent_;
    c.state->parents = parents;
    c.state->parents_end = parents + most - 2;
    return parents + depth;
}

/* Makes `value` the object of `parent`, which may be the one after the innermost. */
ss_inline_ void ss_hold_(ss_call_ c, const ss_heap *heap, ss_parent_ *parent, ss_value value) {
    const size_t depth = (size_t)(parent - c.state->parents);
    if (heap->needs_no_roots) {
        parent->value = value;
        return;
    }
    heap->save(c.state->context, c.state->areas[ss_area_stack_] + depth, value);
    if (c.state->stack_used <= depth) c.state->stack_used = depth + 1;
}

ss_inline_ ss_value ss_held_(ss_call_ c, const ss_heap *heap, const ss_parent_ *parent) {
    if (heap->needs_no_roots) return parent->value;
    return heap->load(c.state->context,
                      c.state->areas[ss_area_stack_] + (size_t)(parent - c.state->parents));
}

/* Makes the parent after the innermost, which holds its object, the innermost. There is always room for
 * one more, so that a value can be held before the host allocates. */
ss_inline_ ss_status ss_descend_(ss_call_ c, const ss_heap *heap, ss_parent_ **parent, int32_t kind) {
    (++*parent)->kind = kind;
    if (ss_unlikely_(*parent >= c.state->parents_end) &&
        !(*parent = ss_grow_parents_(c, heap, (size_t)(*parent - c.state->parents))))
        return ss_error_(ss_diagnostic_status(ss_bridge_error(c.state->bridge)));
    return SS_OK;
}

/* Makes the innermost container the sample. The records so far end at `next`. */
ss_outline_ ss_status ss_take_sample_(ss_call_ c, const ss_heap *heap, const ss_parent_ *parent,
                                      const ss_record *next) {
    while (parent->kind == SS_KIND_RATIO || parent->kind == SS_KIND_COMPLEX) parent--;
    if (parent->kind != ss_no_parent_)
        c.state->sample = ss_identity_(c, heap, ss_held_(c, heap, parent));
    return (size_t)(next - c.state->records) > ss_most_for_tree_ / sizeof *next
               ? (ss_status)ss_needs_table_
               : SS_OK;
}

ss_inline_ ss_status ss_child_(ss_call_ c, const ss_heap *heap, int32_t kind, ss_value parent,
                               size_t index, ss_value *out) {
    ss_value child = 0;
    ss_check_(ss_after_(c, heap->child(c.state->context, kind, parent, index, &child),
                        "the host cannot give a part of an object", NULL));
    *out = child;
    return SS_OK;
}

ss_inline_ ss_status ss_describe_(ss_call_ c, const ss_heap *heap, ss_value value, ss_item *item) {
    return ss_after_(c, heap->describe(c.state->context, value, item),
                     "the host cannot describe an object", NULL);
}

ss_inline_ ss_status ss_record_name_(ss_call_ c, const ss_heap *heap, ss_pen_ *pen, int32_t kind,
                                     ss_value value) {
    const size_t place = ss_symbol_place_(c, value);
    int64_t number = (int64_t)c.state->symbols[place] - 1;
    if (ss_unlikely_(number < 0 ||
                     ss_get_(c, heap, c.state->areas[ss_area_written_] + place) != value) &&
        (number = ss_number_name_(c, heap, kind, value)) < 0)
        return (ss_status)number;
    ss_record_(pen, SS_RECORD_NAME, 0, 0, number);
    return SS_OK;
}

ss_inline_ ss_status ss_record_integer_(ss_call_ c, const ss_heap *heap, ss_pen_ *pen, ss_value value) {
    ss_item item = ss_item_of_(SS_KIND_INTEGER);
    ss_check_(ss_describe_(c, heap, value, &item));
    if (ss_unlikely_(item.kind == SS_HOST_BIGNUM))
        return ss_record_data_(c, pen, SS_RECORD_BIGNUM, item.negative ? SS_FLAG_NEGATIVE : 0,
                               item.limbs, item.count, sizeof(uint64_t));
    ss_record_(pen, SS_RECORD_INTEGER, 0, 0, item.integer);
    return SS_OK;
}

/* The records of any kind that has no function of its own. `*children` gets how many data follow. */
ss_inline_ ss_status ss_record_other_(ss_call_ c, const ss_heap *heap, ss_pen_ *pen, int32_t kind,
                                      ss_value value, int flags, size_t *children) {
    ss_item item = ss_item_of_(kind);
    if (kind < SS_KIND_NIL || kind > SS_KIND_CONSTANT)
        return ss_after_(c, kind < 0 ? kind : SS_ERROR_ARGUMENT,
                         "the host cannot tell what an object is", NULL);
    if (kind != SS_KIND_NIL && kind != SS_KIND_BOX && kind != SS_KIND_RATIO && kind != SS_KIND_COMPLEX)
        ss_check_(ss_describe_(c, heap, value, &item));
    switch (kind) {
    case SS_KIND_STRING:
    case SS_KIND_BYTEVECTOR:
        return ss_record_data_(c, pen, kind, flags, item.bytes, item.len, 1);
    case SS_KIND_ARRAY:
        return ss_record_array_(c, pen, &item, flags, children);
    case SS_KIND_VECTOR:
        if (item.count > UINT32_MAX) return ss_after_(c, SS_ERROR_LIMIT, "an object is too long", NULL);
        ss_record_(pen, SS_RECORD_VECTOR, flags, (uint32_t)(*children = item.count), 0);
        return SS_OK;
    case SS_KIND_BOX:
    case SS_KIND_RATIO:
    case SS_KIND_COMPLEX:
        *children = kind == SS_KIND_BOX ? 1 : 2;
        ss_record_(pen, kind, kind == SS_KIND_BOX ? flags : 0, 0, 0);
        return SS_OK;
    case SS_KIND_FLONUM:
        memcpy(&item.integer, &item.flonum, sizeof item.integer);
        /* fall through */
    default:
        ss_record_(pen, kind, 0, 0, item.integer);
        return SS_OK;
    }
}

/* Makes the records of the datum in the root's slot, and gives their `count`. */
ss_inline_ ss_status ss_walk_heap_(ss_call_ c, const ss_heap *heap, int watch, size_t *count) {
    const int flags = watch == ss_by_table_ ? SS_FLAG_KEEP : 0;
    ss_value value = ss_get_(c, heap, ss_fixed_slot_(c, heap, ss_slot_root_));
    ss_parent_ *parent = c.state->parents;
    ss_pen_ pen;
    pen.next = c.state->records;
    pen.limit = pen.next + ss_first_sample_;
    c.state->data_len = c.state->kept = 0;
    for (;;) {
        int32_t kind = heap->kind(c.state->context, value);
        int64_t number = 0;
        if (ss_unlikely_(pen.next >= pen.limit - ss_step_records_)) {
            if (watch == ss_by_sample_) ss_check_(ss_take_sample_(c, heap, parent, pen.next));
            ss_check_(ss_make_room_(c, &pen));
        }
        if (kind == SS_KIND_SYMBOL || kind == SS_KIND_KEYWORD) {
            ss_check_(ss_record_name_(c, heap, &pen, kind, value));
        } else if (kind == SS_KIND_PAIR) {
            ss_check_(ss_meet_(c, heap, watch, value, &number));
            if (number == 0) {
                ss_record_(&pen, SS_RECORD_OPEN, flags, 0, 0);
                ss_hold_(c, heap, parent + 1, value);
                ss_check_(ss_descend_(c, heap, &parent, SS_KIND_PAIR));
                ss_check_(ss_child_(c, heap, SS_KIND_PAIR, ss_held_(c, heap, parent), 0, &value));
                continue;
            }
            ss_record_(&pen, SS_RECORD_REFERENCE, 0, 0, number - 1);
        } else if (kind == SS_KIND_INTEGER) {
            if (!heap->needs_no_roots) ss_hold_(c, heap, parent + 1, value);
            ss_check_(ss_record_integer_(c, heap, &pen, value));
        } else {
            size_t first = 0, end = 0;
            /* A printer may do anything, so it must not run twice. */
            if (watch != ss_by_table_ &&
                (kind == SS_KIND_FOREIGN || c.state->data_len > ss_most_for_tree_))
                return ss_needs_table_;
            if (kind >= SS_KIND_STRING && kind != SS_KIND_CONSTANT)
                ss_check_(ss_meet_(c, heap, watch, value, &number));
            ss_hold_(c, heap, parent + 1, value);
            if (number != 0) {
                ss_record_(&pen, SS_RECORD_REFERENCE, 0, 0, number - 1);
            } else if (kind == SS_KIND_FOREIGN) {
                first = c.state->kept;
                ss_check_(ss_record_foreign_(c, heap, &pen, value));
                end = c.state->kept;
            } else {
                ss_check_(ss_record_other_(c, heap, &pen, kind, value, flags, &end));
            }
            if (end > first || (kind == SS_KIND_VECTOR && number == 0)) {
                ss_check_(ss_descend_(c, heap, &parent, kind));
                parent->index = first;
                parent->end = end;
            }
        }

        /* Finds the next datum, and closes the parents that have none. */
        for (;; parent--) {
            if (parent->kind == SS_KIND_PAIR) {
                ss_check_(ss_child_(c, heap, SS_KIND_PAIR, ss_held_(c, heap, parent), 1, &value));
                if ((kind = heap->kind(c.state->context, value)) == SS_KIND_PAIR) {
                    ss_check_(ss_meet_(c, heap, watch, value, &number));
                    if (number == 0) {
                        ss_hold_(c, heap, parent, value);
                        ss_check_(ss_child_(c, heap, SS_KIND_PAIR, value, 0, &value));
                        break;
                    }
                }
                if (kind != SS_KIND_NIL) {
                    parent->kind = ss_dotted_list_;
                    ss_record_(&pen, SS_RECORD_DOT, 0, 0, 0);
                    break;
                }
            } else if (parent->kind == ss_no_parent_) {
                *count = (size_t)(pen.next - c.state->records);
                return SS_OK;
            } else if (parent->kind != ss_dotted_list_) {
                if (parent->index < parent->end) {
                    if (parent->kind == SS_KIND_FOREIGN)
                        value = ss_get_(c, heap, c.state->areas[ss_area_kept_] + parent->index++);
                    else
                        ss_check_(ss_child_(c, heap, parent->kind, ss_held_(c, heap, parent),
                                            parent->index++, &value));
                    break;
                }
                if (parent->kind != SS_KIND_VECTOR) continue;
            }
            ss_record_(&pen, SS_RECORD_CLOSE, 0, 0, 0);
            if (ss_unlikely_(pen.next >= c.state->records_end - ss_step_records_))
                ss_check_(ss_make_room_(c, &pen));
        }
    }
}

/* For a tape that is new, or has forgotten its names. */
ss_outline_ ss_status ss_prepare_to_write_(ss_call_ c, const ss_heap *heap) {
    if ((!c.state->parents && !ss_grow_parents_(c, heap, 0)) || !ss_move_limit_(c, 0).next)
        return ss_diagnostic_status(ss_bridge_error(c.state->bridge));
    ss_check_(ss_reset_symbols_(c, heap, ss_fewest_symbols_));
    c.state->tape->forgot_names = 0;
    return SS_OK;
}

ss_inline_ ss_status ss_write_datum_(ss_call_ c, const ss_heap *heap, ss_value value, ss_output *out,
                                     const ss_options *options) {
    const bool may_share = heap->kind(c.state->context, value) > SS_KIND_STRING;
    int watch =
        may_share && ss_options_get_labels(options) == SS_LABELS_ALL ? ss_by_marks_ : ss_by_sample_;
    size_t count = 0, len;
    ss_status status;
    ss_set_(c, heap, ss_fixed_slot_(c, heap, ss_slot_root_), value);
    if (ss_unlikely_(c.state->tape->forgot_names)) ss_check_(ss_prepare_to_write_(c, heap));
    do {
        ss_check_(ss_start_watch_(c, watch));
        status = ss_walk_heap_(c, heap, watch, &count);
        watch = ss_by_table_;
    } while (status == ss_needs_table_);
    ss_check_(status);
    ss_check_(ss_tape_write(c.state->bridge, c.state->tape, c.state->records, count, c.state->data,
                            c.state->most_data, options));
    len = c.state->tape->data_len;
    if (len <= (size_t)(out->end - out->at)) {
        ss_copy_(out->at, (const char *)c.state->tape->data, len);
        if (len > 0) out->at += len;
        return SS_OK;
    }
    if (!out->put) return ss_after_(c, SS_ERROR_RANGE, "the text does not fit in the buffer", NULL);
    return ss_after_(c, out->put(out, (const char *)c.state->tape->data, len),
                     "cannot write to the port", NULL);
}

ss_inline_ ss_status ss_bridge_write(ss_bridge *bridge, const ss_heap *heap, void *context,
                                     ss_value value, ss_output *out, const ss_options *options) {
    ss_status status;
    ss_call_ c;
    ss_check_(ss_check_heap_(bridge, heap, heap && heap->kind && heap->describe && heap->child && out));
    ss_check_(ss_enter_(&c, bridge, heap, context, ss_nesting_(c)));
    status = ss_write_datum_(c, heap, value, out, options);
    ss_leave_(c, heap);
    return status;
}
