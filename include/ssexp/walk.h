/* ssexp/walk.h: the walk over a host's objects. It is a private part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * `parent` is the innermost container that the walk is inside. There is always room for one after it, so that
 * a value can be held there before the host allocates.
 */

/* Makes room for more parents, and gives where the one at `depth` now is; or NULL after a failure. */
ss_outline_ ss_parent_ *ss_grow_parents_(ss_call_ c, const ss_heap *heap, size_t depth) {
    const size_t most = 2 * depth + 32;
    ss_parent_ *parents;
    if (!heap->needs_no_roots && ss_reserve_area_(c, heap, ss_stack_, most) != SS_OK) return NULL;
    if (!(parents = (ss_parent_ *)ss_block_(c, ss_parents_block_, most, sizeof *parents))) return NULL;
    parents[0].kind = ss_no_parent_;
    c.state->parents = parents;
    c.state->parents_end = parents + most - 2;
    return parents + depth;
}

/* Makes the parent after the innermost, which holds its object, the innermost. */
ss_inline_ ss_status ss_descend_(ss_call_ c, const ss_heap *heap, ss_parent_ **parent, int32_t kind) {
    (++*parent)->kind = kind;
    if (ss_unlikely_(*parent >= c.state->parents_end) &&
        !(*parent = ss_grow_parents_(c, heap, (size_t)(*parent - c.state->parents))))
        return ss_last_error_(c.state->bridge);
    return SS_OK;
}

ss_outline_ ss_status ss_empty_tape_(ss_call_ c, const ss_heap *heap, int watch, const ss_parent_ *parent) {
    ss_check_(ss_hand_over_(c, heap));
    if (watch == ss_by_sample_ && c.state->tape->watch == SS_WATCH_TRIAL) ss_take_sample_(c, heap, parent);
    return SS_OK;
}

/* Makes room for a few records. The host may allocate, so the walk must have no value but those it holds. */
ss_inline_ ss_status ss_make_room_(ss_call_ c, const ss_heap *heap, int watch, const ss_parent_ *parent,
                                   ss_pen_ *pen) {
    if (ss_unlikely_((uintptr_t)pen->next >= (uintptr_t)pen->limit)) {
        ss_lend_pen_(c, *pen);
        ss_check_(ss_empty_tape_(c, heap, watch, parent));
        *pen = ss_take_pen_(c);
    }
    return SS_OK;
}

/* ---- The records of one object ----------------------------------------------------------------- */

/* Has the library add the records of an item, which describes the object that `holder` holds. It may want a long
 * one in pieces, between which the object can move. The pen must have been lent. */
ss_outline_ ss_status ss_add_item_(ss_call_ c, const ss_heap *heap, const ss_parent_ *holder, ss_item item) {
    ss_status status;
    while ((status = ss_tape_add(c.state->bridge, c.state->tape, &item, c.state->options)) == SS_NEED_INPUT) {
        ss_check_(ss_hand_over_(c, heap));
        item = ss_item_of_(item.kind);
        ss_check_(ss_describe_(c, heap, ss_held_(c, heap, holder), &item));
    }
    return status;
}

ss_inline_ ss_status ss_record_item_(ss_call_ c, const ss_heap *heap, ss_pen_ *pen, const ss_parent_ *holder,
                                     const ss_item *item) {
    ss_lend_pen_(c, *pen);
    ss_check_(ss_add_item_(c, heap, holder, *item));
    *pen = ss_take_pen_(c);
    return SS_OK;
}

ss_inline_ ss_status ss_record_integer_(ss_call_ c, const ss_heap *heap, ss_pen_ *pen, ss_parent_ *holder,
                                        ss_value value) {
    ss_item item = ss_item_of_(SS_KIND_INTEGER);
    if (!heap->needs_no_roots) ss_hold_(c, heap, holder, value);
    ss_check_(ss_describe_(c, heap, value, &item));
    if (ss_unlikely_(item.kind == SS_HOST_BIGNUM)) return ss_record_item_(c, heap, pen, holder, &item);
    ss_record_(pen, SS_RECORD_INTEGER, 0, item.integer);
    return SS_OK;
}

/* The records of any kind that has no function of its own. `holder` holds the object, and gets the range of its
 * children. */
