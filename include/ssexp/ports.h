/* ssexp/ports.h: getting bytes from a host's input, and giving text to its output. It is a private
 * part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

#include <errno.h>

/* Where an input's bytes come from, once `ahead` and those at hand are used up. */
enum { ss_source_fill_, ss_source_bytes_, ss_source_characters_, ss_source_stdio_ };

/* The most bytes that are taken at once from a port that can only peek. */
enum { ss_most_gathered_ = 128 };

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
    in->paused_ = NULL;
}

static inline void ss_input_from_peeking(ss_input *in, void *port, int32_t (*peek)(void *port),
                                         int32_t (*next)(void *port), bool are_characters) {
    ss_input_from_buffer(in, NULL, 0);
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

/* glibc's headers show a FILE's buffer, as getc_unlocked needs. Reading from there is three times as
 * fast as taking a byte at a time. This gives the FILE's pointer to its next byte and sets `*len` to how
 * many follow, or gives NULL if the input has no such buffer. */
static inline char **ss_stdio_buffer_(const ss_input *in, size_t *len) {
#if defined(__GLIBC__) && !defined(__UCLIBC__)
    if (in->source_ == ss_source_stdio_ && in->ahead_len == 0) {
        FILE *file = (FILE *)in->port;
        *len = file->_IO_read_ptr < file->_IO_read_end
                   ? (size_t)(file->_IO_read_end - file->_IO_read_ptr)
                   : 0;
        return &file->_IO_read_ptr;
    }
#endif
    (void)in;
    *len = 0;
    return NULL;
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

static inline void ss_drop_ahead_(ss_input *in, size_t count) {
    memmove(in->ahead, in->ahead + count, in->ahead_len -= count);
}

/* A FILE * gets back what is ahead, as far as it will take it. */
static inline void ss_return_ahead_(ss_input *in) {
    while (in->source_ == ss_source_stdio_ && in->ahead_len > 0 &&
           ungetc((unsigned char)in->ahead[in->ahead_len - 1], (FILE *)in->port) != EOF)
        in->ahead_len--;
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
    ss_cursor *cursor = &in->cursor;
    const int32_t byte = ss_input_peek(in);
    if (byte < 0) return byte;
    if (in->ahead_len == 0 && in->at == in->end) {
        const int32_t item = in->next_(in->port);
        if (item < 0) return item;
        in->ahead_len = ss_spell_item_(in, item, in->ahead);
    }
    if (in->ahead_len > 0) ss_drop_ahead_(in, 1);
    else in->at++;
    cursor->offset++;
    if (byte == '\n' || byte == '\r') {
        cursor->line += byte == '\r' || !cursor->after_cr;
        cursor->column = 1;
    } else if (byte == '\t' && cursor->tab_width > 1) {
        cursor->column += cursor->tab_width - (cursor->column - 1) % cursor->tab_width;
    } else {
        cursor->column += (byte & 0xc0) != 0x80 || in->has_byte_strings_;
    }
    cursor->after_cr = byte == '\r';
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
