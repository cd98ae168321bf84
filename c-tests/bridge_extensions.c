/* Extensions, and the other forms of single systems, cross a bridge in both directions. */
#include "bridge_texts.h"

static const char *echo_in(host *h, const char *dialect, const char *text) {
    ss_options *options = ss_options_new();
    CHECK_OK(ss_options_set_dialect(options, dialect));
    text = echo(h, text, options);
    ss_options_free(options);
    return text;
}

static void each_form_comes_back(host *h) {
    static const char *const cases[][2] = {
        {"racket", "(#rx\"a+\" #px#\"\\377\" #hash() #hasheq((a . 1) (b . (2))) #s(p 1 #&2) 1.5t0)"},
        {"racket", "#1=#s(node #1# #2=#hash((#2# . #1#)) #3=#rx\"a\" #3#)"},
        {"racket", "#1=#s((#1#) #1#)"},
        {"chez", "(#[#{point id} 1 2] #1=#:g #1# 1e10 5e-324|1)"},
        {"gauche", "(#/a\\/b/i #[a-z] #\"~x\" #**\"\\xff;\" #,(f 1))"},
        {"mit", "(#\\M-C-x -nan.5 1/2+.5i)"},
        {"plain", "(1.50 . #t \"a\")"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) CHECK_STR(echo_in(h, cases[i][0], cases[i][1]), cases[i][1]);
    check_slots_are_clean(h);
}

static void data_take_their_places(host *h) {
    CHECK_STR(echo_in(h, "racket", "(x (a #;y) . < . #ciB C)"), "(< x (a) b C)");
    CHECK_STR(echo_in(h, "chicken", "(#+f x y)"), "((cond-expand (f x) (else)) y)");
    CHECK_STR(echo_in(h, "guile", "(a (. b) . (. (c)))"), "(a b c)");
    CHECK_STR(echo_in(h, "mit", "(#!null)"), "(())");
}

/* What the host has of an extension that is part of a cycle, when it has no `set_child` for the rest. */
static void an_early_one_has_its_key(host *h) {
    h->heap.set_child = NULL;
    h->period = 1000;
    CHECK_STR(echo_in(h, "racket", "#1=#s(key 1 #1#)"), "the host cannot make this extension");
    const object *early = &h->objects[h->count - 1];
    CHECK(early->item.kind == SS_KIND_EXTENSION && early->child_count == 3 && early->children[1] == UNSET);
    CHECK_BYTES(at(h, early->children[0])->item.bytes, 3, "key");
}

static void a_host_or_a_dialect_may_lack_them(host *h) {
    ss_options *options = ss_options_new();
    CHECK_OK(ss_options_set_dialect(options, "gambit"));
    CHECK_OK(read_text(h, "#:g", options));
    CHECK_EQ(at(h, top(h))->item.integer, SS_EXTENSION_UNINTERNED_SYMBOL);
    CHECK(strstr(written(h, NULL), "the uninterned symbol cannot be written"));

    /* A host's number is made to fit the dialect, as ss_node_new_complex would make it. */
    CHECK_OK(read_text(h, "1/2+1.5i", options));
    CHECK_STR(written(h, NULL), "0.5+1.5i");

    CHECK_OK(ss_options_set_dialect(options, "plain"));
    CHECK_OK(read_text(h, "(a 1)", NULL));
    CHECK(strstr(written(h, options), "an integer cannot be written"));

    h->lacks = SS_KIND_EXTENSION;
    CHECK_STR(echo_in(h, "racket", "(#s(a))"), "the host cannot make this extension");
    ss_options_free(options);
}

/* The records of ssexp.h carry them too. */
static void they_are_exported_and_imported(void) {
    ss_store *store = ss_store_new(), *other = ss_store_new();
    ss_options *options = ss_options_new();
    const ss_records *flat;
    ss_node node, copy;
    bool same = false;
    CHECK_OK(ss_options_set_dialect(options, "racket"));
    CHECK_OK(ss_options_set_switch(options, SS_SWITCH_MIXED_COMPLEX, true));
    CHECK_OK(ss_read_from_string(store, TEXT("#1=#s(a #1# #hash() #rx\"b\" 1+2.5i)"), options, &node));
    CHECK_OK(ss_export(store, node, NULL, &flat));
    CHECK(flat->records[0].kind == SS_RECORD_EXTENSION && flat->records[0].count == 5);
    CHECK_EQ(flat->records[0].value, SS_EXTENSION_PREFAB);
    copy = ss_import(other, flat->records, flat->count, flat->data, flat->data_len);
    CHECK_OK(ss_same_graph(store, node, other, copy, &same));
    CHECK(same);
    ss_options_free(options);
    ss_store_free(store);
    ss_store_free(other);
}

int main(void) {
    on_both_hosts(each_form_comes_back);
    on_both_hosts(data_take_their_places);
    on_both_hosts(an_early_one_has_its_key);
    on_both_hosts(a_host_or_a_dialect_may_lack_them);
    they_are_exported_and_imported();
    return 0;
}
