/* ssexp/ports.h: getting bytes from a host's input, and giving text to its output. It is a private
 * part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

#include <errno.h>

/* Where an input's bytes come from, once `ahead` and those at hand are used up. */
enum { ss_source_fill_, ss_source_bytes_, ss_source_characters_, ss_source_stdio_ };

/* The most bytes that are taken at once from a port that can only peek. */
enum { ss_most_gathered_ = 128 };

/* The ticket of an input that has been set up. Only one above it names anything. */
enum { ss_blank_ticket_ = 1 };

/* ---- Setting an input up ----------------------------------------------------------------------- */

static inline void ss_input_from_buffer(ss_input *in, const char *bytes, size_t len) {
    const ss_cursor start = {0, 1, 1, 0, 0, 0, SS_POSITIONS_NONE, 0};
    in->at = bytes ? bytes : "";
    in->end = in->at + (bytes ? len : 0);
    in->cursor = start;
    in->fill = NULL;
    in->port = NULL;
    in->is_partway = false;
    in->ahead_len = 0;
    in->source_ = ss_source_fill_;
    in->has_byte_strings_ = false;
    in->ticket = ss_blank_ticket_;
    in->recovers = false;
}

static inline void ss_input_from_peeking(ss_input *in, void *port, int32_t (*peek)(void *port),
                                         int32_t (*next)(void *port), bool are_characters) {
    ss_input_from_buffer(in, NULL, 0);
    in->at = in->end = NULL;
    in->port = port;
    in->peek_ = peek;
    in->next_ = next;
    in->source_ = are_characters ? ss_source_characters_ : ss_source_bytes_;
}

static inline int32_t ss_stdio_next_(void *port) {
    FILE *file = (FILE *)port;
    int byte;
    while ((byte = getc(file)) == EOF) {
        if (feof(file)) return SS_INPUT_END;
#if defined(EINTR) && defined(EAGAIN)
        if (errno != EINTR && errno != EAGAIN) return SS_INPUT_FAILED;
        clearerr(file);
        if (errno == EAGAIN) return SS_INPUT_WAIT;
#else
        return SS_INPUT_FAILED;
#endif
    }
    return byte;
}

static inline int32_t ss_stdio_peek_(void *port) {
    int32_t byte = ss_stdio_next_(port);
    return byte < 0 || ungetc(byte, (FILE *)port) != EOF ? byte : SS_INPUT_FAILED;
}

static inline void ss_input_from_stdio(ss_input *in, FILE *file) {
    ss_input_from_peeking(in, file, ss_stdio_peek_, ss_stdio_next_, false);
    in->source_ = ss_source_stdio_;
}

/* ---- Getting bytes ----------------------------------------------------------------------------- */

/* glibc's headers show a FILE's buffer, as getc_unlocked needs. Reading from there is three times as fast as
 * taking a byte at a time. So for each call of the library, that buffer is lent as the bytes at hand. The first
 * of these says whether the input has such a buffer. */
#if defined(__GLIBC__) && !defined(__UCLIBC__)
static inline bool ss_lend_stdio_buffer_(ss_input *in) {
    const FILE *file = (const FILE *)in->port;
    if (in->source_ != ss_source_stdio_) return false;
    in->at = file->_IO_read_ptr;
    in->end = file->_IO_read_ptr < file->_IO_read_end ? file->_IO_read_end : in->at;
    return true;
}

static inline void ss_return_stdio_buffer_(ss_input *in) {
    FILE *file = (FILE *)in->port;
    if (in->source_ != ss_source_stdio_) return;
    if (in->at != file->_IO_read_ptr) file->_IO_read_ptr += in->at - file->_IO_read_ptr;
    in->at = in->end = NULL;
}
#else
static inline bool ss_lend_stdio_buffer_(ss_input *in) { return (void)in, false; }
static inline void ss_return_stdio_buffer_(ss_input *in) { (void)in; }
#endif

/* Whether the library can read on without the port being asked for more. */
static inline bool ss_has_bytes_(ss_input *in) {
    bool has_bytes;
    ss_lend_stdio_buffer_(in);
    has_bytes = in->ahead_len > 0 || in->at != in->end;
    ss_return_stdio_buffer_(in);
    return has_bytes;
}

/* The status for what `peek` or `next` gave. */
static inline ss_status ss_item_status_(int32_t item) {
    if (item >= 0) return SS_OK;
    return item == SS_INPUT_END ? SS_EOF : item == SS_INPUT_WAIT ? SS_NEED_INPUT : SS_ERROR_IO;
}

/* Spells an item of a port that can only peek, in up to four bytes, and gives their count. */
static inline size_t ss_spell_item_(const ss_input *in, int32_t item, char *bytes) {
    const size_t len = item < 0x80 || in->source_ != ss_source_characters_ ? 1
                       : item < 0x800                                      ? 2
                       : item < 0x10000                                    ? 3
                                                                           : 4;
    size_t at;
    for (at = len - 1; at > 0; at--, item >>= 6) bytes[at] = (char)(0x80 | (item & 0x3f));
    bytes[0] = (char)(len == 1 ? item : item | 0xf00 >> len);
    return len;
}

