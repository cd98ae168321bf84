/* ss_export and ss_import, as a user without ssexp_host.h meets them. */
#include "check.h"
#include "ssexp.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define KEEP SS_FLAG_KEEP

static ss_store *store, *other;

static const char *const samples[] = {
    "()", "#t", "#\\x3bb", "-9223372036854775808", "9223372036854775808", "-0.0", "\"\"", "#()",
    "(1/3 -100000000000000000000000/7 1/2-3/4i 1.5+2.5i -340282366920938463463374607431768211456)",
    "(a #:a |b c| \xce\xbb \"\xce\xbb\" #!eof #u8(1 2) #u8() #&a . a)",
    "#1=(a #2=\"s\" #3=(b . #4=(c #2#)) #4# #3# . #1#)",
    "#1=#(#2=#&#1# #2# #3=#u8(7) #3# #4=#&#4#)",
    "#1=#2A((#1# a) (#2=#2A:fixn16b((1 2) (3 4)) #2#))",
    "(#0A x #2A:char((#\\a) (#\\b)) #1A:bool(#t #f) #2A() #1A:floc64b(1.0+2.0i))",
};

static ss_node parse(const char *text, const ss_options *options) {
    ss_node node;
    if (ss_read_from_string(store, text, strlen(text), options, &node) != SS_OK)
        CHECK_STR(ss_diagnostic_message(ss_store_error(store)), text);
    return node;
}

static const ss_records *exported(const char *text, const ss_options *options) {
    const ss_records *flat;
    CHECK_OK(ss_export(store, parse(text, options), options, &flat));
    return flat;
}

static const char *shown(ss_store *home, ss_node node) {
    const char *text;
    CHECK_OK(ss_write_to_string(home, node, NULL, &text, NULL));
    return text;
}

static void the_example_in_the_header(void) {
    static const ss_record expected[] = {
        {SS_RECORD_LIST, KEEP | SS_FLAG_DOTTED, 1, 0},
        {SS_RECORD_SYMBOL, KEEP | SS_FLAG_ASCII, 1, 0},
        {SS_RECORD_LIST, SS_FLAG_DOTTED, 2, 0},
        {SS_RECORD_LIST, 0, 2, 0},
        {SS_RECORD_INTEGER, 0, 0, 1},
        {SS_RECORD_INTEGER, 0, 0, 2},
        {SS_RECORD_REFERENCE, 0, 0, 1},
        {SS_RECORD_REFERENCE, 0, 0, 0},
    };
    const ss_records *flat = exported("#0=(a (1 2) a . #0#)", NULL);
    CHECK_OK(ss_store_reset(store));
    CHECK_EQ(flat->count, COUNT(expected));
    CHECK(memcmp(flat->records, expected, sizeof expected) == 0);
    CHECK_BYTES(flat->data, flat->data_len, "a\0");
    CHECK(flat->kept == 2 && flat->depth == 3 && flat->spans == NULL);
}

static void every_sample_comes_back(const ss_options *options) {
    for (size_t i = 0; i < COUNT(samples); i++) {
        const ss_records *flat;
        bool same;
        CHECK_OK(ss_store_reset(store));
        CHECK_OK(ss_store_reset(other));
        ss_node node = parse(samples[i], options);
        CHECK_OK(ss_export(store, node, NULL, &flat));
        ss_node copy = ss_import(other, flat->records, flat->count, flat->data, flat->data_len);
        CHECK_OK(ss_same_graph(other, copy, store, node, &same));
        CHECK(same);
    }
}

static void a_foreign_object_comes_back(void) {
    ss_node pieces[] = {ss_node_new_string(store, TEXT("#<p ")),
                        ss_node_new_string(store, TEXT(">"))};
    ss_node foreign = ss_node_new_foreign(store, UINT64_MAX, pieces, 2, false);
    const ss_records *flat;
    uint64_t id;
    CHECK_OK(ss_foreign_set(store, foreign, 0, foreign));
    CHECK_OK(ss_export(store, foreign, NULL, &flat));
    ss_node copy = ss_import(other, flat->records, flat->count, flat->data, flat->data_len);
    CHECK_STR(shown(other, copy), "#1=#<p #1#>");
    CHECK_OK(ss_foreign_id(other, copy, &id));
    CHECK(id == UINT64_MAX);
}

