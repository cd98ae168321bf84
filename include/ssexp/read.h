/* ssexp/read.h: the loop from a host's input to tapes. It is a private part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

struct ss_reading {
    ss_call_ call_;
    const ss_heap *heap_;
    ss_input *in_;
    const ss_options *options_;
    /* ss_reading_datum has begun and not succeeded, and the status if it has failed. */
    bool is_broken_;
    ss_status failure_;
};

/* Puts what the library has handed back before the rest of the input. */
ss_outline_ ss_status ss_take_ahead_(ss_call_ c, ss_input *in, ss_status status) {
    const size_t len = c.state->tape->ahead_len;
    if (len > SS_INPUT_AHEAD - in->ahead_len)
        return ss_after_(c, SS_ERROR_LIMIT, "the name of this syntax is too long", &in->cursor);
    memmove(in->ahead + len, in->ahead, in->ahead_len);
    memcpy(in->ahead, c.state->tape->ahead, len);
    in->ahead_len += len;
    return status;
}

/* ss_tape_read of the bytes at hand. */
ss_inline_ ss_status ss_read_at_hand_(ss_call_ c, ss_input *in, uint32_t flags,
                                      const ss_options *options) {
    const ss_status status = ss_tape_read(c.state->bridge, c.state->tape, in->at,
                                          (size_t)(in->end - in->at), flags, &in->cursor, options);
    in->at += c.state->tape->used;
    return ss_unlikely_(c.state->tape->ahead_len > 0) ? ss_take_ahead_(c, in, status) : status;
}

/* ss_tape_read of a FILE's own buffer, which ss_stdio_buffer_ must have given. */
static inline ss_status ss_read_stdio_buffer_(ss_call_ c, ss_input *in, uint32_t flags,
                                              const ss_options *options) {
    ss_tape *const tape = c.state->tape;
    size_t len;
    char **const next = ss_stdio_buffer_(in, &len);
    ss_status status = ss_tape_read(c.state->bridge, tape, *next, len, flags, &in->cursor, options);
    if (tape->used > 0) *next += tape->used;
    if (tape->ahead_len > 0) status = ss_take_ahead_(c, in, status);
    ss_return_ahead_(in);
    return status;
}

/* Makes the next tape from any input, and gets more from that first if it `is_starved`. It sets `*waits`
 * and makes none if the input has to wait. `*flags` gains SS_TAPE_ENDED when the input ends. */
static inline ss_status ss_read_any_(ss_call_ c, ss_input *in, uint32_t *flags, bool is_starved,
                                     const ss_options *options, bool *waits) {
    const bool peeks = in->source_ != ss_source_fill_;
    size_t peeked = 0, buffered, used;
    char **const buffer = ss_stdio_buffer_(in, &buffered);
    ss_status status = SS_OK;
    if (is_starved && in->ahead_len == 0 && in->at == in->end && buffered == 0 &&
        !(*flags & SS_TAPE_ENDED)) {
        in->is_partway = c.state->tape->is_partway != 0;
        if (buffer) status = ss_item_status_(in->peek_(in->port));
        else if (peeks) status = ss_gather_(in, c.state->tape, &peeked);
        else status = in->fill ? in->fill(in) : SS_EOF;
        ss_check_(ss_after_(c, status == SS_EOF || status == SS_NEED_INPUT ? SS_OK : status,
                            "cannot read from the port", &in->cursor));
        if (status == SS_EOF) *flags |= SS_TAPE_ENDED;
        if ((*waits = status == SS_NEED_INPUT && in->ahead_len == 0)) return status;
    }
    if (!peeks && in->ahead_len == 0) return ss_read_at_hand_(c, in, *flags, options);
    if (buffer) return ss_read_stdio_buffer_(c, in, *flags, options);
    status = ss_tape_read(c.state->bridge, c.state->tape, in->ahead, in->ahead_len + peeked,
                          peeks ? *flags | SS_TAPE_ADVISE : *flags & ~(uint32_t)SS_TAPE_ENDED,
                          &in->cursor, options);
    if ((used = c.state->tape->used) > in->ahead_len) {
        /* The item that was peeked at is part of the datum after all. */
        const bool is_taken = in->next_(in->port) >= 0;
        if (status >= 0)
            ss_check_(
                ss_after_(c, is_taken ? SS_OK : SS_ERROR_IO, "cannot read from the port", &in->cursor));
        in->ahead_len += peeked;
    }
    ss_drop_ahead_(in, used);
    if (c.state->tape->ahead_len > 0) status = ss_take_ahead_(c, in, status);
    if (status != SS_NEED_INPUT) ss_return_ahead_(in);
    return status;
}

/* Has the host read its syntax. What that stands for is pushed, and the flag for it is given. */
ss_outline_ ss_status ss_read_syntax_(ss_call_ c, const ss_heap *heap, ss_input *in,
                                      const ss_options *options, uint32_t *flags) {
    ss_status status = SS_ERROR_SYNTAX;
    ss_value value = 0;
    ss_reading reading;
    reading.call_ = c;
    reading.heap_ = heap;
    reading.in_ = in;
    reading.options_ = options;
    reading.is_broken_ = false;
    reading.failure_ = SS_OK;
    in->has_byte_strings_ = heap->byte_strings;
    if (heap->syntax)
        status = heap->syntax(c.state->context, &reading, (uint32_t)c.state->tape->character, &value);
    if (reading.failure_ != SS_OK) return reading.failure_;
    if (reading.is_broken_ && status >= 0) status = SS_ERROR_ARGUMENT;
    ss_check_(ss_after_(c, status == SS_NO_DATUM ? SS_OK : status,
                        "this syntax is unknown or malformed", &in->cursor));
    *flags = status == SS_OK ? SS_TAPE_RESUME : SS_TAPE_SKIP;
    if (status == SS_OK) ss_set_(c, heap, c.state->areas[ss_area_stack_] + c.state->height++, value);
    return SS_OK;
}

