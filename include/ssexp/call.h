/* ssexp/call.h: what a read and a write share: their tape, their memory and the host's slots. It is a
 * private part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

#include <string.h>

#define ss_check_(call)                                           \
    do {                                                          \
        ss_status ss_status_ = (call);                            \
        if (ss_unlikely_(ss_status_ != SS_OK)) return ss_status_; \
    } while (0)

/* The tape's scratch blocks. The table of page entries moves between two as it grows. */
enum {
    ss_block_state_,
    ss_block_slots_,
    ss_block_symbols_,
    ss_block_parents_,
    ss_block_records_,
    ss_block_data_,
    ss_block_marks_,
    ss_block_pages_,
    ss_block_entries_
};

/* A tape's slots are a few fixed ones, and then these areas, each of which can grow:
 *
 *     read names       the symbol for each number that a tape of a read may name
 *     written names    the symbols that were written last, by their hash
 *     kept             labelled objects in a read, and the children of foreign objects in a write
 *     stack            data that have no parent yet in a read, and the open containers in a write
 *
 * The first two last from call to call. The slots of a tape that is inside another come after all of
 * that one's, and SS_HOST_SLOTS more than are in use are always reserved: so a call can save a value in
 * its fixed slots before it runs anything that may allocate. */
enum { ss_slot_blank_, ss_slot_nil_, ss_slot_root_, ss_slot_hand_, ss_slots_fixed_ };
enum { ss_area_read_, ss_area_written_, ss_area_kept_, ss_area_stack_, ss_areas_ };

/* A container that a write is inside. */
typedef struct {
    int32_t kind;
    /* The next child, and the end of them. Those of a foreign object are indices of the kept area. */
    size_t index, end;
    /* If the host needs roots, it is in the stack's slot of the same index instead. */
    ss_value value;
} ss_parent_;

/* The numbers that the objects in 256 bytes of heap have been given, each plus 1, or 0. Neighbours,
 * such as the pairs of a list, then cost one search and share a line of the cache. */
typedef struct {
    uint32_t numbers[16];
} ss_page_;

/* Finds a page, counted from 1, by the bits that its identities have in common. */
typedef struct {
    uint64_t key, page;
} ss_page_entry_;

/* What a tape keeps from call to call, as its `host_data`. */
typedef struct {
    /* It goes up by one for each call. A call that finds it changed has lost its tape. */
    uint64_t turn;
    ss_bridge *bridge;
    ss_tape *tape;
    void *context;
    /* The first slot, then the first of each area, and the end of the last. */
    size_t first, areas[ss_areas_ + 1];
    /* How many slots of the kept area and of the stack may hold an object from the last call. */
    size_t kept_used, stack_used;
    /* The slots, for a host that needs no roots. */
    ss_value *slots;

    /* For a read: whether the empty list is in its slot, and how many data are on the stack while the
     * host's syntax is read or the input waits. */
    bool has_nil;
    size_t height;

    /* For a write, which sharing.h and record.h explain. */
    ss_record *records, *records_end;
    char *data;
    size_t data_len, most_data, kept;
    ss_parent_ *parents, *parents_end;
    uint32_t *symbols;
    size_t symbol_mask, symbol_misses;
    uint64_t sample;
    uint8_t *marks, mark;
    ss_page_ *pages;
    ss_page_entry_ *entries, recent;
    size_t page_count;
    uint64_t numbered;
    unsigned entry_bits;
} ss_state_;

/* One call. It is small, so that it stays in registers. The heap is not in here but is passed along, so
 * that a compiler can see that it is constant, and inline the callbacks. */
typedef struct {
    ss_state_ *state;
    uint64_t turn;
} ss_call_;

/* Greater in a call that is made inside another, since stacks grow down. A local's address would not
 * do under a sanitizer that moves locals off the stack. */
#if defined(__GNUC__)
#define ss_nesting_(local) (~(size_t)(uintptr_t)__builtin_frame_address(0))
#else
#define ss_nesting_(local) (~(size_t)(uintptr_t)&(local))
#endif

ss_inline_ bool ss_is_lost_(ss_call_ c) { return c.state->turn != c.turn; }