static void each_kept_pair_takes_a_number(void) {
    static const ss_record records[] = {
        {SS_RECORD_LIST, KEEP | SS_FLAG_DOTTED, 3, 0}, {SS_RECORD_REFERENCE, 0, 0, 2},
        {SS_RECORD_STRING, KEEP, 1, 1},                {SS_RECORD_REFERENCE, 0, 0, 3},
        {SS_RECORD_REFERENCE, 0, 0, 1},
    };
    CHECK_OK(ss_store_reset(other));
    ss_node node = ss_import(other, records, COUNT(records), "xy", 2);
    CHECK_STR(shown(other, node), "(#1=(#2=\"y\" . #3=(#2# . #1#)) . #3#)");
}

static void a_repeated_bignum_is_given_once(void) {
    ss_node big = parse("123456789012345678901234567890", NULL);
    const ss_records *flat;
    CHECK_OK(ss_export(store, ss_node_new_vector(store, 1000, big), NULL, &flat));
    CHECK(flat->data_len < 32 && flat->kept == 1);
}

static void spans_stand_beside_their_records(ss_options *options) {
    static const uint64_t starts[] = {0, 1, 3, 0, 0, 9, 11, 16}, ends[] = {0, 2, 6, 0, 0, 13, 12, 17};
    CHECK_OK(ss_options_set_spans(options, true));
    const ss_records *flat = exported("(a 1/2\n  #(a) . 5)", options);
    CHECK_EQ(flat->count, COUNT(starts));
    for (size_t i = 0; i < flat->count; i++) {
        CHECK_EQ(flat->spans[i].start.offset, starts[i]);
        CHECK_EQ(flat->spans[i].end.offset, ends[i]);
    }
    CHECK(flat->spans[5].start.line == 2 && flat->spans[5].start.column == 3);
    CHECK_OK(ss_options_set_spans(options, false));
}

static void refused(const ss_record *records, size_t count, ss_status status, const char *words) {
    size_t used = ss_store_memory_used(other), reserved = ss_store_memory_reserved(other);
    CHECK(ss_import(other, records, count, "ab\xff", 3) == SS_NO_NODE);
    CHECK_CONTAINS(ss_diagnostic_message(ss_store_error(other)), words);
    CHECK_EQ(ss_diagnostic_status(ss_store_error(other)), status);
    CHECK_EQ(ss_store_memory_used(other), used);
    CHECK(ss_store_memory_reserved(other) < reserved + 10000);
}

#define REFUSED(status, words, ...)                       \
    do {                                                  \
        const ss_record records[] = {__VA_ARGS__};        \
        refused(records, COUNT(records), status, words);  \
    } while (0)