/* Reads one datum onto a stack of this `height`, and pops it. With SS_NEED_INPUT, the state has the
 * height to go on from. */
ss_inline_ ss_status ss_read_datum_(ss_call_ c, const ss_heap *heap, ss_input *in, size_t height,
                                    const ss_options *options, ss_value *out) {
    uint32_t flags = 0;
    bool is_starved = false;
    for (;;) {
        ss_status status;
        if (!ss_unlikely_(is_starved || in->source_ != ss_source_fill_ || in->ahead_len > 0)) {
            status = ss_read_at_hand_(c, in, in->fill ? flags : flags | SS_TAPE_ENDED, options);
        } else {
            uint32_t new_flags = flags;
            bool waits = false;
            status = ss_read_any_(c, in, &new_flags, is_starved, options, &waits);
            flags = new_flags;
            if (waits) return c.state->height = height, SS_NEED_INPUT;
        }
        if (ss_unlikely_(status < 0 || status == SS_EOF)) return status;
        ss_check_(ss_build_tape_(c, heap, &height, &in->cursor));
        if (!ss_unlikely_(status != SS_OK)) {
            *out = ss_get_(c, heap, c.state->areas[ss_area_stack_] + height - 1);
            return SS_OK;
        }
        flags &= SS_TAPE_ENDED;
        is_starved = status == SS_NEED_INPUT;
        if (!is_starved) {
            uint32_t resume = 0;
            c.state->height = height;
            ss_check_(ss_read_syntax_(c, heap, in, options, &resume));
            height = c.state->height;
            flags = resume;
        }
    }
}

static inline ss_input *ss_reading_input(ss_reading *reading) { return reading ? reading->in_ : NULL; }

static inline ss_status ss_reading_datum(ss_reading *reading, ss_value *out) {
    ss_call_ c;
    ss_status status;
    size_t height;
    if (out) *out = 0;
    if (!reading || !out) return SS_ERROR_ARGUMENT;
    if (reading->failure_ != SS_OK) return reading->failure_;
    c = reading->call_;
    if (reading->is_broken_ || ss_is_lost_(c))
        return reading->failure_ =
                   ss_fail_(c, SS_ERROR_ARGUMENT, "a read inside this syntax has not ended", NULL);
    height = c.state->height;
    reading->is_broken_ = true;
    status = ss_read_datum_(c, reading->heap_, reading->in_, height, reading->options_, out);
    if (status > 0)
        status = ss_after_(c, SS_ERROR_PORT, "the input cannot wait inside this syntax",
                           &reading->in_->cursor);
    if (status != SS_OK) return reading->failure_ = status;
    reading->is_broken_ = false;
    c.state->height = height;
    return SS_OK;
}

/* Takes up a read that has waited for its input, unless another call has had its tape or its slots. */
ss_outline_ ss_status ss_resume_(ss_call_ c, ss_bridge *bridge, const ss_heap *heap, size_t nesting,
                                 const ss_cursor *cursor) {
    ss_tape *tape = c.state->tape;
    if (ss_is_lost_(c) || c.state->bridge != bridge || c.state->first != ss_first_slot_(tape, heap))
        return ss_tape_fail(bridge, NULL, SS_ERROR_PORT, "the datum being read was dropped", cursor);
    tape->nesting = nesting;
    /* A call inside this one must not take a tape further out, whose slots could grow over these. */
    while ((tape = (ss_tape *)tape->outer) != NULL)
        if (tape->nesting == 0 || tape->nesting > nesting) tape->nesting = nesting;
    return SS_OK;
}

ss_inline_ ss_status ss_bridge_read(ss_bridge *bridge, const ss_heap *heap, void *context, ss_input *in,
                                    const ss_options *options, ss_value *out) {
    size_t height = 0;
    ss_status status;
    ss_call_ c;
    if (out) *out = 0;
    ss_check_(ss_check_heap_(bridge, heap, heap && heap->make && heap->cons && in && out));
    if (ss_unlikely_(in->paused_ != NULL)) {
        c.state = (ss_state_ *)in->paused_;
        c.turn = in->paused_turn_;
        in->paused_ = NULL;
        ss_check_(ss_resume_(c, bridge, heap, ss_nesting_(c), &in->cursor));
        c.state->context = context;
        height = c.state->height;
    } else {
        ss_check_(ss_enter_(&c, bridge, heap, context, ss_nesting_(c)));
    }
    status = ss_read_datum_(c, heap, in, height, options, out);
    if (ss_unlikely_(status == SS_NEED_INPUT) && in->is_partway) {
        /* No call is inside one that waits, so any other takes its tape. */
        c.state->tape->nesting = SIZE_MAX;
        in->paused_ = c.state;
        in->paused_turn_ = c.turn;
        return status;
    }
    if (heap->retain && status == SS_OK) heap->retain(context, *out);
    ss_leave_(c, heap);
    return status;
}
