/* SRFI 38's reader and writer for Guile 3.0, on Guile's own ports and objects. ssexp.scm loads it,
 * and has the procedures that it calls back. Guile's errors are longjmps, which a bridge allows. */
#include <libguile.h>
#include <libguile/bdw-gc.h>

#include "ssexp_bridge.h"

/* The module (ssexp), and a call of one of its procedures by name. */
static SCM module;
#define CALL_SCHEME(name, ...) \
    scm_call(scm_variable_ref(scm_c_module_lookup(module, name)), __VA_ARGS__, SCM_UNDEFINED)

static char *contents_of(SCM bytevector) { return (char *)SCM_BYTEVECTOR_CONTENTS(bytevector); }

static SCM new_bytevector(const void *bytes, size_t len) {
    SCM made = scm_c_make_bytevector(len);
    if (len > 0) memcpy(contents_of(made), bytes, len);
    return made;
}

/* ---- Threads and calls ------------------------------------------------------------------------- */

/* Each thread has one. The collector scans it and its slots, and so keeps the bridge's symbols. */
struct thread {
    ss_bridge *bridge;
    ss_value *slots;
    size_t slot_count;
    void *free_pairs; /* See `cons`. */
};

/* It holds a pointer to the thread's `struct thread`, or #f before the thread's first call. */
static SCM thread_fluid;

/* One read or write: the `context` of the callbacks. It is on the C stack, which the collector scans. */
struct call {
    struct thread *thread;
    SCM port;
    bool is_utf8;
    SCM bytes; /* Keeps the bytevector alive that an input or an item points into. */
};

static ss_status reserve(void *context, size_t count) {
    const struct call *call = context;
    struct thread *thread = call->thread;
    if (count <= thread->slot_count) return SS_OK;
    thread->slots = scm_gc_realloc(thread->slots, 0, count * sizeof *thread->slots, "slots");
    thread->slot_count = count;
    return SS_OK;
}

static void save(void *context, size_t slot, ss_value value) {
    const struct call *call = context;
    call->thread->slots[slot] = value;
}

static ss_value load(void *context, size_t slot) {
    const struct call *call = context;
    return call->thread->slots[slot];
}

static void free_thread(void *pointer) {
    const struct thread *thread = pointer;
    ss_bridge_free(thread->bridge);
}

static struct thread *new_thread(void) {
    struct thread *thread = scm_gc_malloc(sizeof *thread, "ssexp");
    thread->slots = scm_gc_malloc(SS_HOST_SLOTS * sizeof *thread->slots, "slots");
    thread->slot_count = SS_HOST_SLOTS;
    thread->bridge = ss_bridge_new();
    if (!thread->bridge) scm_report_out_of_memory();
    return thread;
}

/* Opens a dynwind that no continuation may come back into, since the bridge will have moved on. */
static ss_bridge *begin_call(struct call *call) {
    if (scm_is_false(scm_fluid_ref(thread_fluid)))
        scm_fluid_set_x(thread_fluid, scm_from_pointer(new_thread(), free_thread));
    call->thread = scm_to_pointer(scm_fluid_ref(thread_fluid));
    scm_dynwind_begin(0);
    return call->thread->bridge;
}

/* Closes it. Gives #f, or after a failure the list (problem line column). */
static SCM end_call(const struct call *call, ss_status status) {
    scm_dynwind_end();
    if (status >= 0) return SCM_BOOL_F;
    const ss_diagnostic *error = ss_bridge_error(call->thread->bridge);
    return scm_list_3(scm_from_utf8_string(ss_diagnostic_problem(error)),
                      scm_from_uint64(ss_diagnostic_line(error)),
                      scm_from_uint64(ss_diagnostic_column(error)));
}

/* ---- Making objects ---------------------------------------------------------------------------- */

static SCM make_symbol(const ss_item *item) { return scm_from_utf8_symboln(item->bytes, item->len); }

