/* One bridge serves many ports, any of which may be paused or due for recovery while the others are used. */
#include "bridge_texts.h"

static void check_next(host *h, ss_input *in, const char *wanted) {
    CHECK_OK(read_from(h, in, NULL));
    CHECK_STR(written(h, NULL), wanted);
}

static void collect_now(host *h) {
    h->arguments[0] = h->arguments[1] = UNSET;
    collect(h);
}

/* ---- Pauses ---- */

static void a_read_waits_for_input(host *h) {
    ss_input in;
    ss_input_from_buffer(&in, NULL, 0);
    CHECK(type_in(h, &in, " ; a comment\n") == SS_NEED_INPUT && !in.is_partway);
    CHECK(type_in(h, &in, "#| a\n") == SS_NEED_INPUT && in.is_partway);
    CHECK(type_in(h, &in, "|#\n") == SS_NEED_INPUT && !in.is_partway);
    CHECK(type_in(h, &in, "#1=(\"a\" b") == SS_NEED_INPUT && in.is_partway);
    collect_now(h);
    CHECK(type_in(h, &in, "") == SS_NEED_INPUT && in.is_partway);
    CHECK_OK(type_in(h, &in, "c . #1#)"));
    CHECK_STR(written(h, NULL), "#1=(\"a\" bc . #1#)");

    /* Setting the input up again drops the datum. */
    CHECK_EQ(type_in(h, &in, "(\"a\" \"b"), SS_NEED_INPUT);
    ss_input_from_buffer(&in, NULL, 0);
    CHECK_OK(type_in(h, &in, "(c)"));
    CHECK_STR(written(h, NULL), "(c)");
}

static ss_input waiting;

static ss_status start_a_read_that_waits(host *h) {
    ss_input_from_buffer(&waiting, NULL, 0);
    CHECK_EQ(type_in(h, &waiting, "(\"a\" b "), SS_NEED_INPUT);
    return SS_OK;
}

static void a_read_that_waits_in_a_callback_outlives_the_call_around_it(host *h) {
    const char *text = "(c d e f (g h) #1=(i) #1#)";
    h->interrupt = start_a_read_that_waits;
    h->interrupt_at = 2;
    CHECK_STR(echo(h, text, NULL), text);
    CHECK_OK(type_in(h, &waiting, "b)"));
    CHECK_STR(written(h, NULL), "(\"a\" b b)");
}

/* A port of a host that makes an input for each read. */
typedef struct {
    buffer text, wanted;
    size_t arrived, taken;
    ss_cursor cursor;
    uint64_t ticket;
} port;

static ss_status read_port(host *h, port *p) {
    ss_input in;
    ss_input_from_buffer(&in, p->text.bytes + p->taken, p->arrived - p->taken);
    in.fill = p->arrived < p->text.len ? wait_for_more : NULL;
    in.cursor = p->cursor;
    in.ticket = p->ticket;
    in.recovers = true;
    const ss_status status = read_from(h, &in, NULL);
    p->taken = (size_t)(in.at - p->text.bytes) - in.ahead_len;
    p->cursor = in.cursor;
    p->ticket = in.ticket;
    return status;
}

/* Each port has a broken datum and then a good one, which arrive a few bytes at a time. */
static void many_ports_take_turns(host *h) {
    port ports[40] = {{.arrived = 0}};
    size_t left = COUNT_OF(ports);
    h->period = 50;
    for (port *p = ports; p < ports + COUNT_OF(ports); p++) {
        do set_random_text(&p->wanted, 4);
        while (read_text(h, p->wanted.bytes, NULL) != SS_OK);
        add(&p->text, "(a (#\\nosuch \")\") (launch)) ");
        add(&p->text, p->wanted.bytes);
        clear(&p->wanted);
        add(&p->wanted, written(h, NULL));
    }
    while (left > 0) {
        port *p = &ports[below(COUNT_OF(ports))];
        if (!p->text.bytes) continue;
        if ((p->arrived += below(9)) > p->text.len) p->arrived = p->text.len;
        const ss_status status = read_port(h, p);
        if (status == SS_ERROR_SYNTAX) CHECK_CONTAINS(message_of(h), "nosuch");
        else if (status != SS_NEED_INPUT) CHECK_OK(status);
        if (status != SS_OK) continue;
        CHECK_STR(written(h, NULL), p->wanted.bytes);
        free(p->text.bytes);
        free(p->wanted.bytes);
        p->text.bytes = NULL;
        left--;
    }
    check_slots_are_clean(h);
}

static void a_paused_read_can_be_dropped(host *h) {
    ss_input in;
    ss_input_from_buffer(&in, NULL, 0);
    CHECK_OK(ss_bridge_drop(h->bridge, &h->heap, h, &in));
    CHECK_EQ(type_in(h, &in, "#1=(\"a\" (b) \"c"), SS_NEED_INPUT);
    CHECK_OK(ss_bridge_drop(h->bridge, &h->heap, h, &in));
    check_slots_are_clean(h);
    CHECK_OK(type_in(h, &in, "(d)"));
    CHECK_STR(written(h, NULL), "(d)");
}

