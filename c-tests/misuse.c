/* Every function of the headers, with every bad argument that it can be told from a good one.
 *
 * Each call is written once, with a marker for each argument. It is first made with all of them good,
 * and must succeed. Then it is made with one of them bad, for each marker and each way of being bad,
 * and must fail in the way that the header promises. At the end, the headers are searched for any
 * function that was missed.
 */
#define _POSIX_C_SOURCE 200809L
#include <ctype.h>

#include "check.h"
#include "ssexp_bridge.h"
#include "ssexp_host.h"

/* ---- The good arguments, made afresh for each call ---- */

static ss_store *store, *other;
static ss_port *in, *pushed, *paused, *out;
static ss_options *options;
static ss_bridge *bridge;
static ss_tape *tape;
static const ss_diagnostic *diagnostic;
static ss_node stale, foreign, pair, vector, bytes, box, object, string, symbol, array, ratio, rectangular;
static ss_node extension;
static ss_node constant, character, one;

static ss_node parse(ss_store *into, const char *text) {
    ss_node node;
    CHECK_OK(ss_read_from_string(into, text, strlen(text), NULL, &node));
    return node;
}

static void set_up(void) {
    ss_node node, pieces[2];
    store = ss_store_new();
    other = ss_store_new();
    stale = parse(store, "(a)");
    CHECK_OK(ss_store_reset(store));
    foreign = parse(other, "(a)");
    pair = parse(store, "(1)");
    vector = parse(store, "#(1)");
    bytes = parse(store, "#u8(1)");
    box = parse(store, "#&1");
    symbol = parse(store, "a");
    array = parse(store, "#s8(1)");
    ratio = parse(store, "1/2");
    rectangular = parse(store, "1+i");
    constant = parse(store, "#!eof");
    character = parse(store, "#\\a");
    one = parse(store, "1");
    string = pieces[0] = pieces[1] = parse(store, "\"a\"");
    object = ss_node_new_foreign(store, 1, pieces, 2, false);
    extension = ss_node_new_extension(store, SS_EXTENSION_PREFAB, &one, 1);

    options = ss_options_new();
    in = ss_open_input_string(TEXT("a b"));
    pushed = ss_open_input_pushed();
    paused = ss_open_input_string(TEXT("#?"));
    out = ss_open_output_string();
    CHECK_OK(ss_options_set_host_syntax(options, true));
    CHECK_EQ(ss_read(store, paused, options, &node), SS_HOST_SYNTAX);
    CHECK_EQ(ss_read_from_string(other, TEXT(" )"), NULL, &node), SS_ERROR_SYNTAX);
    diagnostic = ss_store_error(other);
    bridge = ss_bridge_new();
    CHECK(tape = ss_bridge_enter(bridge, 1));
}

/* Whatever the call did, the handles still work. */
static void tear_down(void) {
    const char *text;
    CHECK_OK(ss_write_to_string(store, parse(store, "#1=(a . #1#)"), options, &text, NULL));
    CHECK_CONTAINS(text, "(a . #");
    CHECK(ss_port_is_input(in) && ss_port_is_output(out));
    CHECK(ss_bridge_enter(bridge, 1) == tape);
    ss_bridge_free(bridge);
    ss_port_free(in);
    ss_port_free(pushed);
    ss_port_free(paused);
    ss_port_free(out);
    ss_options_free(options);
    ss_store_free(store);
    ss_store_free(other);
}

/* ---- Making one argument bad ---- */

enum { A_STORE, A_PORT, SOME_OPTIONS, A_DIAGNOSTIC, A_BRIDGE, TYPES };
enum { ANY_ERROR = -1000 };

/* The faults that a call's markers offer are counted, and the one whose turn it is gets used. */
static int offered, turn;
static ss_status expected;
static const char *fault;

static bool offer(const char *what, ss_status status) {
    if (++offered != turn) return false;
    fault = what;
    expected = status;
    return true;
}

/* A port's callback that is running, if any, and the handles that it may not use. */
static ss_store *busy_store;
static ss_port *busy_port;

static void *handle(void *good, int type, bool may_be_null) {
    static uint64_t made_up[64] = {0x1234};
    void *typed[TYPES];
    int i;
    typed[A_STORE] = store;
    typed[A_PORT] = in;
    typed[SOME_OPTIONS] = options;
    typed[A_DIAGNOSTIC] = (void *)diagnostic;
    typed[A_BRIDGE] = bridge;
    if (!may_be_null && offer("a NULL handle", SS_ERROR_ARGUMENT)) return NULL;
    for (i = 0; i < TYPES; i++)
        if (i != type && offer("a handle of another type", SS_ERROR_ARGUMENT)) return typed[i];
    if (offer("a made-up handle", SS_ERROR_ARGUMENT)) return made_up;
    if (offer("a misaligned handle", SS_ERROR_ARGUMENT)) return (char *)good + 1;
    if (type == A_STORE && offer("a store that is in use", SS_ERROR_ARGUMENT)) return busy_store;
    if (type == A_PORT && offer("a port that is in use", SS_ERROR_ARGUMENT)) return busy_port;
    return good;
}