static SCM make_string(const ss_item *item) {
    if (item->ascii) return scm_from_latin1_stringn(item->bytes, item->len);
    return scm_from_utf8_stringn(item->bytes, item->len);
}

static SCM make_bignum(const ss_item *item) {
    SCM limbs = new_bytevector(item->limbs, item->count * sizeof *item->limbs);
    return CALL_SCHEME("unpack-integer", scm_from_bool(item->negative), limbs);
}

static SCM make_array(const ss_item *item) {
    SCM elements = new_bytevector(item->bytes, item->len);
    SCM dimensions = new_bytevector(item->dimensions, item->rank * sizeof *item->dimensions);
    return CALL_SCHEME("unpack-array", scm_from_int(item->element), elements, dimensions);
}

static inline ss_status make(void *context SCM_UNUSED, const ss_item *item, ss_value *out) {
    SCM made;
    switch (item->kind) {
    case SS_KIND_NIL: made = SCM_EOL; break;
    case SS_KIND_CONSTANT: made = SCM_ELISP_NIL; break; /* The dialect has no other. */
    case SS_KIND_BOOLEAN: made = scm_from_bool(item->integer); break;
    case SS_KIND_CHAR: made = SCM_MAKE_CHAR(item->integer); break;
    case SS_KIND_INTEGER: made = scm_from_int64(item->integer); break;
    case SS_HOST_BIGNUM: made = make_bignum(item); break;
    case SS_KIND_FLONUM: made = scm_from_double(item->flonum); break;
    case SS_KIND_RATIO: made = scm_divide(SCM_PACK(item->parts[0]), SCM_PACK(item->parts[1])); break;
    case SS_KIND_COMPLEX:
        made = scm_make_rectangular(SCM_PACK(item->parts[0]), SCM_PACK(item->parts[1]));
        break;
    case SS_KIND_SYMBOL: made = make_symbol(item); break;
    case SS_KIND_KEYWORD: made = scm_symbol_to_keyword(make_symbol(item)); break;
    case SS_KIND_STRING: made = make_string(item); break;
    case SS_KIND_VECTOR: made = scm_c_make_vector(item->count, SCM_BOOL_F); break;
    case SS_KIND_BYTEVECTOR: made = new_bytevector(item->bytes, item->len); break;
    case SS_KIND_ARRAY: made = make_array(item); break;
    default: return SS_ERROR_WRONG_KIND;
    }
    *out = SCM_UNPACK(made);
    return SS_OK;
}

/* Takes pairs from the collector a block at a time, as compiled Scheme does. */
static inline ss_status cons(void *context, ss_value car, ss_value cdr, ss_value *out) {
    const struct call *call = context;
    struct thread *thread = call->thread;
    if (!thread->free_pairs) {
        thread->free_pairs = GC_malloc_many(2 * sizeof(SCM));
        if (!thread->free_pairs) return SS_ERROR_NO_MEMORY;
    }
    SCM *pair = thread->free_pairs;
    thread->free_pairs = GC_NEXT(pair);
    pair[0] = SCM_PACK(car);
    pair[1] = SCM_PACK(cdr);
    *out = (uintptr_t)pair;
    return SS_OK;
}

static ss_status set_child(void *context SCM_UNUSED, int32_t kind, ss_value parent, size_t index,
                           ss_value child) {
    SCM container = SCM_PACK(parent);
    if (kind == SS_KIND_ARRAY) container = scm_shared_array_root(container);
    if (kind == SS_KIND_PAIR) SCM_SET_CELL_OBJECT(container, index, SCM_PACK(child));
    else SCM_SIMPLE_VECTOR_SET(container, index, SCM_PACK(child));
    return SS_OK;
}

