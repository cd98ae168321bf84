/* ssexp/build.h: from a tape to a host's objects. It is a private part of ssexp_bridge.h.
 * Throughout, the stack has `top` data on it, and a slot is one of the stack's.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

/* A long tape is done this many records at a time, with a slot on the stack reserved for each. */
enum { ss_stride_ = 1024 };

ss_outline_ ss_status ss_cannot_make_(ss_call_ c, ss_status status, int32_t kind,
                                      const ss_cursor *cursor) {
    static const char *const names[] = {
        "integer", "empty list",     "boolean", "character", "integer", "ratio",
        "flonum",  "complex number", "symbol",  "keyword",   "string",  "pair",
        "vector",  "bytevector",     "array",   "box",       "constant",  "object"};
    char message[64] = "the host cannot make this ";
    strcat(message, kind == SS_KIND_EXTENSION ? "extension"
                    : kind == SS_HOST_LIST    ? "list"
                                              : names[kind == SS_HOST_BIGNUM ? 0 : kind]);
    return ss_fail_(c, status, message, cursor);
}

/* As ss_after_, for a callback that makes or fills an object of this kind. */
ss_inline_ ss_status ss_made_(ss_call_ c, ss_status status, int32_t kind, const ss_cursor *cursor) {
    if (ss_unlikely_(status != SS_OK || ss_is_lost_(c)))
        return ss_error_(ss_cannot_make_(c, status, kind, cursor));
    return SS_OK;
}

ss_inline_ ss_status ss_make_in_(ss_call_ c, const ss_heap *heap, const ss_item *item, size_t slot,
                                 const ss_cursor *cursor) {
    const int32_t kind = item->kind;
    ss_value value = 0;
    ss_check_(ss_made_(c, heap->make(c.state->context, item, &value), kind, cursor));
    ss_set_(c, heap, ss_stack_, slot, value);
    return SS_OK;
}

ss_outline_ ss_status ss_make_nil_(ss_call_ c, const ss_heap *heap, const ss_cursor *cursor) {
    const ss_item item = ss_item_of_(SS_KIND_NIL);
    ss_value nil = 0;
    ss_check_(ss_made_(c, heap->make(c.state->context, &item, &nil), SS_KIND_NIL, cursor));
    ss_set_(c, heap, ss_fixed_area_, ss_nil_slot_, nil);
    c.state->has_nil = true;
    return SS_OK;
}

ss_inline_ ss_status ss_locate_(ss_call_ c, const ss_heap *heap, const ss_span *span, size_t slot,
                                const ss_cursor *cursor) {
    ss_value value = ss_get_(c, heap, ss_stack_, slot);
    ss_check_(ss_after_(c, heap->locate(c.state->context, span, &value),
                        "the host cannot note a position", cursor));
    ss_set_(c, heap, ss_stack_, slot, value);
    return SS_OK;
}

ss_inline_ ss_status ss_locate_line_(ss_call_ c, const ss_heap *heap, int64_t line, size_t slot,
                                     const ss_cursor *cursor) {
    ss_span span = {{0, 0, 0}, {0, 0, 0}};
    span.start.line = (uint64_t)line;
    return heap->locate && line != 0 ? ss_locate_(c, heap, &span, slot, cursor) : SS_OK;
}

/* Stores the `count` data below the container on top in it, and leaves it in their place. */
ss_inline_ ss_status ss_fill_(ss_call_ c, const ss_heap *heap, int32_t kind, size_t count, size_t *top,
                              const ss_cursor *cursor) {
    const size_t container = *top - 1, first = container - count;
    size_t index;
    for (index = 0; index < count; index++) {
        const ss_value parent = ss_get_(c, heap, ss_stack_, container);
        const ss_value child = ss_get_(c, heap, ss_stack_, first + index);
        const ss_status status = heap->set_child
                                     ? heap->set_child(c.state->context, kind, parent, index, child)
                                     : SS_ERROR_WRONG_KIND;
        ss_check_(ss_made_(c, status, kind, cursor));
    }
    ss_set_(c, heap, ss_stack_, first, ss_get_(c, heap, ss_stack_, container));
    *top = first + 1;
    return SS_OK;
}

/* A pair that is part of a cycle: it is made empty, or is filled. */
ss_inline_ ss_status ss_build_early_pair_(ss_call_ c, const ss_heap *heap, const ss_record *record,
                                          size_t *top, const ss_cursor *cursor) {
    ss_value nil, pair = 0;
    if (!c.state->has_nil) ss_check_(ss_make_nil_(c, heap, cursor));
    nil = ss_get_(c, heap, ss_fixed_area_, ss_nil_slot_);
    if (record->flags & SS_FLAG_EMPTY) {
        ss_check_(ss_made_(c, heap->cons(c.state->context, nil, nil, &pair), SS_KIND_PAIR, cursor));
        ss_set_(c, heap, ss_stack_, (*top)++, pair);
        return SS_OK;
    }
    if (!(record->flags & SS_FLAG_DOTTED)) {
        ss_set_(c, heap, ss_stack_, *top, ss_get_(c, heap, ss_stack_, *top - 1));
        ss_set_(c, heap, ss_stack_, (*top)++ - 1, nil);
    }
    ss_check_(ss_fill_(c, heap, SS_KIND_PAIR, 2, top, cursor));
    return ss_locate_line_(c, heap, record->value, *top - 1, cursor);
}