static ss_port *directed(ss_port *good, ss_port *opposite, bool needs_open) {
    if (offer("a port of the other direction", SS_ERROR_PORT)) return opposite;
    if (needs_open && offer("a closed port", SS_ERROR_PORT)) CHECK_OK(ss_port_close(good));
    return handle(good, A_PORT, false);
}

static ss_node any_node(ss_node good, ss_node of_another_store) {
    if (offer("no node", ANY_ERROR)) return SS_NO_NODE;
    if (offer("a node from before a reset", SS_ERROR_BAD_NODE)) return stale;
    if (offer("a node of another store", SS_ERROR_BAD_NODE)) return of_another_store;
    if (offer("a made-up node", SS_ERROR_BAD_NODE)) return 42;
    if (offer("a made-up node", SS_ERROR_BAD_NODE)) return UINT64_MAX;
    if (offer("a pointer as a node", SS_ERROR_BAD_NODE)) return (uintptr_t)store;
    if (offer("a node past the last", SS_ERROR_BAD_NODE)) return pair | UINT64_C(1) << 62;
    if (offer("a damaged character", SS_ERROR_BAD_NODE)) return character | UINT64_C(1) << 62;
    return good;
}

static ss_node node_of_kind(ss_node good) {
    if (offer("a node of the wrong kind", SS_ERROR_WRONG_KIND)) return ss_node_nil();
    if (offer("a node of the wrong kind", SS_ERROR_WRONG_KIND)) return good == box ? ratio : box;
    return any_node(good, foreign);
}

static ss_node mutable_node(ss_node good) {
    if (offer("a frozen node", SS_ERROR_FROZEN)) CHECK_OK(ss_freeze(store, good));
    return node_of_kind(good);
}

static uint64_t number(uint64_t good, uint64_t bad, uint64_t worse, ss_status status) {
    return offer("a bad number", status) ? bad : offer("an absurd number", status) ? worse : good;
}

static void *pointer(const void *good) {
    return offer("a NULL pointer", SS_ERROR_ARGUMENT) ? NULL : (void *)good;
}

static const char *utf8(const char *good) {
    return offer("invalid UTF-8", SS_ERROR_ENCODING) ? "\xff" : pointer(good);
}

static ss_list_iterator *list_iterator(void) {
    static ss_list_iterator iterator;
    memset(&iterator, offer("a made-up iterator", SS_ERROR_ARGUMENT) ? 0x55 : 0, sizeof iterator);
    return pointer(&iterator);
}

static union { ss_token token; void *pointer; double real; } result;

#define STORE handle(store, A_STORE, false)
#define OTHER handle(other, A_STORE, false)
#define PORT(good) handle(good, A_PORT, false)
#define INPUT(good) directed(good, out, true)
#define OUTPUT directed(out, in, true)
#define OPTIONS handle(options, SOME_OPTIONS, false)
#define OPTIONAL handle(options, SOME_OPTIONS, true)
#define DIAGNOSTIC handle((void *)diagnostic, A_DIAGNOSTIC, false)
#define BRIDGE handle(bridge, A_BRIDGE, false)
#define TAPE (offer("a made-up tape", SS_ERROR_ARGUMENT) ? (ss_tape *)(void *)&result : pointer(tape))
#define ANY(good) any_node(good, foreign)
#define FOREIGN any_node(foreign, pair)
#define KIND(good) node_of_kind(good)
#define MUTABLE(good) mutable_node(good)
#define NODES(first) pointer((ss_node[]){first})
#define INDEX number(0, 2, SIZE_MAX, SS_ERROR_RANGE)
#define NUMBERS(first) pointer((uint64_t[]){first})
#define COUNT number(1, SIZE_MAX / 2 + 1, SIZE_MAX, SS_ERROR_ARGUMENT)
#define SIZE number(1, SIZE_MAX / 2, SIZE_MAX - 1, ANY_ERROR)
#define ENUM(good) (int32_t) number(good, 1000, (uint64_t)INT32_MIN, SS_ERROR_ARGUMENT)
#define CHAR (uint32_t) number('a', 0xd800, UINT32_MAX, SS_ERROR_RANGE)
#define RADIX (uint32_t) number(10, 0, 37, SS_ERROR_ARGUMENT)
#define UTF8 utf8("1"), COUNT
#define BYTES pointer("1"), COUNT
#define NAME(good) (offer("an unknown name", SS_ERROR_ARGUMENT) ? "?" : utf8(good))
#define ITERATOR list_iterator()
#define OUT pointer(&result)

/* ---- Running the calls ---- */

static char tried[1 << 15];

static bool next_turn(const char *call) {
    if (turn < 0) strcat(strcat(tried, " "), call);
    if (turn >= 0) tear_down();
    if (turn >= offered) return false;
    turn++;
    offered = 0;
    fault = "good arguments";
    expected = SS_OK;
    set_up();
    return true;
}

static void judge(const char *call, bool succeeded, ss_status status) {
    bool is_right = expected == SS_OK ? succeeded : !succeeded && status != SS_ERROR_INTERNAL;
    if (is_right && (expected == ANY_ERROR || status == ANY_ERROR || status == expected)) return;
    fprintf(stderr, "%s with %s (turn %d) gives %d, not %d\n", call, fault, turn, status, expected);
    exit(1);
}