/* Ends the call with an error, and gives its status. One that is no error becomes SS_ERROR_ARGUMENT. */
ss_outline_ ss_status ss_fail_(ss_call_ c, ss_status status, const char *message,
                               const ss_cursor *cursor) {
    if (!ss_is_lost_(c)) return ss_tape_fail(c.state->bridge, c.state->tape, status, message, cursor);
    return ss_tape_fail(c.state->bridge, NULL, SS_ERROR_ARGUMENT,
                        "the call was ended by another, on another stack or after a failure", NULL);
}

/* A failure's status, which a compiler can see is not SS_OK. */
ss_inline_ ss_status ss_error_(ss_status status) { return status < 0 ? status : SS_ERROR_ARGUMENT; }

/* Follows each callback, before any memory of the tape is touched. */
ss_inline_ ss_status ss_after_(ss_call_ c, ss_status status, const char *message,
                               const ss_cursor *cursor) {
    if (ss_unlikely_(status != SS_OK || ss_is_lost_(c)))
        return ss_error_(ss_fail_(c, status, message, cursor));
    return SS_OK;
}

/* A block of `count` items, or NULL if there is no memory, which ends the call. */
ss_outline_ void *ss_block_(ss_call_ c, size_t block, size_t count, size_t size) {
    void *memory;
    ss_tape_memory(c.state->bridge, c.state->tape, block,
                   count > SIZE_MAX / size ? SIZE_MAX : count * size, &memory);
    return memory;
}

ss_inline_ void ss_set_(ss_call_ c, const ss_heap *heap, size_t slot, ss_value value) {
    if (heap->needs_no_roots) c.state->slots[slot] = value;
    else heap->save(c.state->context, slot, value);
}

ss_inline_ ss_value ss_get_(ss_call_ c, const ss_heap *heap, size_t slot) {
    return heap->needs_no_roots ? c.state->slots[slot] : heap->load(c.state->context, slot);
}

/* One of the fixed slots. The read names come right after them. */
ss_inline_ size_t ss_fixed_slot_(ss_call_ c, const ss_heap *heap, size_t which) {
    return (heap->needs_no_roots ? 0 : c.state->first) + which;
}

ss_inline_ size_t ss_area_size_(ss_call_ c, int area) {
    return c.state->areas[area + 1] - c.state->areas[area];
}

/* Puts the harmless value that the first slot has always had in `count` slots, from `slot` on. */
ss_inline_ void ss_blank_(ss_call_ c, const ss_heap *heap, size_t slot, size_t count) {
    if (heap->needs_no_roots) return;
    while (count-- > 0)
        heap->save(c.state->context, slot++, heap->load(c.state->context, ss_slot_blank_));
}

/* Makes an area at least `count` slots long, and moves those after it. The host may allocate. */
ss_outline_ ss_status ss_grow_area_(ss_call_ c, const ss_heap *heap, int area, size_t count) {
    size_t *areas = c.state->areas, size = ss_area_size_(c, area), slot;
    size_t more = (count > 2 * size ? count : 2 * size) - size, end = areas[ss_areas_];
    int later;
    if (more > SIZE_MAX / 16 - end) return ss_after_(c, SS_ERROR_NO_MEMORY, "out of memory", NULL);
    if (heap->needs_no_roots) {
        void *slots = ss_block_(c, ss_block_slots_, end + more, sizeof(ss_value));
        if (!slots) return SS_ERROR_NO_MEMORY;
        c.state->slots = (ss_value *)slots;
    } else {
        ss_check_(ss_after_(c, heap->reserve(c.state->context, end + more + SS_HOST_SLOTS),
                            "the host has no room for more objects", NULL));
    }
    for (slot = end; slot-- > areas[area + 1];) ss_set_(c, heap, slot + more, ss_get_(c, heap, slot));
    ss_blank_(c, heap, areas[area + 1], more);
    for (later = area + 1; later <= ss_areas_; later++) areas[later] += more;
    return SS_OK;
}

ss_inline_ ss_status ss_reserve_area_(ss_call_ c, const ss_heap *heap, int area, size_t count) {
    return ss_unlikely_(ss_area_size_(c, area) < count) ? ss_grow_area_(c, heap, area, count) : SS_OK;
}

/* The first slot that the tapes outside this one do not use. It never goes down. */
static inline size_t ss_first_slot_(const ss_tape *tape, const ss_heap *heap) {
    size_t first = 0;
    while (!heap->needs_no_roots && (tape = (const ss_tape *)tape->outer) != NULL) {
        const ss_state_ *outer = (const ss_state_ *)tape->host_data;
        if (outer && outer->areas[ss_areas_] > first) first = outer->areas[ss_areas_];
    }
    return first;
}

