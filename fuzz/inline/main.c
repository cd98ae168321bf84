/* Fuzzes the inline C of ssexp_bridge.h against a store. `make fuzz-inline` builds and runs it.
 *
 *     fuzz-inline FIRST_SEED COUNT
 *
 * Each seed makes one random host from the toy heap of the C tests, and runs some cases on it. A case reads a text
 * and writes the datum, and must end as it does in a store. Meanwhile one callback may fail, leave by longjmp, or
 * run another case.
 */
#include "exact_memory.h"

#include <setjmp.h>

#include "case.h"

enum { CASES_PER_HOST = 8, MOST_NESTING = 3 };

/* A case as it is being run. */
typedef struct run {
    host *host;
    fuzz_case *c;
    struct run *outer;
    int nesting;
    jmp_buf escape;
    /* A callback has been made to fail. */
    bool has_failed;

    /* The input: how much of the text it has been given, in pieces of what size, and whether it may wait. */
    ss_input in;
    size_t taken, most_piece;
    char *piece;
    bool waits;

    /* The output: its room, and all the text that it has got. */
    char *room;
    buffer text;
} run;

static run *innermost;
static unsigned long seed, compared, escapes, nested;

static void run_case(host *h);

/* Says which case it was, if a check ends the program. */
static void report(void) {
    for (const run *r = innermost; r; r = r->outer) fprintf(stderr, "seed %lu: %s\n", seed, r->c->text.bytes);
    if (innermost && error_of(innermost->host))
        fprintf(stderr, "the bridge's last error: %s\n", ss_diagnostic_message(error_of(innermost->host)));
}

/* ---- The host ---- */

static ss_status read_syntax(void *context, ss_reading *reading, uint32_t character, ss_value *out) {
    host *h = context;
    const size_t height = h->height;
    ss_status status;
    TRY(enter(h, UNSET, UNSET));
    if (character == '#' && ss_input_next(ss_reading_input(reading)) != '?') return SS_ERROR_SYNTAX;
    if (character == '{') return ss_reading_defer(reading, ')', 0);
    while ((status = ss_reading_until(reading, ')', out)) == SS_OK) push(h, *out);
    if (status == SS_EOF) *out = gather(h, SS_KIND_FOREIGN, NULL, h->height - height);
    h->height = height;
    return status == SS_EOF ? SS_OK : status;
}

static ss_status print_as_vector(void *context, ss_value value, ss_printing *printing) {
    host *h = context;
    TRY(enter(h, value, UNSET));
    push(h, h->arguments[0]);
    ss_printing_text(printing, TEXT("#("));
    for (size_t i = 0; i < at(h, top(h))->child_count; i++) {
        if (i > 0) ss_printing_text(printing, TEXT(" "));
        ss_printing_child(printing, at(h, top(h))->children[i]);
    }
    pop(h);
    return ss_printing_text(printing, TEXT(")"));
}

static ss_status locate(void *context, const ss_span *span, ss_value *value) {
    host *h = context;
    CHECK(span->start.line > 0 && span->start.offset <= span->end.offset);
    TRY(enter(h, *value, UNSET));
    *value = h->arguments[0];
    return SS_OK;
}

static ss_status poll(void *context) { return enter(context, UNSET, UNSET); }

static host *new_random_host(void) {
    host *h = host_new(!one_in(4));
    h->period = 1 + below(one_in(2) ? 3 : 50);
    h->heap.syntax = read_syntax;
    h->heap.claimed = "{";
    h->heap.print = print_as_vector;
    h->heap.foreign_fields = true;
    h->heap.locate = one_in(2) ? locate : NULL;
    h->heap.poll = one_in(2) ? poll : NULL;
    h->heap.indexed_lists = one_in(3);
    h->heap.byte_strings = one_in(4);
    h->heap.loose_text = one_in(4);
    h->heap.describe_copies = one_in(4);
    return h;
}

/* ---- Its ports ---- */

static ss_status fill(ss_input *in) {
    run *r = in->port;
    size_t len = 1 + below((unsigned)r->most_piece);
    TRY(enter(r->host, UNSET, UNSET));
    if (r->waits && one_in(4)) return SS_NEED_INPUT;
    if (len > r->c->text.len - r->taken) len = r->c->text.len - r->taken;
    in->at = replace_block(&r->piece, len, r->c->text.bytes + r->taken, len);
    in->end = in->at + len;
    r->taken += len;
    return len > 0 ? SS_OK : SS_EOF;
}

static int32_t peek(void *port) {
    const run *r = port;
    return r->taken < r->c->text.len ? (unsigned char)r->c->text.bytes[r->taken] : SS_INPUT_END;
}

static int32_t next(void *port) {
    const int32_t byte = peek(port);
    ((run *)port)->taken += byte >= 0;
    return byte;
}

static void open_input(run *r) {
    const size_t len = r->c->text.len;
    if (one_in(5)) {
        ss_input_from_peeking(&r->in, r, peek, next, false);
    } else if (one_in(3)) {
        ss_input_from_buffer(&r->in, r->piece = copy_of(r->c->text.bytes, len), len);
    } else {
        ss_input_from_buffer(&r->in, NULL, 0);
        r->in.fill = fill;
        r->in.port = r;
        r->most_piece = 1 + below(one_in(2) ? 8 : 200);
        /* A read cannot wait while `syntax` is running. */
        r->waits = !strstr(r->c->text.bytes, "#?") && !r->c->is_damaged && one_in(2);
    }
    r->in.cursor.positions = (uint8_t)below(3);
    r->in.recovers = one_in(2);
}