static void judge_status(const char *call, int32_t status) {
    judge(call, status >= 0, status < 0 ? status : SS_OK);
}

/* A store that could be entered has kept the reason. */
static void judge_node(const char *call, ss_node node) {
    const ss_diagnostic *error = ss_store_error(store);
    ss_status unsaid = node != SS_NO_NODE ? SS_OK : SS_ERROR_ARGUMENT;
    judge(call, node != SS_NO_NODE, error ? ss_diagnostic_status(error) : unsaid);
}

static bool opened(ss_port *port) {
    bool is_open = ss_port_is_open(port);
    ss_port_free(port);
    return is_open;
}

#define EACH_TURN(text) for (turn = -1, offered = 0; next_turn(text);)
/* A call that gives a status, one that gives a node, and a condition that holds only on success. */
#define STATUS(call) EACH_TURN(#call) judge_status(#call, call)
#define NODE(call) EACH_TURN(#call) judge_node(#call, call)
#define HOLDS(condition) EACH_TURN(#condition) judge(#condition, condition, ANY_ERROR)
/* A bad handle is ignored, which tear_down would notice if it were not. */
#define FREE(function, marker, fresh)                 \
    EACH_TURN(#function "(") {                        \
        void *given = marker;                         \
        function(expected == SS_OK ? fresh : given); \
    }

static void stores_and_errors(void) {
    FREE(ss_store_free, STORE, ss_store_new());
    STATUS(ss_store_reset(STORE));
    STATUS(ss_store_set_memory_limit(STORE, SIZE_MAX));
    HOLDS(ss_store_memory_used(STORE) > 0);
    HOLDS(ss_store_memory_reserved(STORE) > 0);
    HOLDS(ss_store_error(OTHER) != NULL);
    HOLDS(ss_port_flush(in) < 0 && ss_port_error(PORT(in)) != NULL);
    HOLDS(ss_diagnostic_status(DIAGNOSTIC) == SS_ERROR_SYNTAX);
    HOLDS(*ss_diagnostic_message(DIAGNOSTIC));
    HOLDS(*ss_diagnostic_problem(DIAGNOSTIC));
    HOLDS(*ss_diagnostic_excerpt(DIAGNOSTIC, NULL));
    HOLDS(ss_diagnostic_line(DIAGNOSTIC) > 0);
    HOLDS(ss_diagnostic_column(DIAGNOSTIC) > 0);
    HOLDS(ss_diagnostic_offset(DIAGNOSTIC) > 0);
    HOLDS(*ss_version() && *ss_status_message(INT32_MIN) && *ss_status_message(INT32_MAX));
    HOLDS(ss_node_nil() != ss_node_boolean(false));

    STATUS(ss_node_kind(STORE, ANY(pair)));
    STATUS(ss_equal(STORE, ANY(pair), OTHER, FOREIGN, OUT));
    STATUS(ss_same_graph(STORE, ANY(pair), OTHER, FOREIGN, OUT));
    NODE(ss_copy_from(STORE, offer("one store twice", ANY_ERROR) ? store : OTHER, FOREIGN));
    STATUS(ss_freeze(STORE, ANY(pair)));
    STATUS(ss_is_frozen(STORE, ANY(pair), OUT));
    STATUS(ss_child_span(STORE, ANY(pair), INDEX, OUT));
}

static void containers(void) {
    NODE(ss_node_new_pair(STORE, ANY(one), ANY(one)));
    NODE(ss_node_new_list(STORE, NODES(ANY(one)), COUNT, ANY(one)));
    NODE(ss_car(STORE, KIND(pair)));
    NODE(ss_cdr(STORE, KIND(pair)));
    STATUS(ss_list_next(STORE, ANY(pair), ITERATOR, OUT));
    STATUS(ss_set_car(STORE, MUTABLE(pair), ANY(one)));
    STATUS(ss_set_cdr(STORE, MUTABLE(pair), ANY(one)));
    NODE(ss_node_new_vector(STORE, SIZE, ANY(one)));
    STATUS(ss_vector_length(STORE, KIND(vector), OUT));
    NODE(ss_vector_ref(STORE, KIND(vector), INDEX));
    STATUS(ss_vector_set(STORE, MUTABLE(vector), INDEX, ANY(one)));
    NODE(ss_node_new_bytevector(STORE, BYTES));
    STATUS(ss_bytevector_bytes(STORE, KIND(bytes), OUT, NULL));
    STATUS(ss_bytevector_set(STORE, MUTABLE(bytes), INDEX, 0));
    NODE(ss_node_new_box(STORE, ANY(one)));
    NODE(ss_box_ref(STORE, KIND(box)));
    STATUS(ss_box_set(STORE, MUTABLE(box), ANY(one)));
    NODE(ss_node_new_foreign(STORE, 1, NODES(KIND(string)), number(1, 0, SIZE_MAX, ANY_ERROR), true));
    STATUS(ss_foreign_id(STORE, KIND(object), OUT));
    STATUS(ss_foreign_length(STORE, KIND(object), OUT));
    NODE(ss_foreign_ref(STORE, KIND(object), INDEX));
    STATUS(ss_foreign_set(STORE, MUTABLE(object), INDEX, ANY(one)));
    NODE(ss_node_new_extension(STORE, ENUM(SS_EXTENSION_PREFAB), NODES(ANY(one)),
                               number(1, 0, SIZE_MAX, ANY_ERROR)));
    STATUS(ss_extension_type(STORE, KIND(extension), OUT));
    STATUS(ss_extension_length(STORE, KIND(extension), OUT));
    NODE(ss_extension_ref(STORE, KIND(extension), INDEX));
    STATUS(ss_extension_set(STORE, MUTABLE(extension), INDEX, ANY(one)));
}