/* Guile counts lines and columns from 0, and ssexp from 1. */
static ss_status locate(void *context, const ss_span *span, ss_value *value) {
    const struct call *call = context;
    SCM object = SCM_PACK(*value);
    if (scm_is_false(scm_supports_source_properties_p(object))) return SS_OK;
    SCM properties = scm_list_3(scm_cons(scm_sym_filename, scm_port_filename(call->port)),
                                scm_cons(scm_sym_line, scm_from_uint64(span->start.line - 1)),
                                scm_cons(scm_sym_column, scm_from_uint64(span->start.column - 1)));
    scm_set_source_properties_x(object, properties);
    return SS_OK;
}

/* ---- Describing objects ------------------------------------------------------------------------ */

static bool is_ascii(SCM string) { return scm_c_string_utf8_length(string) == scm_c_string_length(string); }

/* To Guile, an SRFI 4 vector is a bytevector too. */
static bool is_plain_bytevector(SCM object) {
    return scm_is_bytevector(object) && SCM_BYTEVECTOR_ELEMENT_TYPE(object) == SCM_ARRAY_ELEMENT_TYPE_VU8;
}

/* Guile prints what is foreign. That includes arrays and the rarer numbers; and text beyond ASCII
 * if the port is not UTF-8, since only Guile knows which characters then need an escape. */
static inline int32_t kind(void *context, ss_value value) {
    const struct call *call = context;
    SCM object = SCM_PACK(value);
    if (scm_is_pair(object)) return SS_KIND_PAIR;
    if (scm_is_eq(object, SCM_EOL)) return SS_KIND_NIL;
    if (scm_is_symbol(object) && SCM_SYMBOL_INTERNED_P(object)) return SS_KIND_SYMBOL;
    if (SCM_I_INUMP(object)) return SS_KIND_INTEGER;
    if (SCM_REALP(object)) return SS_KIND_FLONUM;
    if (scm_is_string(object) && (call->is_utf8 || is_ascii(object))) return SS_KIND_STRING;
    if (SCM_CHARP(object) && (call->is_utf8 || SCM_CHAR(object) < 128)) return SS_KIND_CHAR;
    if (scm_is_eq(object, SCM_BOOL_T) || scm_is_eq(object, SCM_BOOL_F)) return SS_KIND_BOOLEAN;
    if (scm_is_vector(object)) return SS_KIND_VECTOR;
    if (is_plain_bytevector(object)) return SS_KIND_BYTEVECTOR;
    if (scm_is_keyword(object)) return SS_KIND_KEYWORD;
    return SS_KIND_FOREIGN;
}

static inline void describe_bytes(SCM bytevector, ss_item *item) {
    item->bytes = contents_of(bytevector);
    item->len = SCM_BYTEVECTOR_LENGTH(bytevector);
}

/* A narrow string of ASCII is UTF-8 as it stands. Any other is converted. */
static inline void describe_text(struct call *call, SCM string, ss_item *item) {
    if (scm_to_int(scm_string_bytes_per_char(string)) == 1 && is_ascii(string)) {
        item->bytes = scm_i_string_chars(string);
        item->len = scm_c_string_length(string);
    } else {
        call->bytes = scm_string_to_utf8(string);
        describe_bytes(call->bytes, item);
    }
}

static inline ss_status describe(void *context, ss_value value, ss_item *item) {
    SCM object = SCM_PACK(value);
    switch (item->kind) {
    case SS_KIND_BOOLEAN: item->integer = scm_is_true(object); break;
    case SS_KIND_CHAR: item->integer = SCM_CHAR(object); break;
    case SS_KIND_INTEGER: item->integer = SCM_I_INUM(object); break;
    case SS_KIND_FLONUM: item->flonum = SCM_REAL_VALUE(object); break;
    case SS_KIND_VECTOR: item->count = SCM_SIMPLE_VECTOR_LENGTH(object); break;
    case SS_KIND_BYTEVECTOR: describe_bytes(object, item); break;
    case SS_KIND_STRING: describe_text(context, object, item); break;
    case SS_KIND_SYMBOL: describe_text(context, scm_symbol_to_string(object), item); break;
    case SS_KIND_KEYWORD:
        describe_text(context, scm_symbol_to_string(scm_keyword_to_symbol(object)), item);
        break;
    }
    return SS_OK;
}