static void a_stale_ticket_is_an_error(host *h) {
    host *other = host_new(false);
    ss_input in, copy;
    ss_input_from_buffer(&in, NULL, 0);
    CHECK_EQ(type_in(other, &in, "(1 2 "), SS_NEED_INPUT);
    host_free(other);
    CHECK_EQ(type_in(h, &in, "3)"), SS_ERROR_PORT);

    CHECK_EQ(type_in(h, &in, "(4 "), SS_NEED_INPUT);
    copy = in;
    CHECK_OK(type_in(h, &in, "5)"));
    CHECK_STR(written(h, NULL), "(4 5)");
    CHECK_EQ(type_in(h, &copy, "6)"), SS_ERROR_PORT);

    /* A number that is no ticket may make a read fail or skip, but no more. */
    for (int round = 0; round < 200; round++) {
        ss_input_from_buffer(&in, TEXT("(a) b"));
        in.ticket = (uint64_t)below(UINT32_MAX) << below(33);
        if (read_from(h, &in, NULL) == SS_OK) pop(h);
        CHECK_STR(echo(h, "(c)", NULL), "(c)");
    }
}

/* ---- Recovery ---- */

/* Whether the host calls ss_bridge_recover, and does not set `recovers`. */
static bool asks_after;

static void open_text(ss_input *in, const char *text) {
    ss_input_from_buffer(in, text, strlen(text));
    in->recovers = !asks_after;
}

static void fail_to_read(host *h, ss_input *in) {
    CHECK_EQ(read_from(h, in, NULL), SS_ERROR_SYNTAX);
    if (asks_after) CHECK_OK(ss_bridge_recover(h->bridge));
}

static void each_port_recovers_by_itself(host *h) {
    ss_input first, second, sound;
    open_text(&first, "(a #\\nosuch (launch)) first");
    open_text(&second, "#(((#\\nosuch) x) y) second");
    open_text(&sound, "77 88) 99");
    fail_to_read(h, &first);
    check_next(h, &sound, "77");
    fail_to_read(h, &second);
    check_next(h, &sound, "88");
    check_next(h, &first, "first");
    check_next(h, &second, "second");
}

static void a_read_waits_for_the_rest_of_a_broken_datum(host *h) {
    ss_input in;
    open_text(&in, "#;(old #\\nosuch\n");
    in.fill = wait_for_more;
    fail_to_read(h, &in);
    CHECK(read_from(h, &in, NULL) == SS_NEED_INPUT && in.is_partway);
    CHECK_STR(echo(h, "(a)", NULL), "(a)");
    CHECK_OK(type_in(h, &in, "(launch)) (next)"));
    CHECK_STR(written(h, NULL), "(next)");
}

/* The host refuses the flonum when it has been given only a part of what follows. */
static void recovery_starts_where_the_buffer_ended(host *h) {
    const char *text = "(1.5 \"x) (launch) \\\"\" #\\) |)| ; )\n #| ) #| ) |# |# #;(a) name\xc2\xa0)\nnext ";
    h->lacks = SS_KIND_FLONUM;
    for (size_t cut = 5; cut < strlen(text); cut++) {
        ss_input in;
        open_text(&in, text);
        in.end = text + cut;
        in.fill = wait_for_more;
        CHECK_EQ(read_from(h, &in, NULL), SS_ERROR_WRONG_KIND);
        if (asks_after) CHECK_OK(ss_bridge_recover(h->bridge));
        CHECK_STR(echo(h, "(\"other\")", NULL), "(\"other\")");
        in.end = text + strlen(text);
        check_next(h, &in, "next");
        CHECK(in.cursor.offset == strlen(text) - 1 && in.cursor.line == 3 && in.cursor.column == 5);
    }
}

static void a_recovery_can_be_dropped(host *h) {
    ss_input in;
    open_text(&in, "(a #\\nosuch b)");
    fail_to_read(h, &in);
    CHECK_OK(ss_bridge_drop(h->bridge, &h->heap, h, &in));
    check_next(h, &in, "b");
}

/* A host that was written before there were tickets may set up a new input for each read. */
static void a_new_input_at_the_same_place_recovers(host *h) {
    ss_input in;
    open_text(&in, "(a #\\nosuch (launch)) next");
    fail_to_read(h, &in);
    const char *rest = in.at;
    open_text(&in, "77 88");
    check_next(h, &in, "77");
    open_text(&in, rest);
    check_next(h, &in, "next");
}

int main(void) {
    on_both_hosts(a_read_waits_for_input);
    on_both_hosts(a_read_that_waits_in_a_callback_outlives_the_call_around_it);
    on_both_hosts(many_ports_take_turns);
    on_both_hosts(a_paused_read_can_be_dropped);
    on_both_hosts(a_stale_ticket_is_an_error);
    for (int way = 0; way < 2; way++) {
        asks_after = way == 1;
        on_both_hosts(each_port_recovers_by_itself);
        on_both_hosts(a_read_waits_for_the_rest_of_a_broken_datum);
        on_both_hosts(recovery_starts_where_the_buffer_ended);
        on_both_hosts(a_recovery_can_be_dropped);
    }
    on_both_hosts(a_new_input_at_the_same_place_recovers);
    return 0;
}
