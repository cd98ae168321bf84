/* What a store already holds changes no export, and any value may be an object of a host's. */
#include <ssexp_bridge.h>
#include <ssexp_host.h>

#include "check.h"

static const ss_records *exported(ss_store *store, const char *text, const ss_options *options) {
    const ss_records *flat;
    ss_node node;
    CHECK_OK(ss_read_from_string(store, text, strlen(text), options, &node));
    CHECK_OK(ss_export(store, node, options, &flat));
    return flat;
}

static void an_export_is_the_same_from_a_used_store(void) {
    static const char *const atoms[] = {
        "a",     "1",      "1.5",    "100000000000000000000", "1/2", "1+2i", "\"\"", "\"s\"", "()",
        "(a a)", "#()",    "#(a)",   "#u8()", "#u8(1)", "#2A0*0()", "#f64()", "#&1", "#:k"};
    static const char *const forms[] = {"(#0=%s #0#)", "(%s %s)", "#3(%s)", "#2A(#0=(%s) #0#)",
                                        "(#;#0=%s #0# . #0#)", "#0=(%s . #0#)", "(a %s)"};
    ss_store *used = ss_store_new();
    ss_options *options = ss_options_new();
    CHECK_OK(ss_options_set_switch(options, SS_SWITCH_FILLED_VECTORS, true));
    exported(used, "#0=(a #:k . #0#)", NULL);
    for (size_t atom = 0; atom < sizeof atoms / sizeof *atoms; atom++)
        for (size_t form = 0; form < sizeof forms / sizeof *forms; form++) {
            char text[80];
            ss_store *fresh = ss_store_new();
            snprintf(text, sizeof text, forms[form], atoms[atom], atoms[atom]);
            const ss_records *one = exported(fresh, text, options), *other = exported(used, text, options);
            CHECK(one->count == other->count && one->kept == other->kept && one->depth == other->depth);
            CHECK(memcmp(one->records, other->records, one->count * sizeof(ss_record)) == 0);
            CHECK_EQ(one->data_len, other->data_len);
            CHECK(one->data_len == 0 || memcmp(one->data, other->data, one->data_len) == 0);
            ss_store_free(fresh);
        }
    ss_options_free(options);
    ss_store_free(used);
}

/* Value 1 is a pair that holds value 0 twice. The context points to the kind of that. */
static int32_t kind(void *context, ss_value value) { return value ? SS_KIND_PAIR : *(int32_t *)context; }

static ss_status describe(void *context, ss_value value, ss_item *item) {
    item->kind = kind(context, value), item->bytes = "x", item->len = 1;
    return SS_OK;
}

static ss_value child(void *context, int32_t kind, ss_value parent, size_t index) {
    return (void)context, (void)kind, (void)parent, (void)index, 0;
}

static ss_status bridge_child(void *context, int32_t kind, ss_value parent, size_t index, ss_value *out) {
    *out = child(context, kind, parent, index);
    return SS_OK;
}

static ss_status put(ss_output *out, const char *text, size_t len) {
    snprintf(out->port, 40, "%.*s", (int)len, text);
    return SS_OK;
}

static void value_zero_has_an_identity(int32_t kind_of_zero, const char *wanted) {
    static const ss_host host = {.describe = describe, .child = child};
    static const ss_heap heap = {
        .kind = kind, .describe = describe, .child = bridge_child, .needs_no_roots = true};
    ss_store *store = ss_store_new();
    const char *text;
    CHECK_OK(ss_write_to_string(store, ss_from_host(store, &host, &kind_of_zero, 1), NULL, &text, NULL));
    CHECK_STR(text, wanted);
    ss_store_free(store);

    char written[40];
    ss_output out = {.put = put, .port = written};
    ss_bridge *bridge = ss_bridge_new();
    CHECK_OK(ss_bridge_write(bridge, &heap, &kind_of_zero, 1, &out, NULL));
    CHECK_STR(written, wanted);
    ss_bridge_free(bridge);
}

int main(void) {
    an_export_is_the_same_from_a_used_store();
    value_zero_has_an_identity(SS_KIND_STRING, "(#1=\"x\" . #1#)");
    value_zero_has_an_identity(SS_KIND_SYMBOL, "(x . x)");
    value_zero_has_an_identity(SS_KIND_PAIR, "(#1=(#1# . #1#) . #1#)");
    return 0;
}