static void atoms(void) {
    STATUS(ss_boolean_value(STORE, KIND(ss_node_boolean(true)), OUT));
    NODE(ss_node_new_char(STORE, CHAR));
    STATUS(ss_char_value(STORE, KIND(character), OUT));
    NODE(ss_node_new_constant(STORE, ENUM(SS_CONSTANT_EOF)));
    STATUS(ss_constant_value(STORE, KIND(constant), OUT));
    NODE(ss_node_new_symbol(STORE, UTF8));
    NODE(ss_node_new_keyword(STORE, UTF8));
    NODE(ss_node_new_string(STORE, UTF8));
    STATUS(ss_node_text(STORE, KIND(symbol), OUT, NULL));
    STATUS(ss_string_length(STORE, KIND(string), OUT));
    STATUS(ss_string_ref(STORE, KIND(string), INDEX, OUT));
    STATUS(ss_string_set(STORE, MUTABLE(string), INDEX, CHAR));

    NODE(ss_node_new_integer(STORE, INT64_MIN));
    STATUS(ss_integer_value(STORE, KIND(one), OUT));
    NODE(ss_node_new_integer_from_limbs(STORE, true, NUMBERS(1), COUNT));
    STATUS(ss_integer_limbs(STORE, KIND(one), OUT, OUT, OUT));
    NODE(ss_node_new_ratio(STORE, KIND(one), offer("zero", ANY_ERROR) ? parse(store, "0") : KIND(one)));
    NODE(ss_numerator(STORE, KIND(ratio)));
    NODE(ss_denominator(STORE, KIND(ratio)));
    NODE(ss_node_new_flonum(STORE, 1.5));
    STATUS(ss_real_value(STORE, KIND(ratio), OUT));
    NODE(ss_node_new_complex(STORE, KIND(one), KIND(ratio)));
    NODE(ss_real_part(STORE, KIND(rectangular)));
    NODE(ss_imag_part(STORE, KIND(rectangular)));
    STATUS(ss_string_to_number(STORE, BYTES, RADIX, OPTIONAL, OUT));
    STATUS(ss_number_to_string(STORE, KIND(one), RADIX, OUT, NULL));
}

static void arrays(void) {
    const int32_t type = SS_ELEMENT_FIXZ8B;
    HOLDS(ss_element_from_name(NAME("bool")) >= 0);
    HOLDS(ss_element_name(ENUM(type)) != NULL);
    HOLDS(ss_element_size(ENUM(type)) > 0);
    NODE(ss_node_new_array(STORE, ENUM(type), NUMBERS(SIZE), COUNT, KIND(one)));
    NODE(ss_node_new_array_from_list(STORE, ENUM(type), SIZE, ANY(pair)));
    NODE(ss_node_new_array_from_data(STORE, ENUM(type), NUMBERS(SIZE), COUNT, BYTES));
    STATUS(ss_array_type(STORE, KIND(array), OUT));
    STATUS(ss_array_rank(STORE, KIND(array), OUT));
    STATUS(ss_array_dimension(STORE, KIND(array), INDEX, OUT));
    NODE(ss_array_ref(STORE, KIND(array), NUMBERS(INDEX), number(1, 0, SIZE_MAX, ANY_ERROR)));
    STATUS(ss_array_set(STORE, MUTABLE(array), NUMBERS(INDEX), COUNT, KIND(one)));
    NODE(ss_array_to_list(STORE, KIND(array)));
    STATUS(ss_array_data(STORE, KIND(array), OUT, NULL));
    STATUS(ss_array_mutable_data(STORE, MUTABLE(array), OUT, NULL));
}

static void reading_and_writing(void) {
    STATUS(ss_read(STORE, INPUT(in), OPTIONAL, OUT));
    STATUS(ss_write(STORE, ANY(pair), OUTPUT, OPTIONAL));
    STATUS(ss_read_from_string(STORE, UTF8, OPTIONAL, OUT));
    STATUS(ss_write_to_string(STORE, ANY(pair), OPTIONAL, OUT, NULL));
    STATUS(ss_read_resume(STORE, offer("no pause", SS_ERROR_PORT) ? in : INPUT(paused), ANY(one)));
    STATUS(ss_read_skip(offer("another store", SS_ERROR_PORT) ? other : STORE, INPUT(paused)));
    STATUS(ss_read_abandon(directed(paused, out, false)));
    STATUS(ss_read_recover(INPUT(paused), OPTIONAL));
    STATUS(ss_read_token(offer("a pause", SS_ERROR_PORT) ? paused : INPUT(in), OPTIONAL, OUT));
    STATUS(ss_format_source(offer("a pause", SS_ERROR_PORT) ? paused : INPUT(in), OPTIONAL, OUT, NULL));
    STATUS(ss_port_datum_span(directed(in, out, false), OUT));
}