static void bad_records_are_errors(void) {
    const ss_record nil = {SS_RECORD_NIL, 0, 0, 0}, zero = {SS_RECORD_INTEGER, 0, 0, 0};
    const ss_record ratio = {SS_RECORD_RATIO, 0, 0, 0}, empty = {SS_RECORD_PART, 0, 0, 0};
    refused(NULL, 0, SS_ERROR_ARGUMENT, "the records end");
    refused(NULL, 1, SS_ERROR_ARGUMENT, "NULL");
    REFUSED(SS_ERROR_ARGUMENT, "record 0: the datum ends here", nil, nil);
    REFUSED(SS_ERROR_ARGUMENT, "not kind 0", {0, 0, 0, 0});
    REFUSED(SS_ERROR_ARGUMENT, "expected a datum", empty);
    REFUSED(SS_ERROR_ARGUMENT, "no SS_FLAG_", {SS_RECORD_NIL, 32, 0, 0});
    REFUSED(SS_ERROR_ARGUMENT, "the records end", {SS_RECORD_VECTOR, 0, 100000000, 0}, nil);
    REFUSED(SS_ERROR_ARGUMENT, "the records end", {SS_RECORD_LIST, SS_FLAG_DOTTED, UINT32_MAX, 0});
    REFUSED(SS_ERROR_ARGUMENT, "the records end", {SS_RECORD_FOREIGN, 0, UINT32_MAX, 0}, empty);
    REFUSED(SS_ERROR_ARGUMENT, "at least one pair", {SS_RECORD_LIST, 0, 0, 0});
    REFUSED(SS_ERROR_RANGE, "record 1: no object has the number 0", {SS_RECORD_LIST, 0, 1, 0},
            {SS_RECORD_REFERENCE, 0, 0, 0});
    REFUSED(SS_ERROR_RANGE, "outside the data", {SS_RECORD_STRING, 0, 2, 2});
    REFUSED(SS_ERROR_RANGE, "outside the data", {SS_RECORD_BYTEVECTOR, 0, 1, -1});
    REFUSED(SS_ERROR_RANGE, "outside the data", {SS_RECORD_BIGNUM, 0, 1, 0});
    REFUSED(SS_ERROR_ENCODING, "UTF-8", {SS_RECORD_SYMBOL, SS_FLAG_ASCII, 3, 0});
    REFUSED(SS_ERROR_RANGE, "0xd800", {SS_RECORD_CHAR, 0, 0, 0xd800});
    REFUSED(SS_ERROR_RANGE, "0 or 1", {SS_RECORD_BOOLEAN, 0, 0, 2});
    REFUSED(SS_ERROR_ARGUMENT, "SS_CONSTANT_", {SS_RECORD_CONSTANT, 0, 0, 999});
    REFUSED(SS_ERROR_RANGE, "denominator", ratio, zero, zero);
    REFUSED(SS_ERROR_ARGUMENT, "expected an integer", ratio, ratio, zero, zero, zero);
    REFUSED(SS_ERROR_RANGE, "1 elements, not 2", {SS_RECORD_ARRAY, 0, 2, 0}, empty, nil, nil);
    REFUSED(SS_ERROR_RANGE, "calls for 1 bytes", {SS_RECORD_ARRAY, 0, 1, SS_ELEMENT_BOOL}, empty,
            empty);
}

/* Each import of damaged records fails and leaves nothing, or gives a datum that can be exported. */
static void damaged_records_do_no_harm(const ss_options *options) {
    uint64_t state = 38;
    int accepted = 0, rounds = is_slow() ? 3000 : 100000;
    for (int round = 0; round < rounds; round++) {
        ss_record records[64];
        const ss_records *again, *flat = exported(samples[8 + round % 6], options);
        CHECK(flat->count <= COUNT(records));
        memcpy(records, flat->records, flat->count * sizeof *records);
        for (int changes = 1 + round % 3; changes > 0; changes--) {
            state = state * 6364136223846793005u + 1442695040888963407u;
            unsigned char *bytes = (unsigned char *)records;
            bytes[(state >> 40) % (flat->count * sizeof *records)] =
                (unsigned char)((state >> 32 & 255) >> round % 8);
        }
        CHECK_OK(ss_store_reset(store));
        CHECK_OK(ss_store_reset(other));
        ss_node node = ss_import(other, records, flat->count, flat->data, flat->data_len);
        if (node == SS_NO_NODE) {
            CHECK(ss_diagnostic_status(ss_store_error(other)) != SS_ERROR_INTERNAL);
            CHECK_EQ(ss_store_memory_used(other), 0);
        } else {
            CHECK_OK(ss_export(other, node, NULL, &again));
            accepted++;
        }
    }
    CHECK(accepted > rounds / 20 && accepted < rounds - rounds / 20);
}

int main(void) {
    ss_options *options = ss_options_new();
    store = ss_store_new();
    other = ss_store_new();
    CHECK_OK(ss_options_set_switch(options, SS_SWITCH_BOXES, true));
    CHECK_OK(ss_options_set_switch(options, SS_SWITCH_HASH_KEYWORDS, true));
    CHECK_OK(ss_options_set_switch(options, SS_SWITCH_EOF_CONSTANT, true));
    the_example_in_the_header();
    every_sample_comes_back(options);
    a_foreign_object_comes_back();
    each_kept_pair_takes_a_number();
    a_repeated_bignum_is_given_once();
    spans_stand_beside_their_records(options);
    bad_records_are_errors();
    damaged_records_do_no_harm(options);
    ss_options_free(options);
    ss_store_free(other);
    ss_store_free(store);
    return 0;
}
