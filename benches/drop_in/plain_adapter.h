/* plain_host.h's read and write on ssexp, as docs/embedding.md teaches. */
#include <ssexp_bridge.h>

static ss_bridge *bridge;
static ss_options *writing[2];

static inline ss_status make(void *context, const ss_item *item, ss_value *out) {
  (void)context;
  switch (item->kind) {
  case SS_KIND_NIL: *out = NIL; break;
  case SS_KIND_BOOLEAN: *out = item->integer ? TRUE : FALSE; break;
  case SS_KIND_CHAR: *out = CHARACTER(item->integer); break;
  case SS_KIND_INTEGER: *out = FIXNUM(item->integer); break;
  case SS_KIND_FLONUM: *out = make_flonum(item->flonum); break;
  case SS_KIND_SYMBOL: *out = intern(item->bytes, item->len); break;
  case SS_KIND_STRING: *out = make_string(item->bytes, item->len); break;
  case SS_KIND_VECTOR: *out = make_vector(item->count); break;
  default: return SS_ERROR_WRONG_KIND;
  }
  return SS_OK;
}

static inline ss_status make_pair(void *context, ss_value car, ss_value cdr, ss_value *out) {
  return (void)context, *out = cons(car, cdr), SS_OK;
}

static inline obj *slot(int32_t kind, obj parent, size_t index) {
  return kind == SS_KIND_VECTOR ? &ITEMS(parent)[index] : index ? &CELL(parent)->cdr : &CELL(parent)->car;
}

static inline ss_status set_child(void *context, int32_t kind, ss_value parent, size_t index, ss_value child) {
  return (void)context, *slot(kind, parent, index) = child, SS_OK;
}

static inline ss_status locate(void *context, const ss_span *span, ss_value *value) {
  return (void)context, CELL(*value)->line = (uint32_t)span->start.line, SS_OK;
}

static inline int32_t kind(void *context, ss_value x) {
  static const int32_t kinds[] = {SS_KIND_PAIR, SS_KIND_VECTOR, SS_KIND_STRING, SS_KIND_SYMBOL, SS_KIND_FLONUM};
  (void)context;
  if (!(x & 7)) return kinds[CELL(x)->type];
  return x == NIL ? SS_KIND_NIL : x & 1 ? SS_KIND_INTEGER : (x & 7) == 2 ? SS_KIND_CHAR : SS_KIND_BOOLEAN;
}

static inline ss_status describe(void *context, ss_value x, ss_item *item) {
  (void)context;
  switch (item->kind) {
  case SS_KIND_INTEGER: item->integer = (intptr_t)x >> 1; break;
  case SS_KIND_CHAR: item->integer = (int64_t)(x >> 3); break;
  case SS_KIND_BOOLEAN: item->integer = x == TRUE; break;
  case SS_KIND_FLONUM: item->flonum = CELL(x)->flonum; break;
  default: item->bytes = TEXT(x), item->count = item->len = CELL(x)->len;
  }
  return SS_OK;
}

static inline ss_status child(void *context, int32_t kind, ss_value parent, size_t index, ss_value *out) {
  return (void)context, *out = *slot(kind, parent, index), SS_OK;
}

static const ss_heap plain_heap = {.make = make, .cons = make_pair, .set_child = set_child, .locate = locate,
                                   .kind = kind, .describe = describe, .child = child, .needs_no_roots = true};

static void adapter_start(void) {
  bridge = ss_bridge_new();
  for (int shared = 0; shared < 2; shared++)
    ss_options_set_labels(writing[shared] = ss_options_new(), shared ? SS_LABELS_ALL : SS_LABELS_NONE);
}

/* The host's port is the truth: its other procedures may move `at` and `line` between two reads. */
static obj adapter_read(in_port *port) {
  ss_input in;
  ss_value value;
  ss_input_from_buffer(&in, port->at, (size_t)(port->end - port->at));
  in.cursor.line = port->line, in.cursor.positions = port->lines ? SS_POSITIONS_LINES : SS_POSITIONS_NONE;
  ss_status status = ss_bridge_read(bridge, &plain_heap, NULL, &in, NULL, &value);
  port->at = in.at, port->line = (uint32_t)in.cursor.line;
  return status == SS_OK ? value : END;
}

/* The host's printer takes its buffer to be large enough, so this does too. */
static void adapter_write(out_port *port, obj x, int shared) {
  ss_output out = {.at = port->at, .end = port->at + (1 << 26)};
  if (ss_bridge_write(bridge, &plain_heap, NULL, x, &out, writing[shared]) != SS_OK) abort();
  port->at = out.at;
}
