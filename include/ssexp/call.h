/* ssexp/call.h: the start and the end of a read or a write, and the slots in which it holds the host's
 * objects. It is a private part of ssexp_bridge.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */

#include <string.h>

#define ss_check_(call)                                           \
    do {                                                          \
        ss_status ss_status_ = (call);                            \
        if (ss_unlikely_(ss_status_ != SS_OK)) return ss_status_; \
    } while (0)

/* Each tape has these areas of slots. The names last from call to call. */
enum {
    ss_fixed_area_,    /* the three below */
    ss_read_names_,    /* the symbol for each number that the records of a read may name */
    ss_written_names_, /* the symbols that were written last, by their hash */
    ss_kept_,          /* the labelled objects of a read, or all that a write's table has */
    ss_children_,      /* the children of the foreign objects that a write is inside */
    ss_stack_,         /* the data of a read that have no parent yet, or the containers that a write is inside */
    ss_areas_
};
enum { ss_nil_slot_, ss_root_slot_, ss_hand_slot_, ss_fixed_slots_ };

/* The tape's scratch blocks. If the host needs no roots, each area is one of them too. */
enum { ss_state_block_, ss_deferred_block_, ss_symbols_block_, ss_parents_block_, ss_marks_block_, ss_area_blocks_ };

typedef struct {
    /* Where it is: in the library's memory if the host needs no roots, and otherwise among the host's slots. */
    ss_value *values;
    size_t first;
    size_t size;
    /* How many of its slots may hold an object that is to be let go when the call ends. */
    size_t used;
} ss_area_;

/* Syntax whose data a read is in the middle of, after ss_reading_defer. They lie on the stack from `first` on. */
typedef struct {
    size_t first;
    int64_t tag;
    bool has_closer;
} ss_deferred_;

/* A container that a write is inside. */
typedef struct {
    int32_t kind;
    /* The indices of its next child, its first, and the end of them. Those of a foreign object count in the
     * area of children. */
    size_t index, first, end;
    /* If the host needs roots, the container is in the stack's slot of the same index instead. */
    ss_value value;
} ss_parent_;

/* What a tape keeps from call to call, as its `host_data`. */
typedef struct {
    /* It goes up by one for each call. A call that finds it changed has lost its tape. */
    uint64_t turn;
    ss_bridge *bridge;
    ss_tape *tape;
    void *context;
    ss_area_ areas[ss_areas_];
    ss_value fixed[ss_fixed_slots_];

    /* For a read: whether the empty list is in its slot, how many data are on the stack while the host's syntax
     * is read or the input waits, and how many bytes past `ahead` are of an item that is still in the port. */
    bool has_nil;
    size_t height, peeked;
    /* From the outermost inwards. */
    ss_deferred_ *deferred;
    size_t deferred_count;

    /* For a write: see walk.h, watch.h and draft.h. */
    ss_output *out;
    const ss_options *options;
    ss_parent_ *parents, *parents_end;
    size_t kept_count, child_count;
    uint64_t sample, full_tapes;
    uint8_t *marks, mark;
    uint32_t *symbols;
    size_t symbol_mask, symbol_misses;
} ss_state_;

/* One call. It is small, so that it stays in registers. The heap is not in here but is passed along, so
 * that a compiler can see that it is constant, and inline the callbacks. */
typedef struct {
    ss_state_ *state;
    uint64_t turn;
} ss_call_;

/* ---- Failures ---------------------------------------------------------------------------------- */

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

/* The status of the failure that the library has just had. */
ss_inline_ ss_status ss_last_error_(const ss_bridge *bridge) {
    return ss_error_(ss_diagnostic_status(ss_bridge_error(bridge)));
}

/* Follows each callback, before any memory of the tape is touched. */
ss_inline_ ss_status ss_after_(ss_call_ c, ss_status status, const char *message,
                               const ss_cursor *cursor) {
    if (ss_unlikely_(status != SS_OK || ss_is_lost_(c)))
        return ss_error_(ss_fail_(c, status, message, cursor));
    return SS_OK;
}

