/* ssexp/draft.h: filling the tape of a write, handing it to the library, and giving the text to the host. It is
 * a private part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

/* The tape's `next_record` and `record_limit`, which the walk keeps in registers. It lends them to the tape
 * before any call that may add a record, and takes them back after. */
typedef struct {
    ss_record *next, *limit;
} ss_pen_;

ss_inline_ void ss_lend_pen_(ss_call_ c, ss_pen_ pen) { c.state->tape->next_record = pen.next; }

ss_inline_ ss_pen_ ss_take_pen_(ss_call_ c) {
    ss_pen_ pen;
    pen.next = c.state->tape->next_record;
    pen.limit = c.state->tape->record_limit;
    return pen;
}

ss_inline_ void ss_record_(ss_pen_ *pen, int kind, uint32_t count, int64_t value) {
    ss_record *record = pen->next++;
    record->kind = (uint16_t)kind;
    record->flags = 0;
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

/* ---- Names --------------------------------------------------------------------------------------
 *
 * A symbol that has been written is in the slot that its value hashes to, until another takes that, and
 * `symbols` has its number plus 1. The collector keeps the slot up to date, so a symbol that has moved may be
 * missed, but no other is ever taken for it. */

/* The table starts at the first size, and grows with its misses up to the second. */
enum { ss_fewest_symbols_ = 1 << 8, ss_most_symbols_ = 1 << 15 };

ss_inline_ size_t ss_symbol_place_(ss_call_ c, ss_value symbol) {
    return (size_t)(symbol * UINT64_C(0x9e3779b97f4a7c15) >> 40) & c.state->symbol_mask;
}

/* Forgets the written names, and makes room for `size` of them. */
ss_outline_ ss_status ss_reset_symbols_(ss_call_ c, const ss_heap *heap, size_t size) {
    void *symbols;
    ss_check_(ss_reserve_area_(c, heap, ss_written_names_, size));
    if (!(symbols = ss_block_(c, ss_symbols_block_, size, sizeof(uint32_t))))
        return ss_last_error_(c.state->bridge);
    c.state->symbols = (uint32_t *)memset(symbols, 0, size * sizeof(uint32_t));
    c.state->symbol_mask = size - 1;
    c.state->symbol_misses = 0;
    c.state->tape->forgot_names = 0;
    return SS_OK;
}

/* The number of a symbol or a keyword that is not remembered, or an error. */
static inline int32_t ss_number_name_(ss_call_ c, const ss_heap *heap, int32_t kind, ss_value symbol) {
    const size_t size = c.state->symbol_mask + 1;
    ss_item item = ss_item_of_(kind);
    int32_t number;
    size_t place;
    ss_set_(c, heap, ss_fixed_area_, ss_hand_slot_, symbol);
    if (++c.state->symbol_misses > size / 4 && size < ss_most_symbols_)
        ss_check_(ss_reset_symbols_(c, heap, 2 * size));
    ss_check_(ss_describe_(c, heap, ss_get_(c, heap, ss_fixed_area_, ss_hand_slot_), &item));
    if ((number = ss_tape_name(c.state->bridge, c.state->tape, kind, item.bytes, item.len)) < 0)
        return number;
    symbol = ss_get_(c, heap, ss_fixed_area_, ss_hand_slot_);
    place = ss_symbol_place_(c, symbol);
    ss_set_(c, heap, ss_written_names_, place, symbol);
    c.state->symbols[place] = (uint32_t)number + 1;
    return number;
}

ss_inline_ ss_status ss_record_name_(ss_call_ c, const ss_heap *heap, ss_pen_ *pen, int32_t kind,
                                     ss_value value) {
    const size_t place = ss_symbol_place_(c, value);
    int64_t number = (int64_t)c.state->symbols[place] - 1;
    if (ss_unlikely_(number < 0 || ss_get_(c, heap, ss_written_names_, place) != value) &&
        (number = ss_number_name_(c, heap, kind, value)) < 0)
        return (ss_status)number;
    ss_record_(pen, SS_RECORD_NAME, 0, number);
    return SS_OK;
}

/* ---- Handing over ------------------------------------------------------------------------------ */

/* Gives the tape's text to the output. */
ss_inline_ ss_status ss_deliver_(ss_call_ c, ss_output *out) {
    const char *const text = (const char *)c.state->tape->data;
    const size_t len = c.state->tape->data_len;
    if (len <= (size_t)(out->end - out->at)) {
        ss_copy_(out->at, text, len);
        if (len > 0) out->at += len;
        return SS_OK;
    }
    if (!out->put) return ss_after_(c, SS_ERROR_RANGE, "the text does not fit in the buffer", NULL);
    return ss_after_(c, out->put(out, text, len), "cannot write to the port", NULL);
}

/* Goes on from the `status` that ss_tape_write_part has given for these `flags`, for as long as it has text to
 * be taken. Gives its last status. The host may allocate. */
static inline ss_status ss_take_texts_(ss_call_ c, const ss_heap *heap, uint32_t flags, ss_status status) {
    while (status == SS_TAKE_TEXT) {
        ss_check_(ss_deliver_(c, c.state->out));
        ss_check_(ss_poll_(c, heap, NULL));
        status = ss_tape_write_part(c.state->bridge, c.state->tape, flags, c.state->options);
    }
    return status;
}

/* Has the library take the records so far. It gives SS_OK if the walk is to go on. The host may allocate. */
static inline ss_status ss_hand_over_(ss_call_ c, const ss_heap *heap) {
    ss_status status = ss_tape_write_part(c.state->bridge, c.state->tape, 0, c.state->options);
    if ((status = ss_take_texts_(c, heap, 0, status)) != SS_NEED_INPUT) return status;
    if (c.state->tape->forgot_names) ss_check_(ss_reset_symbols_(c, heap, ss_fewest_symbols_));
    return ss_poll_(c, heap, NULL);
}

/* ---- Foreign objects ----------------------------------------------------------------------------
 *
 * The text of one goes to the library as it is printed. Its children wait in their area, and are walked once
 * `print` has returned. */

struct ss_printing {
    ss_call_ call_;
    const ss_heap *heap_;
    /* The status, if a call for this object has failed. */
    ss_status failure_;
};

static inline ss_status ss_printing_status_(ss_printing *printing) {
    if (!printing) return SS_ERROR_ARGUMENT;
    if (printing->failure_ == SS_OK) printing->failure_ = ss_after_(printing->call_, SS_OK, "", NULL);
    return printing->failure_;
}

static inline ss_status ss_print_(ss_printing *printing, const char *text, size_t len, uint32_t flags) {
    ss_check_(ss_printing_status_(printing));
    return printing->failure_ = ss_tape_add_foreign(printing->call_.state->bridge, printing->call_.state->tape,
                                                    text, len, flags);
}

static inline ss_status ss_printing_text(ss_printing *printing, const char *text, size_t len) {
    return ss_print_(printing, text, len, 0);
}

static inline void ss_printing_set_readable(ss_printing *printing) {
    ss_print_(printing, NULL, 0, SS_FOREIGN_READABLE);
}

static inline ss_status ss_printing_child(ss_printing *printing, ss_value child) {
    const ss_heap *heap;
    ss_call_ c;
    ss_check_(ss_printing_status_(printing));
    c = printing->call_;
    heap = printing->heap_;
    ss_set_(c, heap, ss_fixed_area_, ss_hand_slot_, child);
    ss_check_(printing->failure_ = ss_reserve_area_(c, heap, ss_children_, c.state->child_count + 1));
    ss_set_(c, heap, ss_children_, c.state->child_count++, ss_get_(c, heap, ss_fixed_area_, ss_hand_slot_));
    ss_use_(c, ss_children_, c.state->child_count);
    return ss_print_(printing, NULL, 0, SS_FOREIGN_CHILD);
}

/* The pen must have been lent. */
static inline ss_status ss_record_foreign_(ss_call_ c, const ss_heap *heap, ss_value value) {
    ss_status status = ss_tape_add_foreign(c.state->bridge, c.state->tape, NULL, 0, SS_FOREIGN_BEGIN);
    ss_printing printing;
    if (status != SS_OK) return status == SS_NEED_INPUT ? ss_hand_over_(c, heap) : status;
    printing.call_ = c;
    printing.heap_ = heap;
    printing.failure_ = SS_OK;
    status = heap->print ? heap->print(c.state->context, value, &printing) : SS_ERROR_UNWRITABLE;
    ss_check_(printing.failure_);
    return ss_after_(c, status, "the host cannot print an object", NULL);
}