/* Fills `ahead`, which is empty, with the bytes that the tape's advice says are sure to be used. After
 * them may come the `peeked` bytes of an item that is still in the port. Gives SS_OK, or else the
 * status for what came after them. */
static inline ss_status ss_gather_(ss_input *in, const ss_tape *tape, size_t *peeked) {
    const uint8_t *costs = tape->costs;
    const bool must_peek = tape->must_peek != 0;
    int32_t (*const look)(void *) = must_peek ? in->peek_ : in->next_;
    size_t budget = tape->budget;
    while (in->ahead_len < ss_most_gathered_) {
        const int32_t item = look(in->port);
        char *bytes = in->ahead + in->ahead_len;
        size_t len, cost;
        if (item < 0) return ss_item_status_(item);
        len = ss_spell_item_(in, item, bytes);
        cost = costs[(unsigned char)bytes[0]];
        if (must_peek && cost >= budget) {
            *peeked = len;
            break;
        }
        if (must_peek && in->next_(in->port) != item) return SS_ERROR_IO;
        in->ahead_len += len;
        if (cost >= budget) break;
        budget -= cost;
    }
    return SS_OK;
}

/* Asks the port for more bytes. Gives SS_EOF if none will come after those that the input then holds, and
 * SS_NEED_INPUT if it holds none and must wait. */
static inline ss_status ss_get_bytes_(ss_call_ c, ss_input *in) {
    const bool has_buffer = ss_lend_stdio_buffer_(in);
    size_t peeked = 0;
    ss_status status;
    ss_return_stdio_buffer_(in);
    if (has_buffer) status = ss_item_status_(in->peek_(in->port));
    else if (in->source_ != ss_source_fill_) status = ss_gather_(in, c.state->tape, &peeked);
    else status = in->fill ? in->fill(in) : SS_EOF;
    ss_check_(ss_after_(c, status == SS_EOF || status == SS_NEED_INPUT ? SS_OK : status,
                        "cannot read from the port", &in->cursor));
    c.state->peeked = peeked;
    return status == SS_NEED_INPUT && in->ahead_len > 0 ? SS_OK : status;
}

/* ss_tape_read_input, for a FILE * or a port that can only peek. */
static inline ss_status ss_read_from_port_(ss_call_ c, ss_input *in, uint32_t flags,
                                           const ss_options *options) {
    const size_t peeked = c.state->peeked;
    ss_status status;
    c.state->peeked = 0;
    in->ahead_len += peeked;
    if (!ss_lend_stdio_buffer_(in)) flags |= SS_TAPE_ADVISE;
    status = ss_tape_read_input(c.state->bridge, c.state->tape, in, flags, options);
    ss_return_stdio_buffer_(in);
    if (in->ahead_len >= peeked) {
        in->ahead_len -= peeked;
    } else {
        /* The item that was peeked at is part of the datum after all. */
        const ss_status taken = in->next_(in->port) >= 0 ? SS_OK : SS_ERROR_IO;
        if (status >= 0) ss_check_(ss_after_(c, taken, "cannot read from the port", &in->cursor));
    }
    /* A FILE * gets back what is ahead, as far as it will take it. */
    while (status != SS_NEED_INPUT && in->source_ == ss_source_stdio_ && in->ahead_len > 0 &&
           ungetc((unsigned char)in->ahead[in->ahead_len - 1], (FILE *)in->port) != EOF)
        in->ahead_len--;
    return status;
}

/* ---- For the host's own syntax, and its output ------------------------------------------------- */

static inline int32_t ss_input_peek(ss_input *in) {
    char bytes[4];
    int32_t item;
    if (in->ahead_len > 0) return (unsigned char)in->ahead[0];
    while (in->at == in->end && in->source_ == ss_source_fill_) {
        const ss_status status = in->fill ? in->fill(in) : SS_EOF;
        if (status != SS_OK)
            return status == SS_EOF ? SS_INPUT_END : status < 0 ? SS_INPUT_FAILED : SS_INPUT_WAIT;
    }
    if (in->at != in->end) return (unsigned char)*in->at;
    if ((item = in->peek_(in->port)) < 0) return item;
    ss_spell_item_(in, item, bytes);
    return (unsigned char)bytes[0];
}

static inline int32_t ss_input_next(ss_input *in) {
    const int32_t byte = ss_input_peek(in);
    if (byte < 0) return byte;
    if (in->ahead_len == 0 && in->at == in->end) {
        const int32_t item = in->next_(in->port);
        if (item < 0) return item;
        in->ahead_len = ss_spell_item_(in, item, in->ahead);
    }
    ss_input_advance(in);
    return byte;
}

static inline ss_status ss_put_stdio(ss_output *out, const char *text, size_t len) {
    FILE *file = (FILE *)out->port;
    const bool had_failed = ferror(file) != 0;
    errno = 0;
    if (fwrite(text, 1, len, file) != len) return SS_ERROR_IO;
    /* A stream that flushes at each line counts the bytes that it has dropped as written. */
    return ferror(file) && (!had_failed || errno != 0) ? SS_ERROR_IO : SS_OK;
}
