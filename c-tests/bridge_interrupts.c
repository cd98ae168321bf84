/* Each callback of a bridge, in turn, fails, leaves by longjmp, or reads and writes with the same
 * bridge. The call ends as it should, and the bridge is fit for the next. */
#include <setjmp.h>

#include "bridge_braces.h"
#include "bridge_texts.h"

#define SAMPLE "(" EVERY_KIND " {point #6=(name) {inner other #6#}} other)"

static jmp_buf escape;

static ss_status locate(void *context, const ss_span *span, ss_value *value) {
    host *h = context;
    (void)span;
    TRY(enter(h, *value, UNSET));
    *value = h->arguments[0];
    return SS_OK;
}

static ss_status fill(ss_input *in) {
    const size_t left = strlen(in->end);
    const ss_status status = enter(in->port, UNSET, UNSET);
    if (status != SS_OK) return status;
    in->end += left < 16 ? left : 16;
    return left > 0 ? SS_OK : SS_EOF;
}

static ss_status read_and_write(host *h) {
    const size_t height = h->height;
    ss_input in;
    ss_input_from_buffer(&in, SAMPLE, 0);
    in.fill = fill;
    in.port = h;
    in.cursor.positions = SS_POSITIONS_LINES;
    ss_status status = read_from(h, &in, NULL);
    if (status == SS_OK) status = write_text(h, NULL);
    if (status == SS_OK) CHECK_STR(h->text.bytes, SAMPLE);
    h->height = height;
    return status;
}

/* ---- What a callback may do ---- */

static ss_status fail(host *h) {
    (void)h;
    return SS_ERROR_FROZEN;
}

static ss_status leave(host *h) {
    (void)h;
    longjmp(escape, 1);
}

/* The inner calls have other names, and need more slots than the outer ones have yet. */
static ss_status nest(host *h) {
    const char *text =
        "#1=(inner (((((((((((((((((((((((((((((((((((((x))))))))))))))))))))))))))))))))))))) {y #1#})";
    CHECK_STR(echo(h, text, NULL), text);
    return SS_OK;
}

static ss_status nest_twice(host *h) {
    h->interrupt = nest;
    h->interrupt_at = h->callbacks + 1 + below(200);
    nest(h);
    h->interrupt_at = 0;
    return SS_OK;
}

static ss_status nest_and_fail(host *h) {
    CHECK_EQ(read_text(h, "(inner #1=(a) . )", NULL), SS_ERROR_SYNTAX);
    return SS_OK;
}

static ss_status nest_and_leave(host *h) {
    const size_t height = h->height;
    h->interrupt = leave;
    h->interrupt_at = h->callbacks + 1 + below(100);
    if (setjmp(escape) == 0) {
        nest(h);
        CHECK(!"the inner call was left");
    }
    h->height = height;
    return SS_OK;
}

/* Gives whether there was a callback with that `number`. */
static bool try_one(host *h, ss_status (*interrupt)(host *), long number) {
    const long interrupt_at = h->interrupt_at = h->callbacks + number;
    h->interrupt = interrupt;
    if (setjmp(escape) == 0) {
        const ss_status status = read_and_write(h);
        const bool has_failed = interrupt == fail && h->callbacks >= interrupt_at;
        /* The host's syntax takes a failure of `fill` for an error in the text. */
        if (!has_failed || status != SS_ERROR_SYNTAX) CHECK_EQ(status, has_failed ? SS_ERROR_FROZEN : SS_OK);
        if (interrupt != nest_and_leave) check_slots_are_clean(h);
    }
    const bool was_reached = h->callbacks >= interrupt_at;
    h->interrupt_at = 0;
    h->height = 0;
    CHECK_OK(read_and_write(h));
    if (interrupt != nest_and_leave) check_slots_are_clean(h);
    return was_reached;
}

static void try_each(ss_status (*interrupt)(host *), bool moves, bool is_warm) {
    bool was_reached = true;
    for (long number = 1; was_reached; number += is_slow() ? 61 : 1) {
        host *h = host_new(moves);
        add_braces(h);
        h->heap.locate = locate;
        h->period = 1 + number % 4;
        if (is_warm) CHECK_OK(read_and_write(h));
        was_reached = try_one(h, interrupt, number);
        CHECK(was_reached || number > 100);
        host_free(h);
    }
}

int main(void) {
    ss_status (*const interrupts[])(host *) = {fail, leave, nest, nest_twice, nest_and_fail, nest_and_leave};
    for (size_t i = 0; i < COUNT_OF(interrupts); i++) {
        for (int moves = 0; moves < 2; moves++) {
            try_each(interrupts[i], moves, false);
            try_each(interrupts[i], moves, true);
        }
    }
    return 0;
}
