/* ssexp/read.h: the loop from a host's input to tapes. It is a private part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

/* Does what a read has stopped for with this `status`, and gives the flags to go on with. */
static inline ss_status ss_serve_read_(ss_call_ c, const ss_heap *heap, ss_input *in, ss_status status,
                                       const ss_options *options, uint32_t *flags) {
    if (status == SS_HOST_SYNTAX) return ss_read_syntax_(c, heap, in, options, flags);
    if (heap->syntax && status != SS_NEED_INPUT) return ss_go_on_deferred_(c, heap, in, status, flags);
    ss_check_(ss_poll_(c, heap, &in->cursor));
    *flags &= SS_TAPE_ENDED;
    if (*flags || ss_has_bytes_(in)) return SS_OK;
    status = ss_get_bytes_(c, in);
    *flags = status == SS_EOF ? SS_TAPE_ENDED : 0;
    return status == SS_EOF ? SS_OK : status;
}

/* Reads one datum onto a stack of this `height`, and pops it. `deferred_around` is how much deferred syntax
 * that datum is inside. With SS_NEED_INPUT, the state has the height to go on from. */
ss_inline_ ss_status ss_read_datum_(ss_call_ c, const ss_heap *heap, ss_input *in, size_t height,
                                    size_t deferred_around, const ss_options *options, ss_value *out) {
    uint32_t flags = 0;
    for (;;) {
        uint32_t next_flags = flags;
        const ss_status status =
            ss_unlikely_(in->source_ != ss_source_fill_)
                ? ss_read_from_port_(c, in, flags, options)
                : ss_tape_read_input(c.state->bridge, c.state->tape, in,
                                     in->fill ? flags : flags | SS_TAPE_ENDED, options);
        if (ss_unlikely_(status < 0)) return status;
        ss_check_(ss_build_tape_(c, heap, &height, &in->cursor));
        if (!heap->syntax || c.state->deferred_count == deferred_around) {
            if (!ss_unlikely_(status != SS_OK)) *out = ss_get_(c, heap, ss_stack_, height - 1);
            if (status == SS_OK || status == SS_EOF) return status;
        }
        c.state->height = height;
        ss_check_(ss_serve_read_(c, heap, in, status, options, &next_flags));
        height = c.state->height;
        flags = next_flags;
    }
}

/* ---- Inside the host's syntax ------------------------------------------------------------------ */

/* A `closer` of 0 leaves any that the syntax has named as it is. */
static inline ss_status ss_read_in_syntax_(ss_reading *reading, uint32_t closer, ss_value *out) {
    ss_call_ c;
    ss_status status;
    size_t height;
    if (out) *out = 0;
    if (!reading || !out) return SS_ERROR_ARGUMENT;
    if (reading->failure_ != SS_OK) return reading->failure_;
    c = reading->call_;
    if (reading->is_reading_ || ss_is_lost_(c))
        return reading->failure_ =
                   ss_fail_(c, SS_ERROR_ARGUMENT, "a read inside this syntax has not ended", NULL);
    height = c.state->height;
    c.state->tape->closer = closer;
    reading->is_reading_ = true;
    status = ss_read_datum_(c, reading->heap_, reading->in_, height, c.state->deferred_count, reading->options_, out);
    if (status == SS_NEED_INPUT)
        status = ss_after_(c, SS_ERROR_PORT, "the input cannot wait inside this syntax", &reading->in_->cursor);
    if (status == SS_EOF && closer == 0) status = ss_lack_datum_(c, reading->in_);
    if (status < 0) return reading->failure_ = status;
    reading->is_reading_ = false;
    c.state->height = height;
    return status;
}

static inline ss_status ss_reading_datum(ss_reading *reading, ss_value *out) {
    return ss_read_in_syntax_(reading, 0, out);
}

static inline ss_status ss_reading_until(ss_reading *reading, uint32_t closer, ss_value *out) {
    return ss_read_in_syntax_(reading, closer == 0 ? UINT32_MAX : closer, out);
}

/* ---- The ways in ------------------------------------------------------------------------------- */