ss_inline_ ss_status ss_poll_(ss_call_ c, const ss_heap *heap, const ss_cursor *cursor) {
    if (!heap->poll) return SS_OK;
    return ss_after_(c, heap->poll(c.state->context), "the call was interrupted", cursor);
}

/* A scratch block of `count` items, or NULL if there is no memory, which ends the call. */
ss_outline_ void *ss_block_(ss_call_ c, size_t block, size_t count, size_t size) {
    void *memory;
    ss_tape_memory(c.state->bridge, c.state->tape, block,
                   count > SIZE_MAX / size ? SIZE_MAX : count * size, &memory);
    return memory;
}

/* ---- Slots --------------------------------------------------------------------------------------
 *
 * The host has one vector of slots for the whole bridge. Slot 0 keeps the harmless value that it started
 * with. Each area takes the next run of the others, and takes a new run when it grows, so no two tapes ever
 * share a slot. A few more than are taken are always reserved, so that a new tape has its fixed slots
 * before anything runs that may allocate. */

/* The two numbers of a tape's `bridge_data`. */
enum { ss_slots_taken_, ss_slots_reserved_ };
enum { ss_spare_slots_ = SS_HOST_SLOTS - 1 - ss_fixed_slots_ };

ss_inline_ void ss_set_(ss_call_ c, const ss_heap *heap, int area, size_t index, ss_value value) {
    if (!heap->needs_no_roots) heap->save(c.state->context, c.state->areas[area].first + index, value);
    else if (area == ss_fixed_area_) c.state->fixed[index] = value;
    else c.state->areas[area].values[index] = value;
}

ss_inline_ ss_value ss_get_(ss_call_ c, const ss_heap *heap, int area, size_t index) {
    if (!heap->needs_no_roots) return heap->load(c.state->context, c.state->areas[area].first + index);
    return area == ss_fixed_area_ ? c.state->fixed[index] : c.state->areas[area].values[index];
}

/* Notes that the first `count` slots of an area may hold objects. */
ss_inline_ void ss_use_(ss_call_ c, int area, size_t count) {
    if (c.state->areas[area].used < count) c.state->areas[area].used = count;
}

/* Puts the harmless value in `count` of the host's slots, from `slot` on. */
ss_inline_ void ss_blank_(ss_call_ c, const ss_heap *heap, size_t slot, size_t count) {
    while (count-- > 0) heap->save(c.state->context, slot++, heap->load(c.state->context, 0));
}

/* Makes an area at least `count` slots long. The host may allocate. */
ss_outline_ ss_status ss_grow_area_(ss_call_ c, const ss_heap *heap, int which, size_t count) {
    ss_area_ *const area = &c.state->areas[which];
    size_t *const slots = c.state->tape->bridge_data, index;
    const size_t size = count > 2 * area->size ? count : 2 * area->size;
    if (heap->needs_no_roots) {
        void *values = ss_block_(c, (size_t)(ss_area_blocks_ + which), size, sizeof(ss_value));
        if (!values) return ss_last_error_(c.state->bridge);
        area->values = (ss_value *)values;
        area->size = size;
        return SS_OK;
    }
    /* A call inside `reserve` may take slots too. */
    while (slots[ss_slots_reserved_] < slots[ss_slots_taken_] + size + ss_spare_slots_) {
        const size_t wanted = slots[ss_slots_taken_] + size + ss_spare_slots_;
        ss_check_(ss_after_(c, wanted > SIZE_MAX / 16 ? SS_ERROR_NO_MEMORY : heap->reserve(c.state->context, wanted),
                            "the host has no room for more objects", NULL));
        if (slots[ss_slots_reserved_] < wanted) slots[ss_slots_reserved_] = wanted;
    }
    if (area->first + area->size != slots[ss_slots_taken_]) {
        for (index = 0; index < area->size; index++)
            heap->save(c.state->context, slots[ss_slots_taken_] + index, ss_get_(c, heap, which, index));
        ss_blank_(c, heap, area->first, area->size);
        area->first = slots[ss_slots_taken_];
    }
    area->size = size;
    slots[ss_slots_taken_] = area->first + size;
    return SS_OK;
}

