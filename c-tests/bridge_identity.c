/* A write never takes one object for another, even if the datum changes and the host reuses an address. */
#include "bridge_braces.h"

enum { ROWS = 6 };

static bool is_live(host *h, uint64_t serial) {
    for (size_t i = 0; i < h->count; i++)
        if (h->objects[i].serial == serial) return true;
    return false;
}

/* As another thread might, this drops the first row of the vector on the stack, and replaces its last by a new
 * one. That gets the identity of the dropped row, if nothing keeps that alive. */
static ss_status replace_rows(host *h) {
    const uint64_t dropped = at(h, at(h, h->stack[0])->children[0])->serial;
    at(h, h->stack[0])->children[0] = at(h, h->stack[0])->children[1];
    collect(h);
    push_bytes(h, SS_KIND_STRING, TEXT("new"));
    if (!is_live(h, dropped)) at(h, top(h))->serial = dropped;
    at(h, h->stack[0])->children[ROWS - 1] = pop(h);
    return SS_OK;
}

static void a_dropped_object_keeps_its_identity(void) {
    int new_rows = 0;
    for (long number = 1; number < 60; number++) {
        host *h = host_new(true);
        CHECK_OK(read_text(h, "#(\"dropped\" #1=(a) #1# (b) (c) \"old\")", NULL));
        h->interrupt = replace_rows;
        h->interrupt_at = h->callbacks + number;
        CHECK_OK(write_text(h, NULL));
        new_rows += strstr(h->text.bytes, "\"dropped\"") && strstr(h->text.bytes, "\"new\")");
        check_true(strstr(h->text.bytes, "(c) \"old\")") || strstr(h->text.bytes, "(c) \"new\")"), h->text.bytes,
                   __FILE__, __LINE__);
        host_free(h);
    }
    CHECK(new_rows > 0);
}

/* `child` may give an object that nothing else refers to, as a view of some foreign structure does. */
static ss_status make_child(void *context, int32_t kind, ss_value parent, size_t index, ss_value *out) {
    host *h = context;
    uint64_t serial = 1000;
    TRY(host_child(context, kind, parent, index, out));
    if (host_kind(h, *out) != SS_KIND_INTEGER) return SS_OK;
    push_bytes(h, SS_KIND_STRING, &"0123456789"[at(h, *out)->item.integer], 1);
    while (is_live(h, serial)) serial++;
    at(h, top(h))->serial = serial;
    *out = pop(h);
    return SS_OK;
}

static void temporary_objects_are_kept_apart(void) {
    host *h = host_new(true);
    h->heap.child = make_child;
    CHECK_STR(echo(h, "#(1 2 #1=(3) #1# 4)", NULL), "#(\"1\" \"2\" #1=(\"3\") #1# \"4\")");
    check_slots_are_clean(h);
    host_free(h);
}

int main(void) {
    a_dropped_object_keeps_its_identity();
    temporary_objects_are_kept_apart();
    return 0;
}
