/* ssexp/write.h: a write from start to end. It is a private part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

/* For a tape that is new, or has forgotten its names. */
ss_outline_ ss_status ss_prepare_to_write_(ss_call_ c, const ss_heap *heap) {
    if (!c.state->parents && !ss_grow_parents_(c, heap, 0)) return ss_last_error_(c.state->bridge);
    return ss_reset_symbols_(c, heap, ss_fewest_symbols_);
}

/* Walks the datum as often as the library asks, and gives the output its text. */
ss_inline_ ss_status ss_write_datum_(ss_call_ c, const ss_heap *heap, ss_value value, ss_output *out,
                                     const ss_options *options) {
    const bool may_share = heap->kind(c.state->context, value) > SS_KIND_STRING;
    const int in_trial = may_share && ss_options_labels(options) == SS_LABELS_ALL ? ss_by_marks_ : ss_by_sample_;
    int watch = in_trial;
    ss_status status;
    c.state->out = out;
    c.state->options = options;
    ss_set_(c, heap, ss_fixed_area_, ss_root_slot_, value);
    for (;;) {
        if (ss_unlikely_(c.state->tape->forgot_names)) ss_check_(ss_prepare_to_write_(c, heap));
        ss_check_(ss_start_watch_(c, heap, watch));
        status = ss_walk_heap_(c, heap, watch);
        if (status == SS_OK || status == ss_in_doubt_) {
            const uint32_t flags = status == SS_OK ? SS_TAPE_ENDED : SS_TAPE_DOUBT;
            status = ss_tape_write_part(c.state->bridge, c.state->tape, flags, options);
            if (ss_unlikely_(status == SS_TAKE_TEXT)) status = ss_take_texts_(c, heap, flags, status);
        }
        if (!ss_unlikely_(status == SS_WALK_AGAIN)) break;
        /* A walk by sample that takes none watches for nothing. */
        if (c.state->tape->watch == SS_WATCH_NOTHING) watch = ss_by_sample_;
        else watch = c.state->tape->watch == SS_WATCH_TABLE ? ss_by_table_ : in_trial;
    }
    ss_check_(status);
    return ss_deliver_(c, out);
}

/* `flags` are for the tape's `write_flags`. */
ss_entry_function_ ss_status ss_write_(ss_bridge *bridge, const ss_heap *heap, void *context, ss_value value,
                                       ss_output *out, const ss_options *options, uint32_t flags) {
    ss_take_stack_(mark, 1);
    ss_status status;
    ss_call_ c;
    ss_check_(ss_check_heap_(bridge, heap, heap && heap->kind && heap->describe && heap->child && out));
    ss_check_(ss_enter_(&c, bridge, ss_bridge_enter(bridge, ss_nesting_at_(mark)), heap, context));
    c.state->tape->write_flags =
        flags | (out->streams ? SS_WRITE_STREAMS : 0) | (heap->describe_copies ? SS_WRITE_COPIES : 0);
    {
        ss_take_stack_(gap, ss_claim_gap_(c));
        ss_keep_stack_(gap);
        status = ss_write_datum_(c, heap, value, out, options);
        ss_leave_(c, heap);
    }
    return status;
}

ss_inline_ ss_status ss_bridge_write(ss_bridge *bridge, const ss_heap *heap, void *context,
                                     ss_value value, ss_output *out, const ss_options *options) {
    return ss_write_(bridge, heap, context, value, out, options, 0);
}

ss_inline_ ss_status ss_bridge_number_to_string(ss_bridge *bridge, const ss_heap *heap, void *context,
                                                ss_value number, uint32_t radix, ss_output *out,
                                                const ss_options *options) {
    const int32_t kind = heap && heap->kind ? heap->kind(context, number) : SS_KIND_INTEGER;
    if (kind < SS_KIND_INTEGER || kind > SS_KIND_COMPLEX)
        return ss_tape_fail(bridge, NULL, SS_ERROR_WRONG_KIND, "expected a number", NULL);
    return ss_write_(bridge, heap, context, number, out, options, SS_WRITE_NUMBER | (radix < 255 ? radix : 255));
}