/* A vector, a box, an array or an indexed list, of which `item` has the kind and any shape. */
ss_inline_ ss_status ss_build_container_(ss_call_ c, const ss_heap *heap, const ss_record *record,
                                         ss_item *item, size_t *top, const ss_cursor *cursor) {
    const int32_t kind = item->kind;
    const size_t children = item->element == SS_ELEMENT_ANY ? record->count : 0;
    item->count = kind == SS_KIND_BOX ? 0 : record->count;
    item->early = (record->flags & SS_FLAG_EMPTY) != 0;
    if (!(record->flags & SS_FLAG_FILL)) ss_check_(ss_make_in_(c, heap, item, (*top)++, cursor));
    if (record->flags & SS_FLAG_EMPTY) return SS_OK;
    ss_check_(ss_fill_(c, heap, kind, children, top, cursor));
    return kind == SS_KIND_ARRAY ? SS_OK : ss_locate_line_(c, heap, record->value, *top - 1, cursor);
}

/* Whether a list's record stands for one object, not for pairs. */
ss_inline_ bool ss_is_indexed_(const ss_heap *heap, const ss_record *record) {
    return heap->indexed_lists && !(record->flags & SS_FLAG_DOTTED);
}

ss_inline_ ss_status ss_build_indexed_(ss_call_ c, const ss_heap *heap, const ss_record *record,
                                       size_t *top, const ss_cursor *cursor) {
    ss_item item = ss_item_of_(record->count == 0 ? SS_KIND_NIL : SS_HOST_LIST);
    if (record->count == 0) return ss_make_in_(c, heap, &item, (*top)++, cursor);
    return ss_build_container_(c, heap, record, &item, top, cursor);
}

/* Copies the top datum to an area. */
ss_inline_ ss_status ss_keep_(ss_call_ c, const ss_heap *heap, int area, size_t number, size_t top) {
    ss_check_(ss_reserve_area_(c, heap, area, number + 1));
    ss_set_(c, heap, area, number, ss_get_(c, heap, ss_stack_, top - 1));
    return SS_OK;
}

/* The kinds that source code has little of. `*at` is past the record, and is moved past any parts. */
ss_inline_ ss_status ss_build_other_(ss_call_ c, const ss_heap *heap, const ss_record **at, size_t *top,
                                     const ss_cursor *cursor) {
    const ss_record *record = *at - 1;
    const char *data = (const char *)c.state->tape->data;
    const size_t number = (size_t)record->value;
    ss_item item = ss_item_of_(record->kind);
    switch (record->kind) {
    case SS_RECORD_KEEP_NAME:
        return ss_keep_(c, heap, ss_read_names_, number, *top);
    case SS_RECORD_KEEP:
        ss_check_(ss_keep_(c, heap, ss_kept_, number, *top));
        ss_use_(c, ss_kept_, number + 1);
        return SS_OK;
    case SS_RECORD_REFERENCE:
        ss_set_(c, heap, ss_stack_, (*top)++, ss_get_(c, heap, ss_kept_, number));
        return SS_OK;
    case SS_RECORD_DROP:
        --*top;
        return SS_OK;
    case SS_RECORD_PLACEHOLDERS:
        return ss_replace_placeholders_(c, heap, record, *top - 1, cursor);
    case SS_RECORD_SPAN:
        if (!heap->locate) return SS_OK;
        return ss_locate_(c, heap, (const ss_span *)(const void *)(data + number), *top - 1, cursor);
    case SS_RECORD_LIST:
        return ss_build_early_pair_(c, heap, record, top, cursor);
    case SS_RECORD_ARRAY:
        item.element = (int32_t)record->value;
        item.dimensions = (const uint64_t *)(const void *)(data + (*at)->value);
        item.rank = (*at)++->count / sizeof(uint64_t);
        if (item.element != SS_ELEMENT_ANY) {
            item.bytes = data + (*at)->value;
            item.len = (*at)++->count;
        }
        /* fall through */
    case SS_RECORD_VECTOR:
    case SS_RECORD_BOX:
        return ss_build_container_(c, heap, record, &item, top, cursor);
    case SS_RECORD_EXTENSION:
        if (record->flags & SS_FLAG_FILL) return ss_fill_(c, heap, item.kind, record->count, top, cursor);
        item.integer = record->value;
        item.count = record->count;
        item.early = (record->flags & SS_FLAG_EMPTY) != 0;
        item.parts[0] = ss_get_(c, heap, ss_stack_, --*top);
        break;
    case SS_RECORD_NIL:
    case SS_RECORD_BOOLEAN:
    case SS_RECORD_CHAR:
    case SS_RECORD_CONSTANT:
        item.integer = record->value;
        break;
    case SS_RECORD_FLONUM:
        memcpy(&item.flonum, &record->value, sizeof item.flonum);
        break;
    case SS_RECORD_BIGNUM:
        item.kind = SS_HOST_BIGNUM;
        item.negative = (record->flags & SS_FLAG_NEGATIVE) != 0;
        item.limbs = (const uint64_t *)(const void *)(data + number);
        item.count = record->count;
        break;
    case SS_RECORD_RATIO:
    case SS_RECORD_COMPLEX:
        item.parts[1] = ss_get_(c, heap, ss_stack_, --*top);
        item.parts[0] = ss_get_(c, heap, ss_stack_, --*top);
        break;
    case SS_RECORD_SYMBOL:
    case SS_RECORD_KEYWORD:
    case SS_RECORD_BYTEVECTOR:
        item.ascii = (record->flags & SS_FLAG_ASCII) != 0;
        item.bytes = data + number;
        item.len = record->count;
        break;
    default:
        return ss_after_(c, SS_ERROR_WRONG_KIND, "the host cannot make this kind of datum", cursor);
    }
    return ss_make_in_(c, heap, &item, (*top)++, cursor);
}

