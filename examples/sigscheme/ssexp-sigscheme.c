/* read, write and write/ss in UTF-8, for SigScheme 0.9.1. main.c says how to build it. */
#define _POSIX_C_SOURCE 200809L
#include <string.h>
#include <sigscheme/sigscheme.h>
#include "ssexp_bridge.h"
#pragma GCC diagnostic ignored "-Wunused-parameter" /* There is one heap, so `context` goes unused. */

static ss_bridge *bridge;
static ss_options *options;
static ScmObj slots; /* A vector, and a root for the collector. */

static ScmObj new_vector(size_t count) { return scm_p_make_vector(SCM_MAKE_INT(count), SCM_NULL); }

/* Strings and names end at a NUL. Strings and vectors are immutable, as from SigScheme's reader. */
static ss_status make(void *context, const ss_item *item, ss_value *out) {
    if (item->len > 0 && memchr(item->bytes, 0, item->len)) return SS_ERROR_RANGE;
    if (item->integer < SCM_INT_MIN || item->integer > SCM_INT_MAX) return SS_ERROR_RANGE;
    switch (item->kind) {
    case SS_KIND_NIL: *out = SCM_NULL; break;
    case SS_KIND_BOOLEAN: *out = SCM_MAKE_BOOL(item->integer); break;
    case SS_KIND_CHAR: *out = SCM_MAKE_CHAR(item->integer); break;
    case SS_KIND_INTEGER: *out = SCM_MAKE_INT(item->integer); break;
    case SS_KIND_SYMBOL: *out = scm_intern(item->bytes); break;
    case SS_KIND_STRING: *out = SCM_CONST_STRING(item->bytes); break;
    case SS_KIND_VECTOR: *out = new_vector(item->count); SCM_VECTOR_SET_IMMUTABLE(*out); break;
    default: return SS_ERROR_WRONG_KIND;
    }
    return SS_OK;
}
static ss_status cons(void *context, ss_value car, ss_value cdr, ss_value *out) {
    *out = SCM_CONS(car, cdr);
    return SS_OK;
}
static ss_status set_child(void *context, int32_t kind, ss_value parent, size_t index, ss_value child) {
    if (kind == SS_KIND_VECTOR) SCM_VECTOR_VEC(parent)[index] = child;
    else if (index == 0) SCM_CONS_SET_CAR(parent, child);
    else SCM_CONS_SET_CDR(parent, child);
    return SS_OK;
}

static int32_t kind(void *context, ss_value value) {
    if (SCM_CONSP(value)) return SCM_TRUEP(scm_p_error_objectp(value)) ? SS_KIND_FOREIGN : SS_KIND_PAIR;
    if (SCM_NULLP(value)) return SS_KIND_NIL;
    if (SCM_SYMBOLP(value)) return SS_KIND_SYMBOL;
    if (SCM_INTP(value)) return SS_KIND_INTEGER;
    if (SCM_STRINGP(value)) return SS_KIND_STRING;
    if (SCM_CHARP(value)) return SS_KIND_CHAR;
    if (SCM_VECTORP(value)) return SS_KIND_VECTOR;
    return value == SCM_TRUE || value == SCM_FALSE ? SS_KIND_BOOLEAN : SS_KIND_FOREIGN;
}
static ss_status describe(void *context, ss_value value, ss_item *item) {
    switch (item->kind) {
    case SS_KIND_BOOLEAN: item->integer = SCM_TRUEP(value); break;
    case SS_KIND_CHAR: item->integer = SCM_CHAR_VALUE(value); break;
    case SS_KIND_INTEGER: item->integer = SCM_INT_VALUE(value); break;
    case SS_KIND_SYMBOL: item->len = strlen(item->bytes = SCM_SYMBOL_NAME(value)); break;
    case SS_KIND_STRING: item->len = strlen(item->bytes = SCM_STRING_STR(value)); break;
    case SS_KIND_VECTOR: item->count = SCM_VECTOR_LEN(value); break;
    }
    return SS_OK;
}
static ss_status child(void *context, int32_t kind, ss_value parent, size_t index, ss_value *out) {
    if (kind == SS_KIND_VECTOR) *out = SCM_VECTOR_VEC(parent)[index];
    else *out = index == 0 ? SCM_CAR(parent) : SCM_CDR(parent);
    return SS_OK;
}
static ss_status print(void *context, ss_value value, ss_printing *printing) {
    const char *text = SCM_STRING_STR(scm_format(SCM_FALSE, SCM_FMT_SRFI48, "~w", value));
    return ss_printing_text(printing, text, strlen(text));
}
static uint64_t identity(void *context, ss_value value) { return SCM_IMMP(value) ? SS_NO_IDENTITY : value; }

