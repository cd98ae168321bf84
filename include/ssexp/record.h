/* ssexp/record.h: adding records to the tape of a write. It is a private part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

/* No step of the walk makes more records than this. */
enum { ss_step_records_ = 4 };

/* The table of written names starts at the first size, and grows with its misses up to the second. */
enum { ss_fewest_symbols_ = 1 << 8, ss_most_symbols_ = 1 << 15 };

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
