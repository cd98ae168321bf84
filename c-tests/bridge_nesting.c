/* A bridge tells a call that is inside another from one that comes after an escape, however they were compiled. */
#include <setjmp.h>

#include "bridge_heap.h"

/* ---- Two calls in one frame ---- */

#define INLINED static inline __attribute__((always_inline))

static buffer lists;

#define CALLBACKS                                                                                     \
    .make = host_make, .cons = host_cons, .kind = host_kind, .describe = host_describe, .child = host_child, \
    .needs_no_roots = true

INLINED ss_status log_list(void *context, const ss_span *span, ss_value *value) {
    static const ss_heap heap = {CALLBACKS};
    char room[100];
    ss_output out = {.at = room, .end = room + sizeof room};
    (void)span;
    TRY(ss_bridge_write(((host *)context)->bridge, &heap, context, *value, &out, NULL));
    add_bytes(&lists, room, (size_t)(out.at - room));
    return SS_OK;
}

static void an_inlined_callback_may_use_the_bridge(void) {
    static const ss_heap heap = {CALLBACKS, .locate = log_list};
    host *h = host_new(false);
    ss_input in;
    ss_value value;
    ss_input_from_buffer(&in, TEXT("(1 (a) (b \"c\") 2)"));
    in.cursor.positions = SS_POSITIONS_LINES;
    CHECK_OK(ss_bridge_read(h->bridge, &heap, h, &in, NULL, &value));
    CHECK_STR(lists.bytes, "(a)(b \"c\")(1 (a) (b \"c\") 2)");
    free(lists.bytes);
    host_free(h);
}

/* ---- Calls inside calls ---- */

static int levels_left;

static ss_status read_inside(host *h) {
    char text[40];
    if (levels_left == 0) return SS_OK;
    snprintf(text, sizeof text, "(level %d \"text\")", levels_left--);
    h->interrupt_at = h->callbacks + 2;
    CHECK_OK(read_text(h, text, NULL));
    CHECK_STR(written(h, NULL), text);
    return SS_OK;
}

/* Only the outermost few have a gap on the stack. */
static void calls_nest_deeply(host *h) {
    levels_left = 30;
    h->interrupt = read_inside;
    read_inside(h);
    CHECK_EQ(levels_left, 0);
    check_slots_are_clean(h);
}

/* ---- Escapes ---- */

static jmp_buf escape;

static ss_status leave(host *h) {
    (void)h;
    longjmp(escape, 1);
}

/* Leaves a read, as an interpreter that raises an error does. */
static __attribute__((noinline)) void escape_from_a_read(host *h) {
    h->interrupt = leave;
    h->interrupt_at = h->callbacks + 2;
    if (setjmp(escape) == 0) {
        read_text(h, "(\"a\" \"b\" \"c\")", NULL);
        CHECK(!"the read was left");
    }
    h->height = 0;
}

/* Gives how many escapes it has made, so that the recursion is no tail call. */
static __attribute__((noinline)) int escape_ever_deeper(host *h, int count) {
    volatile int one = 1;
    if (count == 0) return 0;
    escape_from_a_read(h);
    return escape_ever_deeper(h, count - 1) + one;
}

static void escapes_from_ever_deeper_frames_share_one_tape(host *h) {
    const int count = is_slow() ? 200 : 5000;
    CHECK_EQ(escape_ever_deeper(h, count), count);
    CHECK(h->slot_count < 100);

    /* A tape is given a block of memory when it is first used. */
    int used = 0;
    for (size_t nesting = 1; ss_bridge_enter(h->bridge, nesting)->host_data; nesting++) used++;
    CHECK_EQ(used, 1);
}

int main(void) {
    an_inlined_callback_may_use_the_bridge();
    on_both_hosts(calls_nest_deeply);
    on_both_hosts(escapes_from_ever_deeper_frames_share_one_tape);
    return 0;
}
