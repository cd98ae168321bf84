/* SRFI 38's reader and writer for Guile 3.0, on Guile's own ports and objects. ssexp.scm loads it,
 * and has the procedures that it calls back. Guile's errors are longjmps, which a bridge allows. */
#include <libguile.h>
#include <libguile/bdw-gc.h>
#include "ssexp_bridge.h"

#define CONTENTS(bytevector) ((char *)SCM_BYTEVECTOR_CONTENTS(bytevector))
#define CALL_SCHEME(name, ...) \
    scm_call(scm_variable_ref(scm_c_module_lookup(module, name)), __VA_ARGS__, SCM_UNDEFINED)

static SCM module, thread_fluid;

/* Each thread has one. The collector scans it and its slots, and so keeps the bridge's symbols. */
struct thread { ss_bridge *bridge; ss_value *slots; size_t slot_count; void *free_pairs; };

/* The callbacks' context. `bytes` keeps the bytevector alive that an input or an item points into. */
struct call { struct thread *thread; SCM port, bytes; bool is_utf8; };

static void save(void *call, size_t slot, ss_value x) { ((struct call *)call)->thread->slots[slot] = x; }
static ss_value load(void *call, size_t slot) { return ((struct call *)call)->thread->slots[slot]; }

static ss_status reserve(void *call, size_t count) {
    struct thread *thread = ((struct call *)call)->thread;
    if (count <= thread->slot_count) return SS_OK;
    thread->slots = scm_gc_realloc(thread->slots, 0, count * sizeof *thread->slots, "slots");
    thread->slot_count = count;
    return SS_OK;
}

static void free_thread(void *thread) { ss_bridge_free(((struct thread *)thread)->bridge); }
static void free_options(void *options) { ss_options_free(options); }
static SCM without_print_state(SCM port) { return SCM_COERCE_OUTPORT(port); }

/* Opens a dynwind that no continuation may come back into, since the bridge will have moved on. */
static ss_bridge *begin_call(struct call *call) {
    if (scm_is_false(scm_fluid_ref(thread_fluid))) {
        call->thread = scm_gc_malloc(sizeof *call->thread, "ssexp");
        reserve(call, SS_HOST_SLOTS);
        if (!(call->thread->bridge = ss_bridge_new())) scm_report_out_of_memory();
        scm_fluid_set_x(thread_fluid, scm_from_pointer(call->thread, free_thread));
    }
    call->thread = scm_to_pointer(scm_fluid_ref(thread_fluid));
    scm_dynwind_begin(0);
    return call->thread->bridge;
}

/* Closes it. Gives #f, or after a failure the list (problem line column). */
static SCM end_call(const struct call *call, ss_status status) {
    const ss_diagnostic *error = ss_bridge_error(call->thread->bridge);
    scm_dynwind_end();
    if (status >= 0) return SCM_BOOL_F;
    return scm_list_3(scm_from_utf8_string(ss_diagnostic_problem(error)),
        scm_from_uint64(ss_diagnostic_line(error)), scm_from_uint64(ss_diagnostic_column(error)));
}

static SCM bytevector(const void *bytes, size_t len) {
    SCM made = scm_c_make_bytevector(len);
    if (len > 0) memcpy(CONTENTS(made), bytes, len);
    return made;
}