ss_inline_ ss_status ss_record_other_(ss_call_ c, const ss_heap *heap, ss_pen_ *pen, ss_parent_ *holder,
                                      int32_t kind, ss_value value) {
    ss_tape *const tape = c.state->tape;
    ss_item item = ss_item_of_(kind);
    holder->index = holder->end = 0;
    if (kind == SS_KIND_FOREIGN) {
        holder->index = holder->first = c.state->child_count;
        ss_lend_pen_(c, *pen);
        ss_check_(ss_record_foreign_(c, heap, value));
        *pen = ss_take_pen_(c);
        holder->end = c.state->child_count;
        return SS_OK;
    }
    if (kind < SS_KIND_NIL || (kind > SS_KIND_CONSTANT && kind != SS_KIND_EXTENSION))
        return ss_after_(c, kind < 0 ? kind : SS_ERROR_ARGUMENT, "the host cannot tell what an object is", NULL);
    if (kind != SS_KIND_NIL && kind != SS_KIND_BOX && kind != SS_KIND_RATIO && kind != SS_KIND_COMPLEX)
        ss_check_(ss_describe_(c, heap, value, &item));
    switch (kind) {
    case SS_KIND_STRING:
        if (item.bytes && item.len < tape->draft_limit - tape->draft_len) {
            char *const room = (char *)tape->draft + tape->draft_len;
            ss_record_(pen, kind, (uint32_t)item.len, (int64_t)tape->draft_len);
            tape->draft_len += item.len + 1;
            ss_copy_(room, item.bytes, item.len);
            room[item.len] = 0;
            return SS_OK;
        }
        /* fall through */
    case SS_KIND_BYTEVECTOR:
    case SS_KIND_ARRAY:
        item.kind = kind;
        ss_check_(ss_record_item_(c, heap, pen, holder, &item));
        holder->end = tape->children;
        return SS_OK;
    case SS_KIND_VECTOR:
    case SS_KIND_EXTENSION:
        if (item.count > UINT32_MAX) return ss_after_(c, SS_ERROR_LIMIT, "an object is too long", NULL);
        holder->end = item.count;
        ss_record_(pen, kind, (uint32_t)item.count, item.integer);
        return SS_OK;
    case SS_KIND_BOX:
    case SS_KIND_RATIO:
    case SS_KIND_COMPLEX:
        holder->end = kind == SS_KIND_BOX ? 1 : 2;
        ss_record_(pen, kind, 0, 0);
        return SS_OK;
    case SS_KIND_FLONUM:
        memcpy(&item.integer, &item.flonum, sizeof item.integer);
        /* fall through */
    default:
        ss_record_(pen, kind, 0, item.integer);
        return SS_OK;
    }
}

/* ss_meet_ of an indexed list. `holder` gets it, and its length. An empty one has no identity, so it is not met. */
ss_inline_ ss_status ss_meet_indexed_(ss_call_ c, const ss_heap *heap, int watch, ss_pen_ *pen,
                                      ss_parent_ *holder, ss_value *list, bool is_tail, bool *is_skipped) {
    ss_item item = ss_item_of_(SS_HOST_LIST);
    ss_hold_(c, heap, holder, *list);
    ss_check_(ss_describe_(c, heap, *list, &item));
    holder->index = 0;
    holder->end = item.count;
    *list = ss_held_(c, heap, holder);
    *is_skipped = false;
    return item.count == 0 ? SS_OK : ss_meet_(c, heap, watch, pen, list, is_tail, is_skipped);
}

/* ---- The walk ---------------------------------------------------------------------------------- */

/* Adds the records of `value`, without its children. If it has any, it becomes the innermost parent. A pair is
 * left to the caller. */
ss_inline_ ss_status ss_record_datum_(ss_call_ c, const ss_heap *heap, int watch, ss_pen_ *pen,
                                      ss_parent_ **parent, int32_t kind, ss_value value) {
    ss_parent_ *const holder = *parent + 1;
    bool is_skipped = false;
    if (kind == SS_KIND_INTEGER) return ss_record_integer_(c, heap, pen, holder, value);
    if (heap->indexed_lists && kind == SS_HOST_LIST) {
        ss_check_(ss_meet_indexed_(c, heap, watch, pen, holder, &value, false, &is_skipped));
        if (is_skipped) return SS_OK;
        ss_record_(pen, holder->end == 0 ? SS_RECORD_NIL : SS_RECORD_OPEN, 0, 0);
        return holder->end == 0 ? SS_OK : ss_descend_(c, heap, parent, kind);
    }
    if (kind >= SS_KIND_STRING && kind != SS_KIND_CONSTANT)
        ss_check_(ss_meet_(c, heap, watch, pen, &value, false, &is_skipped));
    if (is_skipped) return SS_OK;
    ss_hold_(c, heap, holder, value);
    ss_check_(ss_record_other_(c, heap, pen, holder, kind, value));
    return holder->index < holder->end || kind == SS_KIND_VECTOR ? ss_descend_(c, heap, parent, kind) : SS_OK;
}

