/* The heap of a write: from Python's objects to items.
 *
 * A hook, a property or another thread may change the datum meanwhile, so no callback takes for granted
 * what an earlier one found. */
#include "native.h"

/* A field of `object`, which is lent. */
static PyObject *field_of(host *h, PyObject *object, int field) {
    return lend(h, PyObject_GetAttr(object, h->fields[field]));
}

static ss_status refuse(PyObject *exception, const char *message) {
    PyErr_SetString(exception, message);
    return RAISED;
}

/* ---- Describing. Each function passes on the failure that gave it a NULL object. ---- */

static ss_status describe_text(PyObject *text, ss_item *item) {
    Py_ssize_t len;
    if (!text) return RAISED;
    if (!PyUnicode_CheckExact(text) && !PyUnicode_Check(text))
        return refuse(PyExc_TypeError, "a name must be a str");
    if (!(item->bytes = PyUnicode_AsUTF8AndSize(text, &len))) return RAISED;
    item->len = (size_t)len;
    return SS_OK;
}

static ss_status describe_bytes(PyObject *bytes, ss_item *item) {
    if (!bytes) return RAISED;
    item->bytes = PyBytes_Check(bytes) ? PyBytes_AsString(bytes) : PyByteArray_AsString(bytes);
    item->len = (size_t)(PyBytes_Check(bytes) ? PyBytes_Size(bytes) : PyByteArray_Size(bytes));
    return SS_OK;
}

static ss_status describe_number(PyObject *number, ss_item *item) {
    if (number) item->integer = PyLong_AsLongLong(number);
    return PyErr_Occurred() ? RAISED : SS_OK;
}

static ss_status describe_length(PyObject *sequence, ss_item *item) {
    const Py_ssize_t count = sequence ? PySequence_Size(sequence) : -1;
    item->count = (size_t)count;
    return count < 0 ? RAISED : SS_OK;
}

static ss_status describe_char(PyObject *text, ss_item *item) {
    if (!text) return RAISED;
    if (!PyUnicode_Check(text) || PyUnicode_GetLength(text) != 1)
        return refuse(PyExc_TypeError, "a Char must hold a str of one character");
    item->integer = PyUnicode_ReadChar(text, 0);
    return SS_OK;
}

/* Makes the host's `numbers` that many zeros. */
static bool clear_numbers(host *h, size_t count) {
    PyMem_Free(h->numbers);
    return (h->numbers = PyMem_Calloc(count, sizeof *h->numbers)) != NULL || PyErr_NoMemory();
}

static ss_status describe_bignum(host *h, PyObject *number, bool negative, ss_item *item) {
    /* Only an exact int is sure to have int's own methods. */
    PyObject *exact = lend(h, PyNumber_Index(number));
    PyObject *magnitude = exact ? lend(h, PyNumber_Absolute(exact)) : NULL;
    PyObject *bits = magnitude ? PyObject_CallMethod(magnitude, "bit_length", NULL) : NULL;
    if (!bits) return RAISED;
    const size_t count = (PyLong_AsSize_t(bits) + 63) / 64;
    Py_DECREF(bits);
    PyObject *bytes =
        lend(h, PyObject_CallMethod(magnitude, "to_bytes", "ns", (Py_ssize_t)(8 * count), "little"));
    if (!bytes || !clear_numbers(h, count)) return RAISED;
    const unsigned char *digits = (const unsigned char *)PyBytes_AsString(bytes);
    for (size_t at = 0; at < 8 * count; at++) h->numbers[at / 8] |= (uint64_t)digits[at] << at % 8 * 8;
    item->kind = SS_HOST_BIGNUM;
    item->negative = negative;
    item->limbs = h->numbers;
    item->count = count;
    return SS_OK;
}

/* Array._checked gives the element type, the shape as a tuple, and for a typed array its bytes. */
static ss_status describe_array(host *h, PyObject *array, ss_item *item) {
    PyObject *parts = lend(h, PyObject_CallMethod(array, "_checked", NULL)), *shape, *bytes;
    int element;
    if (!parts || !PyArg_ParseTuple(parts, "iO!S", &element, &PyTuple_Type, &shape, &bytes) ||
        !clear_numbers(h, item->rank = (size_t)PyTuple_Size(shape)))
        return RAISED;
    for (size_t axis = 0; axis < item->rank; axis++) {
        h->numbers[axis] = PyLong_AsUnsignedLongLong(PyTuple_GetItem(shape, (Py_ssize_t)axis));
        if (PyErr_Occurred()) return RAISED;
    }
    item->element = element;
    item->dimensions = h->numbers;
    return describe_bytes(bytes, item);
}

static ss_status describe_rare(host *h, PyObject *object, ss_item *item) {
    switch (item->kind) {
    case SS_KIND_SYMBOL:
    case SS_KIND_KEYWORD: return describe_text(field_of(h, object, NAME_FIELD), item);
    case SS_KIND_BOOLEAN: item->integer = object == Py_True; return SS_OK;
    case SS_KIND_CHAR: return describe_char(field_of(h, object, CHAR_FIELD), item);
    case SS_KIND_CONSTANT: return describe_number(field_of(h, object, NUMBER_FIELD), item);
    case SS_KIND_BYTEVECTOR: return describe_bytes(object, item);
    case SS_KIND_ARRAY: return describe_array(h, object, item);
    default:
        if (describe_number(field_of(h, object, TYPE_FIELD), item) != SS_OK) return RAISED;
        return describe_length(field_of(h, object, CHILDREN_FIELD), item);
    }
}