static inline ss_status make(void *call SCM_UNUSED, const ss_item *item, ss_value *out) {
    SCM made, first = SCM_PACK(item->parts[0]), second = SCM_PACK(item->parts[1]);
    switch (item->kind) {
    case SS_KIND_NIL: made = SCM_EOL; break;
    case SS_KIND_CONSTANT: made = SCM_ELISP_NIL; break; /* The dialect has no other. */
    case SS_KIND_BOOLEAN: made = scm_from_bool(item->integer); break;
    case SS_KIND_CHAR: made = SCM_MAKE_CHAR(item->integer); break;
    case SS_KIND_INTEGER: made = scm_from_int64(item->integer); break;
    case SS_KIND_FLONUM: made = scm_from_double(item->flonum); break;
    case SS_KIND_RATIO: made = scm_divide(first, second); break;
    case SS_KIND_COMPLEX: made = scm_make_rectangular(first, second); break;
    case SS_KIND_VECTOR: made = scm_c_make_vector(item->count, SCM_BOOL_F); break;
    case SS_KIND_BYTEVECTOR: made = bytevector(item->bytes, item->len); break;
    case SS_KIND_SYMBOL: made = scm_from_utf8_symboln(item->bytes, item->len); break;
    case SS_KIND_KEYWORD: made = scm_symbol_to_keyword(scm_from_utf8_symboln(item->bytes, item->len)); break;
    case SS_KIND_STRING:
        made = (item->ascii ? scm_from_latin1_stringn : scm_from_utf8_stringn)(item->bytes, item->len);
        break;
    case SS_HOST_BIGNUM:
        made = CALL_SCHEME("unpack-integer", scm_from_bool(item->negative),
                           bytevector(item->limbs, item->count * sizeof *item->limbs));
        break;
    case SS_KIND_ARRAY:
        made = CALL_SCHEME("unpack-array", scm_from_int(item->element), bytevector(item->bytes, item->len),
                           bytevector(item->dimensions, item->rank * sizeof *item->dimensions));
        break;
    default: return SS_ERROR_WRONG_KIND;
    }
    *out = SCM_UNPACK(made);
    return SS_OK;
}

/* Takes pairs from the collector a block at a time, as compiled Scheme does. */
static inline ss_status cons(void *call, ss_value car, ss_value cdr, ss_value *out) {
    void **free_pairs = &((struct call *)call)->thread->free_pairs;
    if (!*free_pairs && !(*free_pairs = GC_malloc_many(2 * sizeof(SCM)))) return SS_ERROR_NO_MEMORY;
    SCM *pair = *free_pairs;
    *free_pairs = GC_NEXT(pair);
    pair[0] = SCM_PACK(car), pair[1] = SCM_PACK(cdr);
    *out = (uintptr_t)pair;
    return SS_OK;
}

static ss_status set_child(void *call SCM_UNUSED, int32_t kind, ss_value parent, size_t i, ss_value child) {
    SCM x = kind == SS_KIND_ARRAY ? scm_shared_array_root(SCM_PACK(parent)) : SCM_PACK(parent);
    if (kind == SS_KIND_PAIR) SCM_SET_CELL_OBJECT(x, i, SCM_PACK(child));
    else SCM_SIMPLE_VECTOR_SET(x, i, SCM_PACK(child));
    return SS_OK;
}

static ss_status locate(void *call, const ss_span *span, ss_value *value) {
    if (scm_is_true(scm_supports_source_properties_p(SCM_PACK(*value))))
        scm_set_source_properties_x(SCM_PACK(*value),
            scm_list_3(scm_cons(scm_sym_filename, scm_port_filename(((struct call *)call)->port)),
                       scm_cons(scm_sym_line, scm_from_uint64(span->start.line - 1)),
                       scm_cons(scm_sym_column, scm_from_uint64(span->start.column - 1))));
    return SS_OK;
}

static bool is_ascii(SCM string) { return scm_c_string_utf8_length(string) == scm_c_string_length(string); }

/* Guile prints what is foreign. That includes arrays and the rarer numbers; and text beyond ASCII
 * if the port is not UTF-8, since only Guile knows which characters then need an escape. */