static ptrdiff_t fill(void *context, char *buffer, size_t len);
static ptrdiff_t drain(void *context, const char *text, size_t len);

static void ports(void) {
    HOLDS(opened(ss_open_input_string(BYTES)));
    HOLDS(opened(ss_open_input_buffer(BYTES)));
    HOLDS(opened(ss_open_output_file(offer("a directory", ANY_ERROR) ? "." : pointer("file"))));
    HOLDS(opened(ss_open_input_file(offer("no such file", ANY_ERROR) ? "none" : pointer("file"))));
    HOLDS(opened(ss_open_input_stdio(pointer(stdin))));
    HOLDS(opened(ss_open_output_stdio(pointer(stdout))));
    HOLDS(opened(ss_open_input_fd(offer("no descriptor", ANY_ERROR) ? -1 : 0)));
    HOLDS(opened(ss_open_output_fd(offer("no descriptor", ANY_ERROR) ? -1 : 1)));
    HOLDS(opened(ss_open_input_callback(offer("no callback", ANY_ERROR) ? NULL : fill, NULL)));
    HOLDS(opened(ss_open_output_callback(offer("no callback", ANY_ERROR) ? NULL : drain, NULL)));
    HOLDS(opened(ss_open_input_pushed()) && opened(ss_open_output_string()));
    FREE(ss_port_free, PORT(in), ss_open_output_string());
    STATUS(ss_port_set_encoding(PORT(in), ENUM(SS_ENCODING_LATIN1)));
    STATUS(ss_port_close(PORT(in)));
    HOLDS(ss_port_is_input(PORT(in)));
    HOLDS(ss_port_is_output(PORT(out)));
    HOLDS(ss_port_is_open(PORT(in)));
    HOLDS(ss_port_is_partway(PORT(paused)));

    STATUS(ss_peek_char(INPUT(in), OUT));
    STATUS(ss_read_char(INPUT(in), OUT));
    STATUS(ss_read_string(INPUT(in), SIZE_MAX, OUT, NULL));
    STATUS(ss_port_position(directed(in, out, false), OUT));
    STATUS(ss_write_char(OUTPUT, CHAR));
    STATUS(ss_write_string(OUTPUT, UTF8));
    STATUS(ss_port_flush(OUTPUT));
    STATUS(ss_get_output_string(directed(out, in, false), OUT, NULL));
    STATUS(ss_clear_output_string(directed(out, in, false)));
    STATUS(ss_port_push(offer("a string port", SS_ERROR_PORT) ? in : INPUT(pushed), BYTES));
    STATUS(ss_port_push_eof(INPUT(pushed)));
    STATUS(ss_port_take_back(INPUT(pushed), OUT));
    STATUS(ss_port_take_back_bytes(INPUT(pushed), OUT, NULL));
}

static void settings(void) {
    FREE(ss_options_free, OPTIONS, ss_options_new());
    STATUS(ss_options_set_dialect(OPTIONS, NAME("guile")));
    STATUS(ss_options_set_switch(OPTIONS, ENUM(SS_SWITCH_BOXES), true));
    STATUS(ss_options_switch(OPTIONAL, ENUM(SS_SWITCH_BOXES), OUT));
    STATUS(ss_options_set_limit(OPTIONS, ENUM(SS_LIMIT_DEPTH), UINT64_MAX));
    STATUS(ss_options_lift_limits(OPTIONS));
    STATUS(ss_options_set_frozen(OPTIONS, true));
    STATUS(ss_options_set_spans(OPTIONS, true));
    STATUS(ss_options_set_host_syntax(OPTIONS, true));
    STATUS(ss_options_set_host_prefix(OPTIONS, (uint32_t)number('?', 200, UINT32_MAX, ANY_ERROR), true));
    STATUS(ss_options_set_labels(OPTIONS, ENUM(SS_LABELS_CYCLES)));
    STATUS(ss_options_labels(OPTIONAL));
    STATUS(ss_options_set_first_label(OPTIONS, UINT64_MAX));
    STATUS(ss_options_set_ascii(OPTIONS, true));
    STATUS(ss_options_set_display(OPTIONS, true));
    STATUS(ss_options_set_abbreviations(OPTIONS, true));
    STATUS(ss_options_set_array_dimensions(OPTIONS, true));
    STATUS(ss_options_set_strict(OPTIONS, true));
    STATUS(ss_options_set_print_depth(OPTIONS, offer("-2", ANY_ERROR) ? -2 : INT64_MAX));
    STATUS(ss_options_set_print_length(OPTIONS, offer("-2", ANY_ERROR) ? -2 : INT64_MAX));
    STATUS(ss_options_set_print_string_length(OPTIONS, offer("-2", ANY_ERROR) ? -2 : INT64_MAX));
    STATUS(ss_options_set_start_column(OPTIONS, SIZE_MAX));
    STATUS(ss_options_set_pretty_width(OPTIONS, SIZE_MAX));
    STATUS(ss_options_set_indent(OPTIONS, UTF8, offer("-2", ANY_ERROR) ? -2 : INT32_MAX));
}

