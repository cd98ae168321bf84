/* ssexp/syntax.h: calling the host for its own syntax, and finishing what it has deferred. It is a private part
 * of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

struct ss_reading {
    ss_call_ call_;
    const ss_heap *heap_;
    ss_input *in_;
    const ss_options *options_;
    /* A read of a datum in this syntax has begun and not ended, and the status if one has failed. */
    bool is_reading_;
    ss_status failure_;
    /* What ss_reading_defer was given, if it has been called. */
    bool is_deferred_;
    uint32_t closer_;
    int64_t tag_;
};

static inline ss_input *ss_reading_input(ss_reading *reading) { return reading ? reading->in_ : NULL; }

static inline ss_status ss_reading_defer(ss_reading *reading, uint32_t closer, int64_t tag) {
    if (!reading) return SS_ERROR_ARGUMENT;
    reading->is_deferred_ = true;
    reading->closer_ = closer;
    reading->tag_ = tag;
    return SS_OK;
}

static inline ss_status ss_lack_datum_(ss_call_ c, const ss_input *in) {
    return ss_after_(c, SS_ERROR_SYNTAX, "this syntax ends before a datum that it needs", &in->cursor);
}

/* Makes the data that come next those of the syntax that `reading` has deferred. */
static inline ss_status ss_begin_deferred_(ss_call_ c, const ss_reading *reading) {
    ss_state_ *const s = c.state;
    ss_deferred_ *innermost;
    s->deferred = (ss_deferred_ *)ss_block_(c, ss_deferred_block_, s->deferred_count + 1, sizeof *s->deferred);
    if (!s->deferred) return ss_last_error_(s->bridge);
    innermost = &s->deferred[s->deferred_count++];
    innermost->first = s->height;
    innermost->tag = reading->tag_;
    innermost->has_closer = reading->closer_ != 0;
    s->tape->closer = reading->closer_;
    return SS_OK;
}

/* Has the host read its syntax, and gives the flags to go on with. Any datum that it stands for is pushed. */
ss_outline_ ss_status ss_read_syntax_(ss_call_ c, const ss_heap *heap, ss_input *in,
                                      const ss_options *options, uint32_t *flags) {
    ss_status status = SS_ERROR_SYNTAX;
    ss_value value = 0;
    ss_reading reading;
    memset(&reading, 0, sizeof reading);
    reading.call_ = c;
    reading.heap_ = heap;
    reading.in_ = in;
    reading.options_ = options;
    in->has_byte_strings_ = heap->byte_strings;
    if (heap->syntax)
        status = heap->syntax(c.state->context, &reading, (uint32_t)c.state->tape->character, &value);
    if (reading.failure_ != SS_OK) return reading.failure_;
    if (reading.is_reading_ && status >= 0) status = SS_ERROR_ARGUMENT;
    ss_check_(ss_after_(c, status == SS_NO_DATUM ? SS_OK : status,
                        "this syntax is unknown or malformed", &in->cursor));
    *flags = status == SS_NO_DATUM ? SS_TAPE_SKIP : reading.is_deferred_ ? 0 : SS_TAPE_RESUME;
    if (*flags == SS_TAPE_RESUME) ss_set_(c, heap, ss_stack_, c.state->height++, value);
    return *flags == 0 ? ss_begin_deferred_(c, &reading) : SS_OK;
}

/* In the innermost deferred syntax, a datum has been pushed; or with SS_EOF, the closer has come. If that ends
 * the syntax, the host's object takes the place of its data. Gives the flags to go on with. */
ss_outline_ ss_status ss_go_on_deferred_(ss_call_ c, const ss_heap *heap, const ss_input *in, ss_status status,
                                         uint32_t *flags) {
    const ss_deferred_ syntax = c.state->deferred[c.state->deferred_count - 1];
    ss_record list = {SS_RECORD_LIST, 0, 0, 0};
    ss_item item = ss_item_of_(SS_KIND_FOREIGN);
    size_t top = c.state->height;
    item.integer = syntax.tag;
    item.count = top - syntax.first;
    if (item.count > UINT32_MAX) return ss_after_(c, SS_ERROR_LIMIT, "this syntax has too many data", &in->cursor);
    if (status == SS_EOF && !syntax.has_closer) return ss_lack_datum_(c, in);
    if (status == SS_OK && syntax.has_closer) {
        *flags &= SS_TAPE_ENDED;
        return item.count % 256 == 0 ? ss_poll_(c, heap, &in->cursor) : SS_OK;
    }
    list.count = (uint32_t)item.count;
    ss_check_((heap->indexed_lists ? ss_build_indexed_(c, heap, &list, &top, &in->cursor)
                                   : ss_build_list_(c, heap, &list, &top, &in->cursor)));
    item.parts[0] = ss_get_(c, heap, ss_stack_, syntax.first);
    ss_check_(ss_make_in_(c, heap, &item, syntax.first, &in->cursor));
    c.state->height = top;
    c.state->deferred_count--;
    *flags = SS_TAPE_RESUME;
    return SS_OK;
}
