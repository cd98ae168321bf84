/* Lends the inline C only blocks of exactly the size that the library promises, so that AddressSanitizer sees
 * any step past one. The library's own have room to spare, and seldom move.
 *
 * This stands between ssexp_bridge.h and the library, and must be included before that header.
 */
#ifndef EXACT_MEMORY_H
#define EXACT_MEMORY_H

#include "check.h"
#include "ssexp.h"

/* How many records a host may add once it has found `next_record` to be below `record_limit`. */
enum { RECORDS_PER_CHECK = 4 };

/* The blocks that stand in for those of one tape. */
typedef struct stand_in {
    const ss_bridge *bridge;
    const ss_tape *tape;
    struct stand_in *next;

    void *scratch[16];
    size_t scratch_len[16];
    /* Copies of the records of a read, and of `data`. */
    void *records, *data;
    /* The room that a write is lent, and the tape as it was when that was lent. */
    ss_record *new_records;
    uint8_t *draft;
    ss_tape real;
} stand_in;

static stand_in *stand_ins;

static stand_in *stand_in_for(const ss_bridge *bridge, const ss_tape *tape) {
    stand_in *s = stand_ins;
    while (s && s->tape != tape) s = s->next;
    if (s) return s;
    CHECK(s = calloc(1, sizeof *s));
    *s = (stand_in){.bridge = bridge, .tape = tape, .next = stand_ins};
    return stand_ins = s;
}

/* Puts a new block in the place of `*block`. It starts with `kept` bytes from `source`, and the rest are zero. */
static void *replace_block(void *block, size_t len, const void *source, size_t kept) {
    void *old, *fresh = calloc(1, len);
    CHECK(fresh);
    if (kept > 0) memcpy(fresh, source, kept);
    memcpy(&old, block, sizeof old);
    memcpy(block, &fresh, sizeof fresh);
    free(old);
    return fresh;
}

static void exact_bridge_free(ss_bridge *bridge) {
    for (stand_in **link = &stand_ins, *s; (s = *link);) {
        if (s->bridge != bridge) {
            link = &s->next;
            continue;
        }
        *link = s->next;
        for (int i = 0; i < 16; i++) free(s->scratch[i]);
        free(s->records);
        free(s->data);
        free(s->new_records);
        free(s->draft);
        free(s);
    }
    ss_bridge_free(bridge);
}

/* A scratch block moves each time that it is asked for. */
static ss_status exact_tape_memory(ss_bridge *bridge, ss_tape *tape, size_t block, size_t len, void **out) {
    const ss_status status = ss_tape_memory(bridge, tape, block, len, out);
    if (status != SS_OK) return status;
    stand_in *s = stand_in_for(bridge, tape);
    const size_t kept = len < s->scratch_len[block] ? len : s->scratch_len[block];
    *out = replace_block(&s->scratch[block], len, s->scratch[block], kept);
    s->scratch_len[block] = len;
    return SS_OK;
}

/* ---- Reads ---- */

static ss_status after_read(ss_bridge *bridge, ss_tape *tape, ss_status status) {
    stand_in *s = stand_in_for(bridge, tape);
    const size_t len = tape->count * sizeof(ss_record);
    if (status < 0) return status;
    tape->records = replace_block(&s->records, len, tape->records, len);
    tape->data = replace_block(&s->data, tape->data_len, tape->data, tape->data_len);
    return status;
}

static ss_status exact_tape_read_input(ss_bridge *bridge, ss_tape *tape, ss_input *in, uint32_t flags,
                                       const ss_options *options) {
    return after_read(bridge, tape, ss_tape_read_input(bridge, tape, in, flags, options));
}

static ss_status exact_tape_read_number(ss_bridge *bridge, ss_tape *tape, const char *text, size_t len,
                                        uint32_t radix, const ss_options *options) {
    return after_read(bridge, tape, ss_tape_read_number(bridge, tape, text, len, radix, options));
}

/* ---- Writes ---- */

/* Moves what the host has added into the library's own room. A tape that the library has cleared has none. */
static void take_room_back(ss_bridge *bridge, ss_tape *tape) {
    const stand_in *s = stand_in_for(bridge, tape);
    if (!tape->next_record) return;
    const size_t count = (size_t)(tape->next_record - s->new_records), len = tape->draft_len - s->real.draft_len;
    memcpy(s->real.next_record, s->new_records, count * sizeof(ss_record));
    memcpy(s->real.draft + s->real.draft_len, s->draft + s->real.draft_len, len);
    tape->next_record = s->real.next_record + count;
    tape->record_limit = s->real.record_limit;
    tape->draft = s->real.draft;
}

static ss_status lend_room(ss_bridge *bridge, ss_tape *tape, ss_status status) {
    stand_in *s = stand_in_for(bridge, tape);
    if (!tape->next_record) return status;
    const size_t below_limit =
        tape->next_record < tape->record_limit ? (size_t)(tape->record_limit - tape->next_record) : 0;
    /* The host may not have used up what its last check allowed. */
    const size_t count = below_limit + RECORDS_PER_CHECK - 1;
    s->real = *tape;
    tape->next_record = replace_block(&s->new_records, count * sizeof(ss_record), NULL, 0);
    tape->record_limit = tape->next_record + below_limit;
    tape->draft = replace_block(&s->draft, tape->draft_limit, NULL, 0);
    return status;
}

static ss_status exact_tape_write_part(ss_bridge *bridge, ss_tape *tape, uint32_t flags,
                                       const ss_options *options) {
    take_room_back(bridge, tape);
    const ss_status status = ss_tape_write_part(bridge, tape, flags, options);
    if (status == SS_OK || status == SS_TAKE_TEXT) {
        const size_t len = tape->data_len + (tape->data_len > 0);
        tape->data = replace_block(&stand_in_for(bridge, tape)->data, tape->data_len + 1, tape->data, len);
    }
    return lend_room(bridge, tape, status);
}

static ss_status exact_tape_add(ss_bridge *bridge, ss_tape *tape, const ss_item *item, const ss_options *options) {
    take_room_back(bridge, tape);
    return lend_room(bridge, tape, ss_tape_add(bridge, tape, item, options));
}

static ss_status exact_tape_add_foreign(ss_bridge *bridge, ss_tape *tape, const char *text, size_t len,
                                        uint32_t flags) {
    take_room_back(bridge, tape);
    return lend_room(bridge, tape, ss_tape_add_foreign(bridge, tape, text, len, flags));
}

static ss_status exact_tape_meet(ss_bridge *bridge, ss_tape *tape, uint64_t key, uint32_t flags) {
    take_room_back(bridge, tape);
    return lend_room(bridge, tape, ss_tape_meet(bridge, tape, key, flags));
}

#define ss_bridge_free exact_bridge_free
#define ss_tape_memory exact_tape_memory
#define ss_tape_read_input exact_tape_read_input
#define ss_tape_read_number exact_tape_read_number
#define ss_tape_write_part exact_tape_write_part
#define ss_tape_add exact_tape_add
#define ss_tape_add_foreign exact_tape_add_foreign
#define ss_tape_meet exact_tape_meet

#endif