static ss_status make(void *context, const ss_item *item, ss_value *value) {
    (void)context;
    *value = (ss_value)item->kind;
    return SS_OK;
}

static void set_child(void *context, int32_t kind, ss_value parent, size_t index, ss_value value,
                      const ss_span *span) {
    (void)context, (void)kind, (void)parent, (void)index, (void)value, (void)span;
}

/* Each value is the kind of an object that is otherwise blank. */
static ss_status describe(void *context, ss_value value, ss_item *item) {
    (void)context;
    item->kind = (int32_t)value;
    return SS_OK;
}

static ss_value child(void *context, int32_t kind, ss_value parent, size_t index) {
    (void)context, (void)kind, (void)parent, (void)index;
    return SS_KIND_NIL;
}

static const ss_host *host(void) {
    static const ss_host whole = {.make = make, .set_child = set_child, .describe = describe, .child = child};
    static const ss_host empty = {.make = NULL};
    return offer("a host without callbacks", SS_ERROR_ARGUMENT) ? &empty : pointer(&whole);
}

static const ss_record *record(void) {
    static ss_record text;
    text.kind = (uint16_t)number(SS_RECORD_STRING, 0, UINT16_MAX, SS_ERROR_ARGUMENT);
    text.flags = (uint16_t)number(0, 0x8000, UINT16_MAX, SS_ERROR_ARGUMENT);
    text.count = (uint32_t)number(1, 2, UINT32_MAX, SS_ERROR_RANGE);
    text.value = (int64_t)INDEX;
    return pointer(&text);
}

static void export_and_import(void) {
    STATUS(ss_export(STORE, ANY(pair), OPTIONAL, OUT));
    NODE(ss_import(STORE, record(), COUNT, UTF8));
    STATUS(ss_to_host(STORE, ANY(pair), host(), NULL, OPTIONAL, OUT));
    NODE(ss_from_host(STORE, host(), NULL, number(SS_KIND_BOX, 0, 1000, ANY_ERROR)));
    STATUS(ss_driver_begin(STORE, OUT));
    STATUS(ss_driver_memory(STORE, number(0, 1000, SIZE_MAX, SS_ERROR_RANGE), SIZE, OUT));
    HOLDS(ss_driver_fail(STORE, ENUM((uint64_t)SS_ERROR_IO), utf8("a")) == SS_ERROR_IO);
}

static ss_input *input(const char *text) {
    static ss_input made;
    ss_input_from_buffer(&made, text, strlen(text));
    return pointer(&made);
}

/* A read that is paused has its tape again when it is resumed. */
static ss_status set_aside(ss_bridge *on, ss_tape *which, ss_input *port) {
    const ss_status status = ss_tape_set_aside(on, which, port);
    if (status == SS_OK) CHECK(ss_bridge_resume(on, 1, port) == which);
    return status;
}

static void tapes(void) {
    static const ss_record text = {SS_RECORD_STRING, 0, 1, 0};
    ss_cursor cursor = {0};
    FREE(ss_bridge_free, BRIDGE, ss_bridge_new());
    HOLDS(!ss_bridge_enter(bridge, 0) && ss_bridge_error(BRIDGE) != NULL);
    STATUS(ss_bridge_recover(BRIDGE));
    STATUS(ss_bridge_set_excerpt(BRIDGE, BYTES, 0));
    HOLDS(ss_bridge_enter(BRIDGE, offer("no nesting", ANY_ERROR) ? 0 : 2) != NULL);
    STATUS(ss_tape_read(BRIDGE, TAPE, UTF8, (uint32_t)ENUM(SS_TAPE_ENDED), pointer(&cursor), OPTIONAL));
    STATUS(ss_tape_read(bridge, tape, "", 0, offer("no pause", ANY_ERROR) ? SS_TAPE_SKIP : 0, &cursor, NULL));
    STATUS(ss_tape_name(BRIDGE, TAPE, ENUM(SS_KIND_SYMBOL), UTF8));
    STATUS(ss_tape_write(BRIDGE, TAPE, pointer(&text), COUNT, UTF8, OPTIONAL));
    STATUS(ss_tape_memory(BRIDGE, TAPE, number(15, 16, SIZE_MAX, SS_ERROR_RANGE), SIZE, OUT));
    STATUS(ss_bridge_set_memory_limit(BRIDGE, SIZE_MAX));
    HOLDS(ss_bridge_fail(BRIDGE, ENUM((uint64_t)SS_ERROR_IO), pointer("a")) == SS_ERROR_IO);
    STATUS(ss_tape_read_input(BRIDGE, TAPE, input("1"), (uint32_t)ENUM(SS_TAPE_ENDED), OPTIONAL));
    STATUS(ss_tape_read_number(BRIDGE, TAPE, BYTES, RADIX, OPTIONAL));
    strcat(tried, " ss_tape_set_aside(");
    STATUS(set_aside(BRIDGE, TAPE, input("")));
    HOLDS(ss_bridge_resume(BRIDGE, offer("no nesting", ANY_ERROR) ? 0 : 2, input("")) != NULL);
    STATUS(ss_input_advance(input("a")));
    HOLDS(ss_tape_write_part(BRIDGE, TAPE, (uint32_t)ENUM(0), OPTIONAL) == SS_NEED_INPUT);
    STATUS(ss_tape_add(BRIDGE, TAPE,
                       pointer(&(ss_item){.kind = ENUM(SS_KIND_STRING), .bytes = pointer("1"), .len = COUNT}),
                       OPTIONAL));
    STATUS(ss_tape_add_foreign(BRIDGE, TAPE, BYTES, (uint32_t)number(SS_FOREIGN_BEGIN, 0, 1000, SS_ERROR_ARGUMENT)));
    HOLDS(ss_tape_meet(BRIDGE, TAPE, 1, (uint32_t)number(SS_MEET_VISIT, 0, 1000, SS_ERROR_ARGUMENT)) == SS_KEEP_OBJECT);
    HOLDS(ss_tape_fail(BRIDGE, tape, ENUM((uint64_t)SS_ERROR_IO), utf8("a"), NULL) == SS_ERROR_IO);
}