/* Moves on in a list whose innermost pair has had its car. Says in `*has_next` whether `*value` is its next datum. */
ss_inline_ ss_status ss_next_in_list_(ss_call_ c, const ss_heap *heap, int watch, ss_pen_ *pen,
                                      ss_parent_ *list, ss_value *value, bool *has_next) {
    bool is_skipped;
    int32_t kind;
    ss_check_(ss_child_(c, heap, SS_KIND_PAIR, ss_held_(c, heap, list), 1, value));
    kind = heap->kind(c.state->context, *value);
    *has_next = kind != SS_KIND_NIL;
    if (kind == SS_KIND_PAIR) {
        ss_check_(ss_meet_(c, heap, watch, pen, value, true, &is_skipped));
        if (!is_skipped) {
            ss_hold_(c, heap, list, *value);
            return ss_child_(c, heap, SS_KIND_PAIR, *value, 0, value);
        }
    } else if (heap->indexed_lists && kind == SS_HOST_LIST) {
        ss_check_(ss_meet_indexed_(c, heap, watch, pen, list, value, true, &is_skipped));
        *has_next = list->end > 0;
        if (*has_next && !is_skipped) {
            /* Its elements go on with those of the pairs. */
            list->kind = SS_HOST_LIST;
            return ss_child_(c, heap, SS_HOST_LIST, *value, list->index++, value);
        }
    }
    if (*has_next) {
        list->kind = ss_dotted_list_;
        ss_record_(pen, SS_RECORD_DOT, 0, 0);
    }
    return SS_OK;
}

/* Gives the library the records of the datum in the root's slot, but for the last tape of them. */
ss_inline_ ss_status ss_walk_heap_(ss_call_ c, const ss_heap *heap, int watch) {
    ss_parent_ *parent = c.state->parents;
    ss_pen_ pen = ss_take_pen_(c);
    ss_value value;
    c.state->child_count = 0;
    ss_check_(ss_make_room_(c, heap, watch, parent, &pen));
    value = ss_get_(c, heap, ss_fixed_area_, ss_root_slot_);
    for (;;) {
        const int32_t kind = heap->kind(c.state->context, value);
        if (kind == SS_KIND_SYMBOL || kind == SS_KIND_KEYWORD) {
            ss_check_(ss_record_name_(c, heap, &pen, kind, value));
        } else if (kind == SS_KIND_PAIR) {
            bool is_skipped;
            ss_check_(ss_meet_(c, heap, watch, &pen, &value, false, &is_skipped));
            if (!is_skipped) {
                ss_record_(&pen, SS_RECORD_OPEN, 0, 0);
                ss_hold_(c, heap, parent + 1, value);
                ss_check_(ss_descend_(c, heap, &parent, SS_KIND_PAIR));
                ss_check_(ss_make_room_(c, heap, watch, parent, &pen));
                ss_check_(ss_child_(c, heap, SS_KIND_PAIR, ss_held_(c, heap, parent), 0, &value));
                continue;
            }
        } else {
            ss_check_(ss_record_datum_(c, heap, watch, &pen, &parent, kind, value));
        }

        /* Finds the next datum, and closes the parents that have none. */
        for (;; parent--) {
            if (parent->kind == ss_no_parent_) {
                ss_lend_pen_(c, pen);
                return SS_OK;
            }
            ss_check_(ss_make_room_(c, heap, watch, parent, &pen));
            if (parent->kind == SS_KIND_PAIR) {
                bool has_next;
                ss_check_(ss_next_in_list_(c, heap, watch, &pen, parent, &value, &has_next));
                if (has_next) break;
            } else if (parent->kind == SS_KIND_FOREIGN) {
                if (parent->index < parent->end) {
                    value = ss_get_(c, heap, ss_children_, parent->index++);
                    break;
                }
                c.state->child_count = parent->first;
                continue;
            } else if (parent->kind != ss_dotted_list_) {
                if (parent->index < parent->end) {
                    ss_check_(ss_child_(c, heap, parent->kind, ss_held_(c, heap, parent), parent->index++, &value));
                    break;
                }
                if (parent->kind != SS_KIND_VECTOR && parent->kind != SS_HOST_LIST) continue;
            }
            ss_record_(&pen, SS_RECORD_CLOSE, 0, 0);
        }
    }
}