static inline int32_t kind(void *call, ss_value value) {
    SCM x = SCM_PACK(value);
    bool is_utf8 = ((struct call *)call)->is_utf8;
    if (scm_is_pair(x)) return SS_KIND_PAIR;
    if (scm_is_eq(x, SCM_EOL)) return SS_KIND_NIL;
    if (scm_is_symbol(x) && SCM_SYMBOL_INTERNED_P(x)) return SS_KIND_SYMBOL;
    if (SCM_I_INUMP(x)) return SS_KIND_INTEGER;
    if (SCM_REALP(x)) return SS_KIND_FLONUM;
    if (scm_is_string(x) && (is_utf8 || is_ascii(x))) return SS_KIND_STRING;
    if (SCM_CHARP(x) && (is_utf8 || SCM_CHAR(x) < 128)) return SS_KIND_CHAR;
    if (scm_is_eq(x, SCM_BOOL_T) || scm_is_eq(x, SCM_BOOL_F)) return SS_KIND_BOOLEAN;
    if (scm_is_vector(x)) return SS_KIND_VECTOR;
    if (scm_is_bytevector(x) && SCM_BYTEVECTOR_ELEMENT_TYPE(x) == SCM_ARRAY_ELEMENT_TYPE_VU8)
        return SS_KIND_BYTEVECTOR;
    return scm_is_keyword(x) ? SS_KIND_KEYWORD : SS_KIND_FOREIGN;
}

static inline ss_status describe(void *call, ss_value value, ss_item *item) {
    SCM x = SCM_PACK(value);
    switch (item->kind) {
    case SS_KIND_BOOLEAN: item->integer = scm_is_true(x); return SS_OK;
    case SS_KIND_CHAR: item->integer = SCM_CHAR(x); return SS_OK;
    case SS_KIND_INTEGER: item->integer = SCM_I_INUM(x); return SS_OK;
    case SS_KIND_FLONUM: item->flonum = SCM_REAL_VALUE(x); return SS_OK;
    case SS_KIND_VECTOR: item->count = SCM_SIMPLE_VECTOR_LENGTH(x); return SS_OK;
    case SS_KIND_KEYWORD: x = scm_keyword_to_symbol(x); /* fall through */
    case SS_KIND_SYMBOL: x = scm_symbol_to_string(x);   /* fall through */
    case SS_KIND_STRING:
        if (scm_to_int(scm_string_bytes_per_char(x)) == 1 && is_ascii(x)) {
            item->bytes = scm_i_string_chars(x), item->len = scm_c_string_length(x);
            return SS_OK;
        }
        ((struct call *)call)->bytes = x = scm_string_to_utf8(x);
    }
    item->bytes = CONTENTS(x), item->len = SCM_BYTEVECTOR_LENGTH(x);
    return SS_OK;
}

static ss_status child(void *call SCM_UNUSED, int32_t kind, ss_value parent, size_t i, ss_value *out) {
    SCM x = SCM_PACK(parent);
    *out = SCM_UNPACK(kind == SS_KIND_PAIR ? SCM_CELL_OBJECT(x, i) : SCM_SIMPLE_VECTOR_REF(x, i));
    return SS_OK;
}

static ss_status print(void *call, ss_value value, ss_printing *printing) {
    SCM parts = CALL_SCHEME("foreign-parts", SCM_PACK(value), ((struct call *)call)->port);
    for (;; parts = scm_cddr(parts)) {
        SCM text = scm_car(parts);
        ss_status status = ss_printing_text(printing, CONTENTS(text), SCM_BYTEVECTOR_LENGTH(text));
        if (status != SS_OK || scm_is_null(scm_cdr(parts))) return status;
        ss_printing_child(printing, SCM_UNPACK(scm_cadr(parts))); /* The next text fails if this does. */
    }
}

static uint64_t identity(void *call SCM_UNUSED, ss_value value) {
    return SCM_IMP(SCM_PACK(value)) || SCM_NUMP(SCM_PACK(value)) ? SS_NO_IDENTITY : value;
}

static const ss_heap heap = {
    .make = make, .cons = cons, .set_child = set_child, .locate = locate, .kind = kind, .describe = describe,
    .child = child, .print = print, .identity = identity, .reserve = reserve, .save = save, .load = load};