ss_inline_ ss_status ss_build_list_(ss_call_ c, const ss_heap *heap, const ss_record *record,
                                    size_t *top, const ss_cursor *cursor) {
    size_t slot = *top - (record->flags != 0);
    const size_t first = slot - record->count;
    ss_value list;
    if (ss_unlikely_(!c.state->has_nil)) ss_check_(ss_make_nil_(c, heap, cursor));
    list = record->flags ? ss_get_(c, heap, ss_stack_, slot) : ss_get_(c, heap, ss_fixed_area_, ss_nil_slot_);
    while (slot > first) {
        ss_value pair = 0;
        ss_check_(ss_made_(c, heap->cons(c.state->context, ss_get_(c, heap, ss_stack_, --slot), list, &pair),
                           SS_KIND_PAIR, cursor));
        list = pair;
        /* The next cons finds both its arguments in slots. */
        if (!heap->needs_no_roots) ss_set_(c, heap, ss_stack_, slot, list);
    }
    ss_set_(c, heap, ss_stack_, first, list);
    *top = first + 1;
    return record->count > 0 ? ss_locate_line_(c, heap, record->value, first, cursor) : SS_OK;
}

/* Does what the tape says. It leaves a slot free on the stack. */
ss_inline_ ss_status ss_build_tape_(ss_call_ c, const ss_heap *heap, size_t *height,
                                    const ss_cursor *cursor) {
    const ss_record *at = c.state->tape->records;
    size_t left = c.state->tape->count;
    for (;;) {
        const size_t count = ss_unlikely_(left > ss_stride_) ? (size_t)ss_stride_ : left,
                     most = *height + count + 2;
        const ss_record *const stop = at + count;
        size_t top = *height;
        ss_check_(ss_reserve_area_(c, heap, ss_stack_, most));
        if (!heap->needs_no_roots) ss_use_(c, ss_stack_, most);
        while (at < stop) {
            const ss_record *record = at++;
            if (record->kind == SS_RECORD_NAME) {
                ss_set_(c, heap, ss_stack_, top++, ss_get_(c, heap, ss_read_names_, (size_t)record->value));
            } else if (record->kind == SS_RECORD_LIST && ss_is_indexed_(heap, record)) {
                ss_check_(ss_build_indexed_(c, heap, record, &top, cursor));
            } else if (record->kind == SS_RECORD_LIST && record->flags <= SS_FLAG_DOTTED) {
                ss_check_(ss_build_list_(c, heap, record, &top, cursor));
            } else if (record->kind == SS_RECORD_INTEGER) {
                ss_item item = ss_item_of_(SS_KIND_INTEGER);
                item.integer = record->value;
                ss_check_(ss_make_in_(c, heap, &item, top++, cursor));
            } else if (record->kind == SS_RECORD_STRING) {
                ss_item item = ss_item_of_(SS_KIND_STRING);
                item.ascii = (record->flags & SS_FLAG_ASCII) != 0;
                item.bytes = (const char *)c.state->tape->data + record->value;
                item.len = record->count;
                ss_check_(ss_make_in_(c, heap, &item, top++, cursor));
            } else {
                ss_check_(ss_build_other_(c, heap, &at, &top, cursor));
            }
        }
        *height = top;
        if (!ss_unlikely_(left > ss_stride_)) return SS_OK;
        left = c.state->tape->count - (size_t)(at - c.state->tape->records);
        ss_check_(ss_poll_(c, heap, cursor));
    }
}