/* A heap whose values are kinds, as above. Its `syntax` and `print` try the calls that are made
 * from there. */
static ss_status cons(void *context, ss_value car, ss_value cdr, ss_value *value) {
    (void)context, (void)car, (void)cdr;
    *value = SS_KIND_PAIR;
    return SS_OK;
}

static int32_t kind_of(void *context, ss_value value) {
    (void)context;
    return (int32_t)value;
}

static ss_status part(void *context, int32_t kind, ss_value parent, size_t index, ss_value *value) {
    *value = child(context, kind, parent, index);
    return SS_OK;
}

static ss_status syntax(void *context, ss_reading *reading, uint32_t first, ss_value *value) {
    (void)context, (void)value;
    if (first == '^')
        return ss_reading_defer(pointer(reading), (uint32_t)number(0, '#', UINT32_MAX, SS_ERROR_ARGUMENT), 0);
    if (!ss_reading_input(pointer(reading))) return SS_ERROR_ARGUMENT;
    if (ss_reading_datum(pointer(reading), OUT) != SS_OK) return SS_ERROR_ARGUMENT;
    return ss_reading_until(pointer(reading), (uint32_t)number('}', 0, '#', SS_ERROR_ARGUMENT), OUT);
}

static ss_status print(void *context, ss_value value, ss_printing *printing) {
    const ss_status status = ss_printing_text(pointer(printing), utf8("1"), 1);
    (void)context, (void)value;
    ss_printing_set_readable(NULL);
    return status != SS_OK ? status : ss_printing_child(pointer(printing), SS_KIND_NIL);
}

static const ss_heap *heap(void) {
    static const ss_heap whole = {.make = make, .cons = cons, .syntax = syntax, .claimed = "{^",
                                  .kind = kind_of, .describe = describe, .child = part, .print = print,
                                  .needs_no_roots = true};
    static ss_heap lacking;
    lacking = whole;
    lacking.needs_no_roots = false;
    if (offer("a heap without slots", SS_ERROR_ARGUMENT)) return &lacking;
    lacking = (ss_heap){.needs_no_roots = true};
    return offer("a heap without callbacks", SS_ERROR_ARGUMENT) ? &lacking : pointer(&whole);
}

static ss_output *output(void) {
    static char room[16];
    static ss_output made;
    made = (ss_output){.at = room, .end = offer("no room", SS_ERROR_RANGE) ? room : room + sizeof room};
    return pointer(&made);
}

/* Each of these is the only copy of a lot of inline code. */
static __attribute__((noinline)) ss_status bridge_read(ss_bridge *from, const ss_heap *into, ss_input *port,
                                                       const ss_options *how, ss_value *value) {
    return ss_bridge_read(from, into, NULL, port, how, value);
}

static __attribute__((noinline)) ss_status bridge_write(ss_bridge *to, const ss_heap *from, ss_value value,
                                                        ss_output *port, const ss_options *how) {
    return ss_bridge_write(to, from, NULL, value, port, how);
}

static __attribute__((noinline)) ss_status to_number(ss_bridge *from, const ss_heap *into, const char *text, size_t len,
                                                     uint32_t radix, const ss_options *how, ss_value *value) {
    return ss_bridge_string_to_number(from, into, NULL, text, len, radix, how, value);
}

static __attribute__((noinline)) ss_status to_string(ss_bridge *to, const ss_heap *from, ss_value value, uint32_t radix,
                                                     ss_output *port, const ss_options *how) {
    return ss_bridge_number_to_string(to, from, NULL, value, radix, port, how);
}