/* The state of a tape that is new, or whose slots the tapes outside it may have grown over; or NULL. */
ss_outline_ ss_state_ *ss_set_up_(ss_bridge *bridge, ss_tape *tape, const ss_heap *heap) {
    ss_state_ *state = (ss_state_ *)tape->host_data;
    const uint64_t turn = state ? state->turn : 0;
    const size_t first = ss_first_slot_(tape, heap);
    const char *claimed;
    void *memory, *slots;
    ss_cursor nowhere;
    int area;
    if (state && state->first == first) return state;
    if (ss_tape_memory(bridge, tape, ss_block_state_, sizeof *state, &memory) != SS_OK ||
        ss_tape_memory(bridge, tape, ss_block_slots_, ss_slots_fixed_ * sizeof(ss_value), &slots) !=
            SS_OK)
        return NULL;
    tape->host_data = state = (ss_state_ *)memset(memory, 0, sizeof *state);
    state->turn = turn;
    state->bridge = bridge;
    state->tape = tape;
    state->first = first;
    state->slots = (ss_value *)slots;
    for (area = 0; area <= ss_areas_; area++) state->areas[area] = first + ss_slots_fixed_;
    for (claimed = heap->claimed; claimed && *claimed; claimed++) {
        const unsigned char byte = (unsigned char)*claimed;
        if (byte < 128) tape->claimed[byte / 64] |= UINT64_C(1) << byte % 64;
    }
    tape->byte_strings = heap->byte_strings;
    tape->indexed_lists = heap->indexed_lists;
    tape->forgot_names = 1;
    memset(&nowhere, 0, sizeof nowhere);
    return ss_tape_read(bridge, tape, NULL, 0, SS_TAPE_FORGET, &nowhere, NULL) < 0 ? NULL : state;
}

/* Fails unless the heap is `complete`, and has either slots or no need of them. */
ss_inline_ ss_status ss_check_heap_(ss_bridge *bridge, const ss_heap *heap, bool complete) {
    if (complete && (heap->needs_no_roots || (heap->reserve && heap->save && heap->load))) return SS_OK;
    ss_tape_fail(bridge, NULL, SS_ERROR_ARGUMENT,
                 "an argument or a callback that is needed is NULL, or the heap has no slots and does "
                 "not set needs_no_roots",
                 NULL);
    return SS_ERROR_ARGUMENT;
}

/* Starts a call. It runs none of the host's code. */
ss_inline_ ss_status ss_enter_(ss_call_ *c, ss_bridge *bridge, const ss_heap *heap, void *context,
                               size_t nesting) {
    ss_tape *tape = ss_bridge_enter(bridge, nesting);
    if (ss_unlikely_(!tape)) return ss_bridge_error(bridge) ? SS_ERROR_NO_MEMORY : SS_ERROR_ARGUMENT;
    c->state = (ss_state_ *)tape->host_data;
    if (ss_unlikely_(!c->state || (!heap->needs_no_roots && tape->outer)) &&
        !(c->state = ss_set_up_(bridge, tape, heap)))
        return SS_ERROR_NO_MEMORY;
    c->turn = ++c->state->turn;
    c->state->context = context;
    return SS_OK;
}

/* Ends a call, however it went. Its slots must not keep garbage alive. */
ss_inline_ void ss_leave_(ss_call_ c, const ss_heap *heap) {
    if (ss_unlikely_(ss_is_lost_(c))) return;
    c.state->tape->nesting = 0;
    if (heap->needs_no_roots) return;
    ss_blank_(c, heap, ss_fixed_slot_(c, heap, ss_slot_root_), ss_slots_fixed_ - ss_slot_root_);
    ss_blank_(c, heap, c.state->areas[ss_area_kept_], c.state->kept_used);
    ss_blank_(c, heap, c.state->areas[ss_area_stack_], c.state->stack_used);
    c.state->kept_used = c.state->stack_used = 0;
}

/* An item of one kind that is otherwise zero. Compilers copy one faster than they clear one. */
ss_inline_ ss_item ss_item_of_(int32_t kind) {
    static const ss_item blank = {0,    0, 0,      0, NULL,  0,     0,     NULL,
                                  NULL, 0, {0, 0}, 0, false, false, false, false};
    ss_item item = blank;
    item.kind = kind;
    return item;
}