static ss_status reserve(void *context, size_t count) {
    if (count <= (size_t)SCM_VECTOR_LEN(slots)) return SS_OK;
    ScmObj larger = new_vector(count);
    memcpy(SCM_VECTOR_VEC(larger), SCM_VECTOR_VEC(slots), SCM_VECTOR_LEN(slots) * sizeof(ScmObj));
    slots = larger;
    return SS_OK;
}
static void save(void *context, size_t slot, ss_value value) { SCM_VECTOR_VEC(slots)[slot] = value; }
static ss_value load(void *context, size_t slot) { return SCM_VECTOR_VEC(slots)[slot]; }

static const ss_heap heap = {.make = make, .cons = cons, .set_child = set_child, .kind = kind,
                             .describe = describe, .child = child, .print = print, .identity = identity,
                             .reserve = reserve, .save = save, .load = load};

/* SigScheme installs no header for its ports, so these are their first fields. A char_port decodes the
 * bytes of a file or a string. `peeked` has those of a character that it has taken and not yet given. */
typedef struct { const void *class; FILE *file; char *next_in_string; } byte_port;
typedef struct { const void *class; byte_port *bytes; size_t unused[3]; char peeked[5]; } char_port;
extern const void *const ScmFilePort_vptr;
ScmObj scm_prepare_port(ScmObj arguments, ScmObj default_port);

static ss_status fill_from_string(ss_input *in) {
    in->end += strnlen(in->end, 1024);
    return in->at < in->end ? SS_OK : SS_EOF;
}
ScmObj ssexp_read(ScmObj arguments) {
    ScmObj port = scm_prepare_port(arguments, scm_p_current_input_port());
    char_port *chars = (char_port *)SCM_PORT_IMPL(port);
    if (!chars || SCM_FALSEP(scm_p_input_portp(port))) scm_error_obj("read", "not open for input", port);
    byte_port *bytes = chars->bytes;
    const bool is_file = bytes->class == ScmFilePort_vptr;
    ss_input in;
    if (is_file) ss_input_from_stdio(&in, bytes->file);
    else ss_input_from_buffer(&in, bytes->next_in_string, 0), in.fill = fill_from_string;
    in.ahead_len = strlen(strcpy(in.ahead, chars->peeked));
    chars->peeked[0] = '\0';
    ss_value datum;
    const ss_status status = ss_bridge_read(bridge, &heap, NULL, &in, options, &datum);
    if (!is_file) bytes->next_in_string = (char *)in.at - in.ahead_len; /* Just past the datum. */
    if (status < 0) scm_error("read", "~S", ss_diagnostic_problem(ss_bridge_error(bridge)));
    return status == SS_EOF ? SCM_EOF : datum;
}

static ss_status put(ss_output *out, const char *text, size_t len) {
    scm_port_puts((ScmObj)out->port, text);
    scm_port_flush((ScmObj)out->port);
    return SS_OK;
}
static ScmObj write_with(int32_t labels, ScmObj datum, ScmObj rest) {
    ss_output out = {.put = put, .port = (void *)scm_prepare_port(rest, scm_p_current_output_port())};
    ss_options_set_labels(options, labels);
    if (ss_bridge_write(bridge, &heap, NULL, datum, &out, options) != SS_OK)
        scm_error("write", "~S", ss_diagnostic_problem(ss_bridge_error(bridge)));
    return SCM_UNDEF;
}
static ScmObj write_plain(ScmObj datum, ScmObj rest) { return write_with(SS_LABELS_CYCLES, datum, rest); }
static ScmObj write_shared(ScmObj datum, ScmObj rest) { return write_with(SS_LABELS_ALL, datum, rest); }

void ssexp_install(void) {
    if (!(bridge = ss_bridge_new()) || !(options = ss_options_new())) scm_fatal_error("out of memory");
    ss_options_set_dialect(options, "r6rs"); /* SigScheme has its characters and escapes. */
    ss_options_set_switch(options, SS_SWITCH_LABELS, true);
    scm_gc_protect_with_init(&slots, new_vector(SS_HOST_SLOTS));
    scm_require_module("srfi-38"); /* It defines write/ss, so it must come first. */
    scm_register_func("read", (ScmFuncType)ssexp_read, SCM_PROCEDURE_VARIADIC_0);
    scm_register_func("write", (ScmFuncType)write_plain, SCM_PROCEDURE_VARIADIC_1);
    scm_register_func("write/ss", (ScmFuncType)write_shared, SCM_PROCEDURE_VARIADIC_1);
}
