/* ssexp/write.h: the walk over a host's objects. It is a private part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

/* The `kind` of the parent that stands below all others, and of a list after its dot. */
enum { ss_no_parent_ = -1, ss_dotted_list_ = 0 };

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

/* Makes the innermost container that has an identity the sample. The records so far end at `next`. */
ss_outline_ ss_status ss_take_sample_(ss_call_ c, const ss_heap *heap, const ss_parent_ *parent,
                                      const ss_record *next) {
    c.state->sample = SS_NO_IDENTITY;
    for (; parent->kind != ss_no_parent_ && c.state->sample == SS_NO_IDENTITY; parent--)
        if (parent->kind != SS_KIND_RATIO && parent->kind != SS_KIND_COMPLEX)
            c.state->sample = ss_identity_(c, heap, ss_held_(c, heap, parent));
    return (size_t)(next - c.state->records) > ss_most_for_tree_ / sizeof *next
               ? (ss_status)ss_needs_table_
               : SS_OK;
}

/* For a pen that has reached its limit. Each new limit must come with a sample, or a cycle whose records
 * always reach one at the same step would never be found. */
ss_inline_ ss_status ss_pass_limit_(ss_call_ c, const ss_heap *heap, int watch, const ss_parent_ *parent,
                                    ss_pen_ *pen) {
    if (watch == ss_by_sample_) ss_check_(ss_take_sample_(c, heap, parent, pen->next));
    return ss_make_room_(c, pen);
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
    if (kind < SS_KIND_NIL || (kind > SS_KIND_CONSTANT && kind != SS_KIND_EXTENSION))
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
    case SS_KIND_EXTENSION:
        if (item.count > UINT32_MAX) return ss_after_(c, SS_ERROR_LIMIT, "an object is too long", NULL);
        ss_record_(pen, kind, flags, (uint32_t)(*children = item.count), item.integer);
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

/* Holds an indexed list in `parent`, which gets its length. `*number` is as for ss_meet_, but an empty
 * list is not noted. */
ss_inline_ ss_status ss_meet_indexed_(ss_call_ c, const ss_heap *heap, int watch, ss_parent_ *parent,
                                      ss_value list, int64_t *number) {
    ss_item item = ss_item_of_(SS_HOST_LIST);
    ss_hold_(c, heap, parent, list);
    ss_check_(ss_describe_(c, heap, list, &item));
    parent->index = 0;
    parent->end = item.count;
    *number = 0;
    return item.count == 0 ? SS_OK : ss_meet_(c, heap, watch, ss_held_(c, heap, parent), number);
}

/* The next element of an indexed list. The library numbers each pair, so the walk must count those
 * after the first. */
ss_inline_ ss_status ss_next_indexed_(ss_call_ c, const ss_heap *heap, int watch, ss_parent_ *parent,
                                      ss_value *out) {
    if (watch == ss_by_table_ && parent->index > 0)
        ss_check_((ss_status)ss_number_object_(c, SS_NO_IDENTITY, false));
    return ss_child_(c, heap, SS_HOST_LIST, ss_held_(c, heap, parent), parent->index++, out);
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
        if (ss_unlikely_(pen.next >= pen.limit - ss_step_records_))
            ss_check_(ss_pass_limit_(c, heap, watch, parent, &pen));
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
        } else if (heap->indexed_lists && kind == SS_HOST_LIST) {
            ss_check_(ss_meet_indexed_(c, heap, watch, parent + 1, value, &number));
            if (number != 0) {
                ss_record_(&pen, SS_RECORD_REFERENCE, 0, 0, number - 1);
            } else if (parent[1].end == 0) {
                ss_record_(&pen, SS_RECORD_NIL, 0, 0, 0);
            } else {
                ss_record_(&pen, SS_RECORD_OPEN, flags, 0, 0);
                ss_check_(ss_descend_(c, heap, &parent, SS_HOST_LIST));
            }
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
                } else if (heap->indexed_lists && kind == SS_HOST_LIST) {
                    /* Unless it has been met, its elements go on with those of the pairs. */
                    ss_check_(ss_meet_indexed_(c, heap, watch, parent, value, &number));
                    value = ss_held_(c, heap, parent);
                    if (parent->end == 0) {
                        kind = SS_KIND_NIL;
                    } else if (number == 0) {
                        parent->kind = SS_HOST_LIST;
                        ss_check_(ss_next_indexed_(c, heap, watch, parent, &value));
                        break;
                    }
                }
                if (kind != SS_KIND_NIL) {
                    parent->kind = ss_dotted_list_;
                    ss_record_(&pen, SS_RECORD_DOT, 0, 0, 0);
                    break;
                }
            } else if (heap->indexed_lists && parent->kind == SS_HOST_LIST) {
                if (parent->index < parent->end) {
                    ss_check_(ss_next_indexed_(c, heap, watch, parent, &value));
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
                ss_check_(ss_pass_limit_(c, heap, watch, parent, &pen));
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
        may_share && ss_options_labels(options) == SS_LABELS_ALL ? ss_by_marks_ : ss_by_sample_;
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