static inline ss_status describe(void *context, ss_value value, ss_item *item) {
    PyObject *object = object_of(value);
    int overflow;
    switch (item->kind) {
    case SS_HOST_LIST:
    case SS_KIND_VECTOR: item->count = (size_t)Py_SIZE(object); return SS_OK;
    case SS_KIND_STRING: return describe_text(object, item);
    case SS_KIND_FLONUM: item->flonum = PyFloat_AsDouble(object); return SS_OK;
    case SS_KIND_INTEGER:
        item->integer = PyLong_AsLongLongAndOverflow(object, &overflow);
        return overflow ? describe_bignum(context, object, overflow < 0, item) : SS_OK;
    default: return describe_rare(context, object, item);
    }
}

/* ---- Walking ---- */

/* The bridge does not look for a cycle through the parts of a number, so they must be simpler numbers.
 */
static PyObject *part_of_number(host *h, int32_t kind, PyObject *number, size_t index) {
    const bool is_ratio = kind == SS_KIND_RATIO;
    PyObject *part = field_of(h, number,
                              is_ratio ? (index ? DENOMINATOR_FIELD : NUMERATOR_FIELD)
                                       : (index ? IMAG_FIELD : REAL_FIELD));
    if (!part) return NULL;
    kind = kind_of(h, part);
    if (kind == SS_KIND_INTEGER || (!is_ratio && (kind == SS_KIND_FLONUM || kind == SS_KIND_RATIO)))
        return part;
    return PyErr_Format(PyExc_TypeError, "%R cannot be a part of a number", Py_TYPE(part));
}

static PyObject *rare_child(host *h, int32_t kind, PyObject *parent, size_t index) {
    PyObject *children;
    switch (kind) {
    case SS_HOST_LIST:
    case SS_KIND_VECTOR:
        return (PyTuple_Check(parent) ? PyTuple_GetItem : PyList_GetItem)(parent, (Py_ssize_t)index);
    case SS_KIND_PAIR: return field_of(h, parent, index ? CDR_FIELD : CAR_FIELD);
    case SS_KIND_BOX: return field_of(h, parent, CONTENT_FIELD);
    case SS_KIND_RATIO:
    case SS_KIND_COMPLEX: return part_of_number(h, kind, parent, index);
    default:
        children = field_of(h, parent, kind == SS_KIND_ARRAY ? ITEMS_FIELD : CHILDREN_FIELD);
        return children ? lend(h, PySequence_GetItem(children, (Py_ssize_t)index)) : NULL;
    }
}

/* A walk passes through each list once. So it comes only once to an element that nothing else refers
 * to, and the bridge need not remember that. Most containers are such. */
static inline ss_status child(void *context, int32_t kind, ss_value parent, size_t index,
                              ss_value *out) {
    const bool is_in_list = PyList_CheckExact(object_of(parent));
    PyObject *found = is_in_list ? PyList_GetItem(object_of(parent), (Py_ssize_t)index)
                                 : rare_child(context, kind, object_of(parent), index);
    if (!found) return RAISED;
    kind = kind_of(context, found);
    if (kind == SS_KIND_FOREIGN)
        return (*out = value_of(stand_in_for(context, found))) ? SS_OK : RAISED;
    const bool is_sole = (kind == SS_HOST_LIST || kind == SS_KIND_PAIR || kind == SS_KIND_STRING) &&
                         is_in_list && Py_REFCNT(found) == 1;
    *out = value_of(found) | (is_sole ? REACHED_ONCE : 0);
    return SS_OK;
}

static inline int32_t kind(void *context, ss_value value) { return kind_of(context, object_of(value)); }

/* Python shares equal strings, bytes and tuples as it pleases, so they are values and get no labels. */
static inline uint64_t identity(void *Py_UNUSED(context), ss_value value) {
    PyObject *object = object_of(value);
    if (value & REACHED_ONCE) return SS_NO_IDENTITY;
    return PyUnicode_CheckExact(object) || PyUnicode_Check(object) || PyBytes_Check(object) ||
                   PyTuple_Check(object)
               ? SS_NO_IDENTITY
               : value;
}

static inline bool has_one_parent(void *Py_UNUSED(context), ss_value value) {
    return value & REACHED_ONCE;
}

static ss_status put(ss_output *out, const char *text, size_t len) {
    return (out->port = PyUnicode_DecodeUTF8(text, (Py_ssize_t)len, NULL)) ? SS_OK : RAISED;
}

static ss_status run_signal_handlers(void *Py_UNUSED(context)) { return PyErr_CheckSignals() < 0 ? RAISED : SS_OK; }

PyObject *write_text(PyObject *module, PyObject *arguments) {
    static const ss_heap heap = {.kind = kind,
                                 .describe = describe,
                                 .child = child,
                                 .identity = identity,
                                 .reserve = reserve_slots,
                                 .save = save_slot,
                                 .load = load_slot,
                                 .indexed_lists = true,
                                 .poll = run_signal_handlers,
                                 .has_one_parent = has_one_parent};
    PyObject *datum, *capsule, *convert;
    const ss_options *options;
    host *h;
    if (!PyArg_ParseTuple(arguments, "OOO", &datum, &capsule, &convert) ||
        !(options = options_in(capsule)) || !(h = take_host(module, FOR_WRITING)))
        return NULL;
    ss_output out = {.put = put};
    h->convert = convert;
    if (kind_of(h, datum) == SS_KIND_FOREIGN) datum = stand_in_for(h, datum);
    if (datum && ss_bridge_write(h->bridge, &heap, h, value_of(datum), &out, options) != SS_OK)
        raise_failure(h);
    Py_CLEAR(h->stand_ins);
    /* There is no telling how far a write that has failed had got. */
    give_host_back(module, FOR_WRITING, h,
                   out.port ? (uint64_t)PyUnicode_GetLength(out.port) : UINT64_MAX);
    return out.port;
}