static __attribute__((noinline)) ss_status drop(ss_bridge *from, const ss_heap *of, ss_input *port) {
    return ss_bridge_drop(from, of, NULL, port);
}

static int32_t broken(void *port) {
    (void)port;
    return SS_INPUT_FAILED;
}

/* The functions that set up an input or work on one have no way to refuse it, but its port may fail. */
static void failing_ports(void) {
    FILE *unreadable = fopen("file", "w"), *unwritable = fopen("file", "r");
    ss_output to_file = {.put = ss_put_stdio, .port = unwritable};
    ss_input port;
    CHECK(unreadable && unwritable);
    HOLDS((ss_input_from_buffer(&port, NULL, 0), ss_input_next(&port) == SS_INPUT_END));
    HOLDS((ss_input_from_stdio(&port, unreadable), ss_input_peek(&port) == SS_INPUT_FAILED));
    HOLDS((ss_input_from_peeking(&port, NULL, broken, broken, true),
           ss_input_next(&port) == SS_INPUT_FAILED));
    HOLDS(bridge_read(bridge, heap(), &port, NULL, OUT) == SS_ERROR_IO);
    HOLDS(ss_put_stdio(&to_file, TEXT("a")) == SS_ERROR_IO);
    fclose(unreadable);
    fclose(unwritable);
}

static void bridges(void) {
    STATUS(bridge_read(BRIDGE, heap(), input("({a b)"), OPTIONAL, OUT));
    STATUS(bridge_read(bridge, heap(), input("(^a)"), NULL, OUT));
    STATUS(bridge_write(BRIDGE, heap(), number(SS_KIND_FOREIGN, 0, 1000, ANY_ERROR), output(), OPTIONAL));
    STATUS(to_number(BRIDGE, heap(), BYTES, RADIX, OPTIONAL, OUT));
    STATUS(to_string(BRIDGE, heap(), number(SS_KIND_INTEGER, SS_KIND_NIL, 1000, SS_ERROR_WRONG_KIND), RADIX,
                     output(), OPTIONAL));
    STATUS(drop(bridge, offer("no heap", SS_ERROR_ARGUMENT) ? NULL : &(ss_heap){.needs_no_roots = true}, input("")));
    strcat(tried, " ss_bridge_string_to_number( ss_bridge_number_to_string( ss_bridge_drop( ss_bridge_read("
                  " ss_reading_input( ss_reading_datum( ss_reading_until( ss_reading_defer( ss_bridge_write("
                  " ss_printing_text( ss_printing_child( ss_printing_set_readable(");
    failing_ports();
}

/* Everything is tried from inside each kind of callback, where the port and the store that called
 * back are in use, and all other handles work as ever. */
static void try_everything(void) {
    tried[0] = 0;
    stores_and_errors();
    containers();
    atoms();
    arrays();
    reading_and_writing();
    ports();
    settings();
    export_and_import();
    tapes();
    bridges();
}

static ptrdiff_t fill(void *context, char *buffer, size_t len) {
    (void)context;
    CHECK(len >= 3);
    try_everything();
    memcpy(buffer, "(a)", 3);
    return 3;
}

static ptrdiff_t drain(void *context, const char *text, size_t len) {
    CHECK_BYTES(text, len, "(a)");
    if (!under_valgrind()) try_everything();
    *(bool *)context = true;
    return 3;
}

/* A prototype starts at the margin, and a private name ends in an underscore. */
static int count_functions(const char *path) {
    FILE *header = fopen(path, "r");
    char line[400], *name;
    int count = 0;
    CHECK(header);
    while (fgets(line, sizeof line, header)) {
        char *open = strchr(line, '(');
        const bool is_declaration = islower((unsigned char)line[0]) || strncmp(line, "SS_API ", 7) == 0;
        if (!is_declaration || !open || open[-1] == '_') continue;
        for (name = open; name[-1] == '_' || isalnum((unsigned char)name[-1]);) name--;
        if (strncmp(name, "ss_", 3) != 0) continue;
        open[1] = 0;
        if (!strstr(tried, name) && !strstr("ss_store_new( ss_options_new( ss_bridge_new(", name)) {
            fprintf(stderr, "%s) is not tried in %s\n", name, __FILE__);
            exit(1);
        }
        count++;
    }
    fclose(header);
    return count;
}

int main(void) {
    bool has_drained = false;
    ss_node node;

    busy_store = ss_store_new();
    busy_port = ss_open_input_callback(fill, NULL);
    CHECK_OK(ss_read(busy_store, busy_port, NULL, &node));
    ss_port_free(busy_port);
    busy_port = ss_open_output_callback(drain, &has_drained);
    CHECK_OK(ss_write(busy_store, node, busy_port, NULL));
    CHECK(has_drained);
    ss_port_free(busy_port);
    ss_store_free(busy_store);

    CHECK(count_functions(SOURCE_DIR "/include/ssexp.h") >= 100);
    CHECK(count_functions(SOURCE_DIR "/include/ssexp_host.h") >= 2);
    CHECK(count_functions(SOURCE_DIR "/include/ssexp_bridge.h") >= 13);
    return 0;
}
