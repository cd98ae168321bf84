/* read, write and write/ss in UTF-8, for SigScheme 0.9.1. main.c says how to build it. */
#define _POSIX_C_SOURCE 200809L
#include <stdlib.h>
#include <string.h>

#include <sigscheme/sigscheme.h>

#include "ssexp_bridge.h"

#pragma GCC diagnostic ignored "-Wunused-parameter" /* There is one heap, so `context` goes unused. */

static ss_bridge *bridge;
static ss_options *options;
static ScmObj slots; /* A vector, and a root for the collector. */

static ScmObj new_vector(size_t count) { return scm_p_make_vector(SCM_MAKE_INT(count), SCM_NULL); }

/* ---- Making objects ---------------------------------------------------------------------------- */

/* SigScheme's strings and names end at a NUL, and its only numbers are fixnums. */
static bool is_in_range(const ss_item *item) {
    const bool has_nul = item->len > 0 && memchr(item->bytes, '\0', item->len);
    return !has_nul && item->integer >= SCM_INT_MIN && item->integer <= SCM_INT_MAX;
}

/* Strings and vectors are immutable, as from SigScheme's reader. */
static ss_status make(void *context, const ss_item *item, ss_value *out) {
    if (!is_in_range(item)) return SS_ERROR_RANGE;
    switch (item->kind) {
    case SS_KIND_NIL: *out = SCM_NULL; break;
    case SS_KIND_BOOLEAN: *out = SCM_MAKE_BOOL(item->integer); break;
    case SS_KIND_CHAR: *out = SCM_MAKE_CHAR(item->integer); break;
    case SS_KIND_INTEGER: *out = SCM_MAKE_INT(item->integer); break;
    case SS_KIND_SYMBOL: *out = scm_intern(item->bytes); break;
    case SS_KIND_STRING: *out = SCM_CONST_STRING(item->bytes); break;
    case SS_KIND_VECTOR:
        *out = new_vector(item->count);
        SCM_VECTOR_SET_IMMUTABLE(*out);
        break;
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

/* ---- Describing objects ------------------------------------------------------------------------ */

/* An error object is a list inside, but SigScheme does not write it as one. */
static int32_t kind(void *context, ss_value value) {
    if (SCM_CONSP(value)) return SCM_TRUEP(scm_p_error_objectp(value)) ? SS_KIND_FOREIGN : SS_KIND_PAIR;
    if (SCM_NULLP(value)) return SS_KIND_NIL;
    if (SCM_SYMBOLP(value)) return SS_KIND_SYMBOL;
    if (SCM_INTP(value)) return SS_KIND_INTEGER;
    if (SCM_STRINGP(value)) return SS_KIND_STRING;
    if (SCM_CHARP(value)) return SS_KIND_CHAR;
    if (SCM_VECTORP(value)) return SS_KIND_VECTOR;
    if (value == SCM_TRUE || value == SCM_FALSE) return SS_KIND_BOOLEAN;
    return SS_KIND_FOREIGN;
}

static void describe_text(const char *text, ss_item *item) {
    item->bytes = text;
    item->len = strlen(text);
}

static ss_status describe(void *context, ss_value value, ss_item *item) {
    switch (item->kind) {
    case SS_KIND_BOOLEAN: item->integer = SCM_TRUEP(value); break;
    case SS_KIND_CHAR: item->integer = SCM_CHAR_VALUE(value); break;
    case SS_KIND_INTEGER: item->integer = SCM_INT_VALUE(value); break;
    case SS_KIND_SYMBOL: describe_text(SCM_SYMBOL_NAME(value), item); break;
    case SS_KIND_STRING: describe_text(SCM_STRING_STR(value), item); break;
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

/* ---- Slots ------------------------------------------------------------------------------------- */

static ss_status reserve(void *context, size_t count) {
    if (count <= (size_t)SCM_VECTOR_LEN(slots)) return SS_OK;
    ScmObj larger = new_vector(count);
    memcpy(SCM_VECTOR_VEC(larger), SCM_VECTOR_VEC(slots), SCM_VECTOR_LEN(slots) * sizeof(ScmObj));
    slots = larger;
    return SS_OK;
}
static void save(void *context, size_t slot, ss_value value) { SCM_VECTOR_VEC(slots)[slot] = value; }
static ss_value load(void *context, size_t slot) { return SCM_VECTOR_VEC(slots)[slot]; }

static const ss_heap heap = {
    .make = make, .cons = cons, .set_child = set_child,
    .kind = kind, .describe = describe, .child = child, .print = print, .identity = identity,
    .reserve = reserve, .save = save, .load = load,
};

/* ---- SigScheme's ports, for which it installs no header ---------------------------------------- */

/* The first fields of a source of bytes, which is a file or a string. */
typedef struct {
    const void *methods; /* ScmFilePort_vptr for a file */
    FILE *file;
    char *next_in_string;
} byte_port;

typedef struct char_port char_port;
typedef void (*unused_method)(void);

/* All the methods of a char_port. The collector calls `close` on a port that is still open. */
typedef struct {
    unused_method dyn_cast;
    void (*close)(char_port *chars);
    unused_method codec, inspect;
    scm_ichar_t (*get_char)(char_port *chars);
    unused_method peek_char, char_readyp, puts, put_char, flush;
} char_port_methods;

/* What a Scheme port points to. It decodes the bytes of a byte_port. */
struct char_port {
    const char_port_methods *methods;
    byte_port *bytes;
    size_t unused[3];
    char peeked[5]; /* The bytes of a character that it has taken and not yet given, and a NUL. */
};

extern const void *const ScmFilePort_vptr;

/* NULL if the port is closed. */
static char_port *chars_of(ScmObj port) { return (char_port *)SCM_PORT_IMPL(port); }

/* The optional port among a procedure's arguments. */
ScmObj scm_prepare_port(ScmObj arguments, ScmObj default_port);

/* ---- Keeping a ticket with a port --------------------------------------------------------------
 *
 * After an error, a ticket tells the next read to skip the rest of the broken datum. A port has no field
 * for one, and SigScheme has no weak tables. So the port gets its own copy of its methods, with the ticket
 * behind them. That copy drops the ticket when the port is closed or collected, and also when a character
 * is taken: whoever does that has seen to the broken datum, as a REPL does that discards the rest of the
 * line. To peek at one keeps the ticket.
 */

enum { NO_TICKET = 0 };

typedef struct {
    char_port_methods methods; /* First, so that the port's pointer to them is one to this. */
    const char_port_methods *original;
    uint64_t ticket;
} ticket_holder;

static uint64_t take_ticket(char_port *chars);

static void drop_ticket_and_close(char_port *chars) {
    take_ticket(chars);
    chars->methods->close(chars);
}

static scm_ichar_t drop_ticket_and_get_char(char_port *chars) {
    take_ticket(chars);
    return chars->methods->get_char(chars);
}

/* The port must have no ticket. */
static void keep_ticket(char_port *chars, uint64_t ticket) {
    if (ticket == NO_TICKET) return;
    ticket_holder *holder = scm_malloc(sizeof *holder);
    holder->methods = *chars->methods;
    holder->methods.close = drop_ticket_and_close;
    holder->methods.get_char = drop_ticket_and_get_char;
    holder->original = chars->methods;
    holder->ticket = ticket;
    chars->methods = &holder->methods;
}

/* Gives the port's ticket, and leaves it with none and with its original methods. */
static uint64_t take_ticket(char_port *chars) {
    if (chars->methods->close != drop_ticket_and_close) return NO_TICKET;
    ticket_holder *holder = (ticket_holder *)chars->methods;
    const uint64_t ticket = holder->ticket;
    chars->methods = holder->original;
    free(holder);
    return ticket;
}

/* ---- Reading ----------------------------------------------------------------------------------- */

static bool is_file(const byte_port *bytes) { return bytes->methods == ScmFilePort_vptr; }

/* Only a NUL shows where a string ends, so a read looks for that a stretch at a time. */
static ss_status fill_from_string(ss_input *in) {
    enum { STRETCH = 1024 };
    in->end += strnlen(in->end, STRETCH);
    return in->at < in->end ? SS_OK : SS_EOF;
}

/* Sets an input up to go on from where the port stands. */
static void begin_input(ss_input *in, char_port *chars) {
    if (is_file(chars->bytes)) {
        ss_input_from_stdio(in, chars->bytes->file);
    } else {
        ss_input_from_buffer(in, chars->bytes->next_in_string, 0);
        in->fill = fill_from_string;
    }
    in->ahead_len = strlen(chars->peeked);
    memcpy(in->ahead, chars->peeked, in->ahead_len);
    chars->peeked[0] = '\0';
    in->ticket = take_ticket(chars);
    in->recovers = true;
}

/* Leaves the port where the input stands. The bridge has already done so for a FILE. */
static void end_input(const ss_input *in, char_port *chars) {
    if (!is_file(chars->bytes)) chars->bytes->next_in_string = (char *)in->at - in->ahead_len;
    keep_ticket(chars, in->ticket);
}

static void raise_last_error(const char *who) {
    scm_error(who, "~S", ss_diagnostic_problem(ss_bridge_error(bridge)));
}

ScmObj ssexp_read(ScmObj arguments) {
    /* It is volatile so that it stays on the stack, or the collector might close it during the read. */
    volatile ScmObj port = scm_prepare_port(arguments, scm_p_current_input_port());
    if (!chars_of(port) || SCM_FALSEP(scm_p_input_portp(port)))
        scm_error_obj("read", "not open for input", port);

    ss_input in;
    ss_value datum;
    begin_input(&in, chars_of(port));
    const ss_status status = ss_bridge_read(bridge, &heap, NULL, &in, options, &datum);
    end_input(&in, chars_of(port));

    if (status < 0) raise_last_error("read");
    return status == SS_EOF ? SCM_EOF : datum;
}

/* ---- Writing ----------------------------------------------------------------------------------- */

static ss_status put(ss_output *out, const char *text, size_t len) {
    scm_port_puts((ScmObj)out->port, text);
    scm_port_flush((ScmObj)out->port);
    return SS_OK;
}

static ScmObj write_with(int32_t labels, ScmObj datum, ScmObj rest) {
    ScmObj port = scm_prepare_port(rest, scm_p_current_output_port());
    ss_output out = {.put = put, .port = (void *)port};
    ss_options_set_labels(options, labels);
    if (ss_bridge_write(bridge, &heap, NULL, datum, &out, options) != SS_OK) raise_last_error("write");
    return SCM_UNDEF;
}

static ScmObj write_plain(ScmObj datum, ScmObj rest) { return write_with(SS_LABELS_CYCLES, datum, rest); }

static ScmObj write_shared(ScmObj datum, ScmObj rest) { return write_with(SS_LABELS_ALL, datum, rest); }

/* ---- Setting up -------------------------------------------------------------------------------- */

void ssexp_install(void) {
    bridge = ss_bridge_new();
    options = ss_options_new();
    if (!bridge || !options) scm_fatal_error("out of memory");
    ss_options_set_dialect(options, "r6rs"); /* SigScheme has its characters and escapes. */
    ss_options_set_switch(options, SS_SWITCH_LABELS, true);
    ss_options_lift_limits(options); /* These stand in for procedures that take a value of any size. */
    scm_gc_protect_with_init(&slots, new_vector(SS_HOST_SLOTS));

    scm_require_module("srfi-38"); /* It defines write/ss, so it must come first. */
    scm_register_func("read", (ScmFuncType)ssexp_read, SCM_PROCEDURE_VARIADIC_0);
    scm_register_func("write", (ScmFuncType)write_plain, SCM_PROCEDURE_VARIADIC_1);
    scm_register_func("write/ss", (ScmFuncType)write_shared, SCM_PROCEDURE_VARIADIC_1);
}