/* Ends a read that has failed, or that waits in the middle of a datum. One that waits keeps its slots. */
ss_outline_ ss_status ss_set_aside_(ss_call_ c, const ss_heap *heap, ss_input *in, ss_status status) {
    ss_status noted;
    if (ss_is_lost_(c)) return status;
    ss_lend_stdio_buffer_(in);
    noted = ss_tape_set_aside(c.state->bridge, c.state->tape, in);
    ss_return_stdio_buffer_(in);
    if (status == SS_NEED_INPUT && noted == SS_OK) return status;
    ss_leave_(c, heap);
    return status < 0 ? status : noted;
}

ss_entry_function_ ss_status ss_bridge_read(ss_bridge *bridge, const ss_heap *heap, void *context, ss_input *in,
                                            const ss_options *options, ss_value *out) {
    ss_take_stack_(mark, 1);
    bool is_resumed = false;
    ss_status status;
    ss_call_ c;
    if (out) *out = 0;
    ss_check_(ss_check_heap_(bridge, heap, heap && heap->make && heap->cons && in && out));
    if (ss_unlikely_(in->ticket > ss_blank_ticket_)) {
        ss_check_(ss_enter_(&c, bridge, ss_bridge_resume(bridge, ss_nesting_at_(mark), in), heap, context));
        is_resumed = c.state->tape->is_partway != 0;
    } else {
        ss_check_(ss_enter_(&c, bridge, ss_bridge_enter(bridge, ss_nesting_at_(mark)), heap, context));
    }
    {
        ss_take_stack_(gap, ss_claim_gap_(c));
        ss_keep_stack_(gap);
        if (heap->syntax && !is_resumed) c.state->deferred_count = 0;
        status = ss_read_datum_(c, heap, in, is_resumed ? c.state->height : 0, 0, options, out);
        if (ss_unlikely_(status < 0 || (status == SS_NEED_INPUT && in->is_partway)))
            return ss_set_aside_(c, heap, in, status);
        if (heap->retain && status == SS_OK) heap->retain(context, *out);
        ss_leave_(c, heap);
    }
    return status;
}

ss_entry_function_ ss_status ss_bridge_drop(ss_bridge *bridge, const ss_heap *heap, void *context, ss_input *in) {
    ss_take_stack_(mark, 1);
    ss_status status;
    ss_input empty;
    ss_call_ c;
    ss_check_(ss_check_heap_(bridge, heap, heap && in));
    if (in->ticket <= ss_blank_ticket_) return SS_OK;
    ss_input_from_buffer(&empty, NULL, 0);
    empty.ticket = in->ticket;
    in->ticket &= ss_blank_ticket_;
    ss_check_(ss_enter_(&c, bridge, ss_bridge_resume(bridge, ss_nesting_at_(mark), &empty), heap, context));
    status = ss_tape_read_input(bridge, c.state->tape, &empty, SS_TAPE_FORGET | SS_TAPE_ENDED, NULL);
    ss_leave_(c, heap);
    return status < 0 ? status : SS_OK;
}

ss_entry_function_ ss_status ss_bridge_string_to_number(ss_bridge *bridge, const ss_heap *heap, void *context,
                                                        const char *text, size_t len, uint32_t radix,
                                                        const ss_options *options, ss_value *out) {
    ss_take_stack_(mark, 1);
    size_t height = 0;
    ss_status status;
    ss_call_ c;
    if (out) *out = 0;
    ss_check_(ss_check_heap_(bridge, heap, heap && heap->make && heap->cons && out));
    ss_check_(ss_enter_(&c, bridge, ss_bridge_enter(bridge, ss_nesting_at_(mark)), heap, context));
    {
        ss_take_stack_(gap, ss_claim_gap_(c));
        ss_keep_stack_(gap);
        status = ss_tape_read_number(bridge, c.state->tape, text, len, radix, options);
        if (status == SS_OK) status = ss_build_tape_(c, heap, &height, NULL);
        if (status == SS_OK) *out = ss_get_(c, heap, ss_stack_, 0);
        if (heap->retain && status == SS_OK) heap->retain(context, *out);
        ss_leave_(c, heap);
    }
    return status;
}