ss_inline_ ss_status ss_reserve_area_(ss_call_ c, const ss_heap *heap, int area, size_t count) {
    return ss_unlikely_(c.state->areas[area].size < count) ? ss_grow_area_(c, heap, area, count) : SS_OK;
}

/* ---- Which calls are under way ------------------------------------------------------------------
 *
 * A `longjmp` leaves a call without a word, so the bridge goes by the C stack, which grows down: a call can
 * be inside another only if it is lower there. A frame's address would not do, since inlining puts two calls in
 * one frame, and a sanitizer may move a local off the stack. But an array of variable length is always taken
 * from the top of the stack, and is given back when its block ends or is left. So each call starts with one,
 * its *mark*, whose address gives its nesting.
 *
 * A call that is made a little lower than one that has escaped would seem to be inside it, and would need
 * another tape. So each call also takes a *gap* below its mark. Any call inside it lies below that gap, and one
 * that starts within it shows that it is over. Only the first few levels have one, to spare the stack. */

enum { ss_gap_ = 3072, ss_levels_with_gaps_ = 8 };

#if defined(__GNUC__)
/* The compiler must neither learn the size nor drop the array. */
ss_inline_ size_t ss_hidden_(size_t size) {
    __asm__("" : "+r"(size));
    return size;
}
#define ss_take_stack_(name, size) char name[ss_hidden_(size)]
#define ss_keep_stack_(name) __asm__ __volatile__("" : : "r"((char *)name))
#elif defined(_MSC_VER)
/* It has no such arrays, but each ss_entry_function_ function has a frame of its own. */
#define ss_take_stack_(name, size) volatile char name[1]
#define ss_keep_stack_(name) (name[0] = 0)
#else
#define ss_take_stack_(name, size)        \
    volatile size_t name##_size = (size); \
    volatile char name[name##_size]
#define ss_keep_stack_(name) (name[0] = 0)
#endif

#define ss_nesting_at_(mark) (~(size_t)(uintptr_t)(mark))

/* The size of the gap for a call that has started, which must then take it. */
ss_inline_ size_t ss_claim_gap_(ss_call_ c) {
#if defined(_MSC_VER) && !defined(__GNUC__)
    return (void)c, 0;
#else
    const size_t size = c.state->tape->depth < ss_levels_with_gaps_ ? (size_t)ss_gap_ : 1;
    c.state->tape->nesting += size;
    return size;
#endif
}

/* ---- Starting and ending ----------------------------------------------------------------------- */

/* Fails unless the heap is `complete`, and has either slots or no need of them. */
ss_inline_ ss_status ss_check_heap_(ss_bridge *bridge, const ss_heap *heap, bool complete) {
    if (complete && (heap->needs_no_roots || (heap->reserve && heap->save && heap->load))) return SS_OK;
    ss_tape_fail(bridge, NULL, SS_ERROR_ARGUMENT,
                 "an argument or a callback that is needed is NULL, or the heap has no slots and does "
                 "not set needs_no_roots",
                 NULL);
    return SS_ERROR_ARGUMENT;
}

/* Tells a new tape about the heap, and gives its state; or NULL after a failure. */
ss_outline_ ss_state_ *ss_set_up_(ss_bridge *bridge, ss_tape *tape, const ss_heap *heap) {
    size_t *const slots = tape->bridge_data;
    const char *claimed;
    ss_state_ *state;
    void *memory;
    if (slots[ss_slots_taken_] == 0) {
        slots[ss_slots_taken_] = 1;
        slots[ss_slots_reserved_] = SS_HOST_SLOTS;
    }
    if (!heap->needs_no_roots && slots[ss_slots_taken_] + ss_fixed_slots_ > slots[ss_slots_reserved_]) {
        ss_tape_fail(bridge, tape, SS_ERROR_LIMIT, "too many calls are nested inside `reserve`", NULL);
        return NULL;
    }
    if (ss_tape_memory(bridge, tape, ss_state_block_, sizeof *state, &memory) != SS_OK) return NULL;
    tape->host_data = state = (ss_state_ *)memory;
    state->bridge = bridge;
    state->tape = tape;
    state->areas[ss_fixed_area_].first = slots[ss_slots_taken_];
    slots[ss_slots_taken_] += ss_fixed_slots_;
    for (claimed = heap->claimed; claimed && *claimed; claimed++) {
        const unsigned char byte = (unsigned char)*claimed;
        if (byte < 128) tape->claimed[byte / 64] |= UINT64_C(1) << byte % 64;
    }
    tape->byte_strings = heap->byte_strings;
    tape->loose_text = heap->loose_text;
    tape->indexed_lists = heap->indexed_lists;
    tape->takes_placeholders = heap->set_child && heap->kind && heap->describe && heap->child;
    tape->forgot_names = 1;
    return state;
}

/* Starts a call on the `tape` that the library has given, or failed to give. It runs none of the host's code. */
ss_inline_ ss_status ss_enter_(ss_call_ *c, ss_bridge *bridge, ss_tape *tape, const ss_heap *heap,
                               void *context) {
    if (ss_unlikely_(!tape)) return ss_last_error_(bridge);
    c->state = (ss_state_ *)tape->host_data;
    if (ss_unlikely_(!c->state) && !(c->state = ss_set_up_(bridge, tape, heap)))
        return ss_last_error_(bridge);
    c->turn = ++c->state->turn;
    c->state->context = context;
    return SS_OK;
}

/* Ends a call, however it went. Its slots must not keep garbage alive. */
ss_inline_ void ss_leave_(ss_call_ c, const ss_heap *heap) {
    int area;
    if (ss_unlikely_(ss_is_lost_(c))) return;
    if (!heap->needs_no_roots) {
        ss_blank_(c, heap, c.state->areas[ss_fixed_area_].first + ss_root_slot_, ss_fixed_slots_ - ss_root_slot_);
        for (area = ss_kept_; area <= ss_stack_; area++) {
            ss_blank_(c, heap, c.state->areas[area].first, c.state->areas[area].used);
            c.state->areas[area].used = 0;
        }
    }
    c.state->tape->nesting = 0;
}

/* ---- Looking at the host's objects -------------------------------------------------------------- */

/* An item of one kind that is otherwise zero. Compilers copy one faster than they clear one. */
ss_inline_ ss_item ss_item_of_(int32_t kind) {
    static const ss_item blank = {0,    0, 0,      0, NULL,  0,     0,     NULL,
                                  NULL, 0, {0, 0}, 0, false, false, false, false};
    ss_item item = blank;
    item.kind = kind;
    return item;
}

ss_inline_ ss_status ss_describe_(ss_call_ c, const ss_heap *heap, ss_value value, ss_item *item) {
    return ss_after_(c, heap->describe(c.state->context, value, item),
                     "the host cannot describe an object", NULL);
}

ss_inline_ ss_status ss_child_(ss_call_ c, const ss_heap *heap, int32_t kind, ss_value parent,
                               size_t index, ss_value *out) {
    ss_value child = 0;
    ss_check_(ss_after_(c, heap->child(c.state->context, kind, parent, index, &child),
                        "the host cannot give a part of an object", NULL));
    *out = child;
    return SS_OK;
}

ss_inline_ uint64_t ss_identity_(ss_call_ c, const ss_heap *heap, ss_value value) {
    return heap->identity ? heap->identity(c.state->context, value) : value;
}

ss_inline_ bool ss_is_identity_(const ss_heap *heap, uint64_t id) {
    return !heap->identity || id != SS_NO_IDENTITY;
}

/* ss_tape_meet of an object, by its identity if it has one. */
ss_inline_ ss_status ss_tell_table_(ss_call_ c, const ss_heap *heap, ss_value value, uint32_t flags) {
    const uint64_t id = ss_identity_(c, heap, value);
    if (ss_is_identity_(heap, id)) return ss_tape_meet(c.state->bridge, c.state->tape, id, flags);
    return ss_tape_meet(c.state->bridge, c.state->tape, value, flags | SS_MEET_VALUE);
}