/* Takes some bytes from a UTF-8 port, or one character of any other port. */
static ss_status fill(ss_input *in) {
    struct call *call = in->port;
    SCM got = call->is_utf8 ? CALL_SCHEME("take-bytes", call->port, call->bytes) : scm_read_char(call->port);
    if (SCM_EOF_OBJECT_P(got)) return SS_EOF;
    call->bytes = got = SCM_CHARP(got) ? scm_string_to_utf8(scm_c_make_string(1, got)) : got;
    in->at = CONTENTS(got), in->end = in->at + SCM_BYTEVECTOR_LENGTH(got);
    return SS_OK;
}

/* Guile counts lines and columns from 0, and ssexp from 1. ssexp.scm names the values that it gives. */
static SCM read_datum(SCM port, SCM is_utf8, SCM options, SCM positions, SCM fold_case, SCM r6rs) {
    struct call call = {.port = port, .bytes = SCM_BOOL_F, .is_utf8 = scm_is_true(is_utf8)};
    uint64_t line = scm_to_uint64(scm_port_line(port)), column = scm_to_uint64(scm_port_column(port));
    ss_value value;
    ss_input in;
    ss_input_from_buffer(&in, NULL, 0);
    in.fill = fill, in.port = &call;
    in.cursor = (ss_cursor){.offset = line + column, .line = line + 1, .column = column + 1, .tab_width = 8,
                            .fold_case = scm_is_true(fold_case), .r6rs = scm_is_true(r6rs),
                            .positions = scm_is_true(positions) ? SS_POSITIONS_SPANS : SS_POSITIONS_NONE};
    ss_status status = ss_bridge_read(begin_call(&call), &heap, &call, &in, scm_to_pointer(options), &value);
    return scm_values(scm_list_n(status == SS_OK ? SCM_PACK(value) : SCM_EOF_VAL, end_call(&call, status),
        bytevector(in.ahead, in.ahead_len), bytevector(in.at, in.end - in.at),
        scm_from_uint64(in.cursor.line - 1), scm_from_uint64(in.cursor.column - 1),
        scm_from_bool(in.cursor.fold_case > 0), scm_from_bool(in.cursor.r6rs), SCM_UNDEFINED));
}

/* A single line of UTF-8 goes out as it is. Guile encodes other text, and counts its lines and tabs. */
static ss_status put(ss_output *out, const char *text, size_t len) {
    const struct call *call = out->port;
    if (call->is_utf8 && strcspn(text, "\a\b\t\n\r") == len) {
        size_t column = scm_to_size_t(scm_port_column(call->port));
        for (size_t i = 0; i < len; i++) column += (text[i] & 0xc0) != 0x80;
        scm_c_write(call->port, text, len);
        scm_set_port_column_x(call->port, scm_from_size_t(column));
    } else scm_display(scm_from_utf8_stringn(text, len), call->port);
    return SS_OK;
}

static SCM write_datum(SCM datum, SCM port, SCM is_utf8, SCM options) {
    struct call call = {.port = port, .is_utf8 = scm_is_true(is_utf8)};
    ss_output out = {.put = put, .port = &call};
    return end_call(&call,
        ss_bridge_write(begin_call(&call), &heap, &call, SCM_UNPACK(datum), &out, scm_to_pointer(options)));
}

static SCM make_options(SCM width) {
    ss_options *options = ss_options_new();
    if (ss_options_set_dialect(options, "guile") != SS_OK) scm_report_out_of_memory();
    ss_options_set_switch(options, SS_SWITCH_SRFI4_VECTORS, false); /* Then #u8(1) is a typed array. */
    ss_options_set_pretty_width(options, scm_to_size_t(width));
    return scm_from_pointer(options, free_options);
}

void init_ssexp(void) {
    module = scm_current_module();
    thread_fluid = scm_make_thread_local_fluid(SCM_BOOL_F);
    scm_c_define_gsubr("%read", 6, 0, 0, read_datum);
    scm_c_define_gsubr("%write", 4, 0, 0, write_datum);
    scm_c_define_gsubr("%make-options", 1, 0, 0, make_options);
    scm_c_define_gsubr("%without-print-state", 1, 0, 0, without_print_state);
}