static ss_status child(void *context SCM_UNUSED, int32_t kind, ss_value parent, size_t index,
                       ss_value *out) {
    SCM container = SCM_PACK(parent);
    if (kind == SS_KIND_PAIR) *out = SCM_UNPACK(SCM_CELL_OBJECT(container, index));
    else *out = SCM_UNPACK(SCM_SIMPLE_VECTOR_REF(container, index));
    return SS_OK;
}

static ss_status print_text(ss_printing *printing, SCM utf8) {
    return ss_printing_text(printing, contents_of(utf8), SCM_BYTEVECTOR_LENGTH(utf8));
}

/* The parts are the list (text child text ... text). */
static ss_status print(void *context, ss_value value, ss_printing *printing) {
    const struct call *call = context;
    SCM parts = CALL_SCHEME("foreign-parts", SCM_PACK(value), call->port);
    ss_status status = print_text(printing, scm_car(parts));
    for (parts = scm_cdr(parts); status == SS_OK && !scm_is_null(parts); parts = scm_cddr(parts)) {
        status = ss_printing_child(printing, SCM_UNPACK(scm_car(parts)));
        if (status == SS_OK) status = print_text(printing, scm_cadr(parts));
    }
    return status;
}

static uint64_t identity(void *context SCM_UNUSED, ss_value value) {
    SCM object = SCM_PACK(value);
    return SCM_IMP(object) || SCM_NUMP(object) ? SS_NO_IDENTITY : value;
}

static const ss_heap heap = {
    .make = make, .cons = cons, .set_child = set_child, .locate = locate,
    .kind = kind, .describe = describe, .child = child, .print = print, .identity = identity,
    .reserve = reserve, .save = save, .load = load,
};

/* ---- Reading ----------------------------------------------------------------------------------- */

/* Gives a bytevector of UTF-8, or the end-of-file object. A UTF-8 port gives some of its bytes as they
 * are, and any other port one character. */
static SCM take_text(const struct call *call) {
    if (call->is_utf8) return CALL_SCHEME("take-bytes", call->port, call->bytes);
    SCM character = scm_read_char(call->port);
    return SCM_EOF_OBJECT_P(character) ? character : scm_string_to_utf8(scm_c_make_string(1, character));
}

static ss_status fill(ss_input *in) {
    struct call *call = in->port;
    SCM text = take_text(call);
    if (SCM_EOF_OBJECT_P(text)) return SS_EOF;
    call->bytes = text;
    in->at = contents_of(text);
    in->end = in->at + SCM_BYTEVECTOR_LENGTH(text);
    return SS_OK;
}

static ss_cursor cursor_of(SCM port, SCM positions, SCM fold_case, SCM r6rs) {
    const uint64_t line = scm_to_uint64(scm_port_line(port));
    const uint64_t column = scm_to_uint64(scm_port_column(port));
    return (ss_cursor){
        .offset = line + column, /* Guile keeps no offset, and all that matters is whether it is 0. */
        .line = line + 1,
        .column = column + 1,
        .fold_case = scm_is_true(fold_case),
        .r6rs = scm_is_true(r6rs),
        .positions = scm_is_true(positions) ? SS_POSITIONS_SPANS : SS_POSITIONS_NONE,
        .tab_width = 8,
    };
}