static void take_from_room(run *r, ss_output *out) {
    add_bytes(&r->text, r->room, (size_t)(out->at - r->room));
    out->at = r->room;
}

static ss_status put(ss_output *out, const char *text, size_t len) {
    run *r = out->port;
    TRY(enter(r->host, UNSET, UNSET));
    CHECK(text[len] == 0);
    take_from_room(r, out);
    add_bytes(&r->text, text, len);
    return SS_OK;
}

/* ---- What one callback may do ---- */

static ss_status fail(host *h) {
    innermost->has_failed = true;
    return one_in(2) ? SS_ERROR_FROZEN : ss_bridge_fail(h->bridge, SS_ERROR_FROZEN, "the host's own message");
}

/* It may leave several calls at once. */
static ss_status leave(host *h) {
    run *target = innermost;
    (void)h;
    while (target->outer && one_in(3)) target = target->outer;
    escapes++;
    longjmp(target->escape, 1);
}

static ss_status nest(host *h) {
    nested++;
    run_case(h);
    return SS_OK;
}

static void plan_an_interrupt(run *r) {
    host *h = r->host;
    h->interrupt = one_in(3) ? fail : one_in(2) || r->nesting == MOST_NESTING ? leave : nest;
    h->interrupt_at = one_in(3) ? h->callbacks + 1 + below(1 + (unsigned)r->c->text.len / 2) : 0;
}

/* ---- A case ---- */

/* Gives whether there is a datum to write. */
static bool check_read(run *r) {
    const fuzz_case *c = r->c;
    ss_status status;
    open_input(r);
    plan_an_interrupt(r);
    while ((status = read_from(r->host, &r->in, c->read_options)) == SS_NEED_INPUT) {
        CHECK(r->waits);
        if (r->nesting < MOST_NESTING && one_in(30)) nest(r->host);
    }
    if (r->has_failed) {
        CHECK(status < 0);
        return false;
    }
    if (c->is_damaged && (c->has_syntax || r->host->heap.byte_strings || r->host->heap.loose_text))
        return status == SS_OK;
    /* Of two faults, a store may find the other first. */
    if ((c->has_syntax || c->is_damaged) && c->read_status < 0) CHECK(status < 0);
    else CHECK_EQ(status, c->read_status);
    if (status == SS_OK) CHECK_EQ(r->in.cursor.offset, c->offset);
    return status == SS_OK;
}

static void check_write(run *r) {
    const fuzz_case *c = r->c;
    const size_t room = below(one_in(2) ? 1 : 100);
    const bool is_own_way = c->has_syntax || r->host->heap.byte_strings || r->host->heap.loose_text;
    ss_output out = {.put = put, .port = r, .streams = one_in(2)};
    out.at = replace_block(&r->room, room, NULL, 0);
    out.end = out.at + room;
    plan_an_interrupt(r);
    const ss_status status = write_to(r->host, &out, c->write_options);
    take_from_room(r, &out);
    if (status != SS_OK && !out.streams) CHECK_EQ(r->text.len, 0);
    if (r->has_failed) CHECK_EQ(status, SS_ERROR_FROZEN);
    if (r->has_failed || (is_own_way && (c->is_damaged || c->has_layout))) return;
    CHECK_EQ(status, c->write_status);
    if (status != SS_OK) return;
    CHECK_STR(r->text.bytes, c->wanted.bytes);
    CHECK(r->text.len == c->wanted.len && memcmp(r->text.bytes, c->wanted.bytes, r->text.len) == 0);
    compared++;
}

/* Ends the innermost run. */
static void end_run(void) {
    run *r = innermost;
    innermost = r->outer;
    case_free(r->c);
    free(r->piece);
    free(r->room);
    free(r->text.bytes);
    free(r);
}

static void run_case(host *h) {
    const size_t height = h->height;
    run *const r = calloc(1, sizeof *r);
    CHECK(r);
    r->host = h;
    r->c = case_new(&h->heap);
    r->outer = innermost;
    r->nesting = innermost ? innermost->nesting + 1 : 0;
    innermost = r;
    if (setjmp(r->escape) == 0) {
        if (check_read(r)) check_write(r);
    }
    while (innermost != r) end_run();
    h->interrupt_at = 0;
    h->height = height;
    end_run();
}

int main(int argc, char **argv) {
    CHECK(argc == 3);
    const unsigned long first = strtoul(argv[1], NULL, 10), count = strtoul(argv[2], NULL, 10);
    atexit(report);
    for (seed = first; seed < first + count; seed++) {
        seed_random(seed);
        host *h = new_random_host();
        for (int i = 0; i < CASES_PER_HOST; i++) run_case(h);
        host_free(h);
    }
    printf("%lu texts were the same as a store's, with %lu escapes and %lu nested cases\n", compared, escapes, nested);
    CHECK(compared >= count);
    return 0;
}
