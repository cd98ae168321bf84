/* ssexp/placeholders.h: finishing a cycle that goes through the host's own syntax. It is a private part of
 * ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * In #1=#(a {b #1#}) the host's syntax needs the vector before that can be made, and gets a placeholder. Only
 * the host knows where it has put that. So once the datum is whole, this goes through all of it, and replaces
 * each placeholder by the object that it stands for. SS_RECORD_PLACEHOLDERS says what one looks like.
 */

typedef struct {
    ss_call_ call;
    const ss_heap *heap;
    const ss_cursor *cursor;
    /* The number under which the marker is kept, and how many placeholders there are. */
    size_t marker, count;
    /* The containers that have been found lie on the stack up to here. */
    size_t end;
    bool has_replaced;
} ss_search_;

static inline ss_status ss_refuse_cycle_(const ss_search_ *s, const char *message) {
    return ss_after_(s->call, SS_ERROR_SYNTAX, message, s->cursor);
}

static inline ss_value ss_in_hand_(const ss_search_ *s) {
    return ss_get_(s->call, s->heap, ss_fixed_area_, ss_hand_slot_);
}

static inline bool ss_is_marker_(const ss_search_ *s, ss_value value) {
    const ss_value marker = ss_get_(s->call, s->heap, ss_kept_, s->marker);
    uint64_t id;
    if (value == marker) return true;
    if (s->heap->kind(s->call.state->context, value) != SS_KIND_PAIR) return false;
    id = ss_identity_(s->call, s->heap, value);
    return ss_is_identity_(s->heap, id) && id == ss_identity_(s->call, s->heap, marker);
}

/* Takes `value` in hand, or if it is a placeholder, the object that it stands for. That may be another. */
static inline ss_status ss_take_real_(const ss_search_ *s, ss_value value, bool *was_placeholder) {
    size_t steps;
    for (steps = 0; steps <= s->count; steps++) {
        *was_placeholder = steps > 0;
        ss_set_(s->call, s->heap, ss_fixed_area_, ss_hand_slot_, value);
        if (ss_is_marker_(s, value))
            return ss_refuse_cycle_(s, "this syntax needs the contents of a datum that it is inside");
        if (s->heap->kind(s->call.state->context, value) != SS_KIND_PAIR) return SS_OK;
        ss_check_(ss_child_(s->call, s->heap, SS_KIND_PAIR, value, 0, &value));
        if (!ss_is_marker_(s, value)) return SS_OK;
        ss_check_(ss_child_(s->call, s->heap, SS_KIND_PAIR, ss_in_hand_(s), 1, &value));
    }
    return ss_refuse_cycle_(s, "a label stands for nothing but itself");
}

/* Adds the object in hand to those that are to be searched, if it is a container that has not been found. */
static inline ss_status ss_find_(ss_search_ *s, uint32_t flags) {
    const int32_t kind = s->heap->kind(s->call.state->context, ss_in_hand_(s));
    ss_status status;
    if (kind < SS_KIND_PAIR || kind == SS_KIND_BYTEVECTOR || kind == SS_KIND_CONSTANT) return SS_OK;
    status = ss_tell_table_(s->call, s->heap, ss_in_hand_(s), SS_MEET_VISIT | flags);
    if (status != SS_KEEP_OBJECT) return status < 0 ? status : SS_OK;
    ss_check_(ss_reserve_area_(s->call, s->heap, ss_stack_, s->end + 1));
    ss_set_(s->call, s->heap, ss_stack_, s->end++, ss_in_hand_(s));
    ss_use_(s->call, ss_stack_, s->end);
    return SS_OK;
}

static inline ss_status ss_count_children_(const ss_search_ *s, int32_t kind, ss_value parent, size_t *count) {
    ss_item item = ss_item_of_(kind);
    size_t axis;
    *count = kind == SS_KIND_PAIR ? 2 : 1;
    if (kind == SS_KIND_PAIR || kind == SS_KIND_BOX) return SS_OK;
    if (kind == SS_KIND_FOREIGN && !s->heap->foreign_fields)
        return ss_refuse_cycle_(s, "a cycle may go through an object of the host's here, "
                                   "and the heap does not set foreign_fields");
    ss_check_(ss_describe_(s->call, s->heap, parent, &item));
    if (kind != SS_KIND_ARRAY) *count = item.count;
    else if (item.element != SS_ELEMENT_ANY) *count = 0;
    else for (axis = 0; axis < item.rank; axis++) *count *= (size_t)item.dimensions[axis];
    return SS_OK;
}

/* Looks at each child of the container that is at this place on the stack. */
static inline ss_status ss_search_container_(ss_search_ *s, size_t place) {
    const ss_call_ c = s->call;
    const ss_heap *const heap = s->heap;
    const int32_t kind = heap->kind(c.state->context, ss_get_(c, heap, ss_stack_, place));
    size_t count, index;
    ss_check_(ss_count_children_(s, kind, ss_get_(c, heap, ss_stack_, place), &count));
    for (index = 0; index < count; index++) {
        bool was_placeholder;
        ss_value child;
        ss_check_(ss_child_(c, heap, kind, ss_get_(c, heap, ss_stack_, place), index, &child));
        ss_check_(ss_take_real_(s, child, &was_placeholder));
        if (was_placeholder) {
            const ss_value parent = ss_get_(c, heap, ss_stack_, place);
            s->has_replaced = true;
            ss_check_(ss_after_(c, heap->set_child(c.state->context, kind, parent, index, ss_in_hand_(s)),
                                "the host cannot close this cycle", s->cursor));
        }
        ss_check_(ss_find_(s, 0));
    }
    return place % 256 == 0 ? ss_poll_(c, heap, s->cursor) : SS_OK;
}

/* The datum is on the stack at `root`. A search that replaces anything is followed by another, which must find
 * nothing: objects may have moved meanwhile, and `set_child` may not have done its job. */
ss_outline_ ss_status ss_replace_placeholders_(ss_call_ c, const ss_heap *heap, const ss_record *record,
                                               size_t root, const ss_cursor *cursor) {
    ss_search_ search;
    int round;
    search.call = c;
    search.heap = heap;
    search.cursor = cursor;
    search.marker = (size_t)record->value;
    search.count = record->count;
    for (round = 0; round < 3; round++) {
        size_t place;
        search.end = root + 1;
        ss_check_(ss_take_real_(&search, ss_get_(c, heap, ss_stack_, root), &search.has_replaced));
        ss_set_(c, heap, ss_stack_, root, ss_in_hand_(&search));
        ss_check_(ss_find_(&search, SS_MEET_FIRST));
        for (place = root + 1; place < search.end; place++) ss_check_(ss_search_container_(&search, place));
        if (!search.has_replaced) return SS_OK;
    }
    return ss_refuse_cycle_(&search, "the host cannot close this cycle");
}
