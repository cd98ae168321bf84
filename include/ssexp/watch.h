/* ssexp/watch.h: how a write tells that it has met an object. It is a private part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * The library has a table of objects, but it takes a call for each, and most data are trees, which need none.
 * So the first walk watches in one of two ways that cost a few instructions. If it may have met an object
 * twice, it stops, and the library has it start again with the table.
 */

enum {
    /* Where only cycles matter: it remembers one container, the sample, and chooses another each time that it
     * has gone twice as far. A walk that goes round a cycle must meet one again, as in Brent's method. */
    ss_by_sample_,
    /* Where all sharing matters: each object marks a byte that its identity hashes to. That misses
     * nothing, and now and then takes one object for another. */
    ss_by_marks_,
    ss_by_table_
};

/* What a walk returns if it may have met an object twice. */
enum { ss_in_doubt_ = 100 };

enum { ss_mark_count_ = 1 << 15 };

/* The `kind` of the parent that stands below all others, and of a list after its dot. */
enum { ss_no_parent_ = -1, ss_dotted_list_ = 0 };

/* Makes `value` the object of `parent`, which may be the one after the innermost. */
ss_inline_ void ss_hold_(ss_call_ c, const ss_heap *heap, ss_parent_ *parent, ss_value value) {
    const size_t depth = (size_t)(parent - c.state->parents);
    if (heap->needs_no_roots) {
        parent->value = value;
        return;
    }
    ss_set_(c, heap, ss_stack_, depth, value);
    ss_use_(c, ss_stack_, depth + 1);
}

ss_inline_ ss_value ss_held_(ss_call_ c, const ss_heap *heap, const ss_parent_ *parent) {
    if (heap->needs_no_roots) return parent->value;
    return ss_get_(c, heap, ss_stack_, (size_t)(parent - c.state->parents));
}

/* Counts a full tape. After 1, 2, 4 and so on, the innermost container that has an identity becomes the sample. */
static inline void ss_take_sample_(ss_call_ c, const ss_heap *heap, const ss_parent_ *parent) {
    const uint64_t count = ++c.state->full_tapes;
    if ((count & (count - 1)) != 0) return;
    c.state->sample = SS_NO_IDENTITY;
    for (; parent->kind != ss_no_parent_ && c.state->sample == SS_NO_IDENTITY; parent--)
        if (parent->kind != SS_KIND_RATIO && parent->kind != SS_KIND_COMPLEX)
            c.state->sample = ss_identity_(c, heap, ss_held_(c, heap, parent));
}

/* Keeps an object that the table has, so that no other can get its identity. There is room for it, and this
 * makes room for the next. The host may allocate, so `*value` is brought up to date. */
ss_inline_ ss_status ss_keep_alive_(ss_call_ c, const ss_heap *heap, ss_value *value) {
    const size_t index = c.state->kept_count++;
    ss_set_(c, heap, ss_kept_, index, *value);
    ss_use_(c, ss_kept_, index + 1);
    ss_check_(ss_reserve_area_(c, heap, ss_kept_, index + 2));
    *value = ss_get_(c, heap, ss_kept_, index);
    return SS_OK;
}

/* Notes a string or a container, which may be the rest of a list. `*is_skipped` says that the walk must not go
 * into it, as for SS_SKIP_OBJECT. */
ss_inline_ ss_status ss_meet_(ss_call_ c, const ss_heap *heap, int watch, ss_pen_ *pen, ss_value *value,
                              bool is_tail, bool *is_skipped) {
    ss_status status;
    *is_skipped = false;
    if (watch == ss_by_sample_) {
        const uint64_t id = ss_identity_(c, heap, *value);
        return ss_unlikely_(id == c.state->sample) && id != SS_NO_IDENTITY ? (ss_status)ss_in_doubt_ : SS_OK;
    }
    if (watch == ss_by_marks_) {
        const uint64_t id = ss_identity_(c, heap, *value);
        /* Neighbours in the heap have neighbouring marks, be their identities addresses or indices. */
        uint8_t *mark = &c.state->marks[(id >> 3 ^ id << 12) % ss_mark_count_];
        if (ss_unlikely_(*mark == c.state->mark) && ss_is_identity_(heap, id)) return ss_in_doubt_;
        *mark = c.state->mark;
        return SS_OK;
    }
    if (heap->has_one_parent && heap->has_one_parent(c.state->context, *value)) return SS_OK;
    ss_lend_pen_(c, *pen);
    status = ss_tell_table_(c, heap, *value, is_tail ? SS_MEET_TAIL : 0);
    *pen = ss_take_pen_(c);
    *is_skipped = status == SS_SKIP_OBJECT;
    if (status == SS_KEEP_OBJECT && !heap->needs_no_roots) return ss_keep_alive_(c, heap, value);
    return status < 0 ? status : SS_OK;
}

/* Forgets the objects that have been met, for a new walk. */
ss_inline_ ss_status ss_start_watch_(ss_call_ c, const ss_heap *heap, int watch) {
    ss_state_ *s = c.state;
    s->sample = SS_NO_IDENTITY;
    s->full_tapes = 0;
    /* Each walk has a mark of its own, until they run out. */
    if (watch == ss_by_marks_ && ss_unlikely_(s->mark++ % 255 == 0)) {
        s->mark = 0;
        if (!(s->marks = (uint8_t *)ss_block_(c, ss_marks_block_, ss_mark_count_, 1)))
            return ss_last_error_(s->bridge);
        memset(s->marks, 0, ss_mark_count_);
        s->mark = 1;
    }
    if (watch != ss_by_table_ || heap->needs_no_roots) return SS_OK;
    /* A stream's second walk with the table keeps nothing more, so the objects of its first stay. */
    s->kept_count = 0;
    return ss_reserve_area_(c, heap, ss_kept_, 1);
}