/* Gives several values, with which read-with-shared-structure brings the port up to date. */
static SCM read_datum(SCM port, SCM is_utf8, SCM options, SCM positions, SCM fold_case, SCM r6rs,
                      SCM ticket) {
    struct call call = {.port = port, .is_utf8 = scm_is_true(is_utf8), .bytes = SCM_BOOL_F};
    ss_input in;
    ss_input_from_buffer(&in, NULL, 0);
    in.fill = fill;
    in.port = &call;
    in.cursor = cursor_of(port, positions, fold_case, r6rs);
    in.ticket = scm_to_uint64(ticket);
    in.recovers = true;

    ss_value datum;
    ss_bridge *bridge = begin_call(&call);
    const ss_status status = ss_bridge_read(bridge, &heap, &call, &in, scm_to_pointer(options), &datum);
    SCM failure = end_call(&call, status);

    SCM results[] = {
        status == SS_OK ? SCM_PACK(datum) : SCM_EOF_VAL,
        failure,
        new_bytevector(in.ahead, in.ahead_len),
        new_bytevector(in.at, in.end - in.at),
        scm_from_uint64(in.cursor.line - 1),
        scm_from_uint64(in.cursor.column - 1),
        scm_from_bool(in.cursor.fold_case > 0),
        scm_from_bool(in.cursor.r6rs),
        scm_from_uint64(in.ticket),
    };
    scm_remember_upto_here_1(call.bytes);
    return scm_c_values(results, sizeof results / sizeof *results);
}

/* ---- Writing ----------------------------------------------------------------------------------- */

/* Whether each character of the text moves a port on by just one column. A NUL follows the text. */
static bool is_plain_line(const char *text, size_t len) { return strcspn(text, "\a\b\t\n\r") == len; }

static size_t count_characters(const char *utf8, size_t len) {
    size_t count = 0;
    for (size_t index = 0; index < len; index++) {
        const bool continues_character = (utf8[index] & 0xc0) == 0x80;
        count += !continues_character;
    }
    return count;
}

/* A plain line of UTF-8 goes out as it is. Guile encodes other text, and counts its lines and tabs. */
static ss_status put(ss_output *out, const char *text, size_t len) {
    const struct call *call = out->port;
    if (call->is_utf8 && is_plain_line(text, len)) {
        const size_t column = scm_to_size_t(scm_port_column(call->port)) + count_characters(text, len);
        scm_c_write(call->port, text, len);
        scm_set_port_column_x(call->port, scm_from_size_t(column));
    } else {
        scm_display(scm_from_utf8_stringn(text, len), call->port);
    }
    return SS_OK;
}

/* Gives what end_call does. */
static SCM write_datum(SCM datum, SCM port, SCM is_utf8, SCM options) {
    struct call call = {.port = port, .is_utf8 = scm_is_true(is_utf8), .bytes = SCM_BOOL_F};
    ss_output out = {.put = put, .port = &call};
    ss_bridge *bridge = begin_call(&call);
    const ss_status status =
        ss_bridge_write(bridge, &heap, &call, SCM_UNPACK(datum), &out, scm_to_pointer(options));
    scm_remember_upto_here_1(options);
    return end_call(&call, status);
}

/* A record's printer gets its port wrapped with a print state. */
static SCM without_print_state(SCM port) { return SCM_COERCE_OUTPORT(port); }

/* ---- Setting up -------------------------------------------------------------------------------- */

static void free_options(void *options) { ss_options_free(options); }

/* A `width` of 0 writes one line. Like Guile's own `read` and `write`, these take a value of any size. */
static SCM make_options(SCM width) {
    ss_options *options = ss_options_new();
    if (!options) scm_report_out_of_memory();
    SCM owner = scm_from_pointer(options, free_options);
    ss_options_set_dialect(options, "guile");
    ss_options_set_switch(options, SS_SWITCH_SRFI4_VECTORS, false); /* Then #u8(1) is a typed array. */
    ss_options_set_pretty_width(options, scm_to_size_t(width));
    ss_options_lift_limits(options);
    return owner;
}

void init_ssexp(void) {
    module = scm_current_module();
    thread_fluid = scm_make_thread_local_fluid(SCM_BOOL_F);
    scm_c_define_gsubr("%read", 7, 0, 0, read_datum);
    scm_c_define_gsubr("%write", 4, 0, 0, write_datum);
    scm_c_define_gsubr("%make-options", 1, 0, 0, make_options);
    scm_c_define_gsubr("%without-print-state", 1, 0, 0, without_print_state);
}
