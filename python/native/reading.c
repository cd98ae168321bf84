/* The heap of a read: from items to Python's objects. */
#include "native.h"

/* An instance whose fields are yet to be set. This passes over __init__, which is many times slower. */
static PyObject *blank(host *h, int which) { return PyType_GenericAlloc(class_of(h, which), 0); }

/* Sets a field, even a frozen one, and gives the object. It takes over both references, and either may
 * be NULL after a failure. */
static PyObject *with_field(host *h, PyObject *object, int field, PyObject *value) {
    if (object && (!value || PyObject_GenericSetAttr(object, h->fields[field], value) < 0))
        Py_CLEAR(object);
    Py_XDECREF(value);
    return object;
}

static PyObject *wrapped(host *h, int which, int field, PyObject *value) {
    return value ? with_field(h, blank(h, which), field, value) : NULL;
}

/* Its field holds no other object, so it is part of no cycle, and the collector can pass it by. */
static PyObject *new_atom(host *h, int which, int field, PyObject *value) {
    PyObject *atom = wrapped(h, which, field, value);
    if (atom && PyObject_GC_IsTracked(atom)) PyObject_GC_UnTrack(atom);
    return atom;
}

static PyObject *new_text(const ss_item *item) {
    return PyUnicode_DecodeUTF8(item->bytes, (Py_ssize_t)item->len, NULL);
}

static PyObject *new_bignum(const ss_item *item) {
    PyObject *bytes = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(8 * item->count));
    if (!bytes) return NULL;
    unsigned char *digits = (unsigned char *)PyBytes_AsString(bytes);
    for (size_t at = 0; at < 8 * item->count; at++)
        digits[at] = (unsigned char)(item->limbs[at / 8] >> at % 8 * 8);
    PyObject *magnitude =
        PyObject_CallMethod((PyObject *)&PyLong_Type, "from_bytes", "Ns", bytes, "little");
    if (!magnitude || !item->negative) return magnitude;
    PyObject *negated = PyNumber_Negative(magnitude);
    Py_DECREF(magnitude);
    return negated;
}

static PyObject *new_complex(host *h, PyObject *real, PyObject *imag) {
    if (PyFloat_Check(real) && PyFloat_Check(imag))
        return PyComplex_FromDoubles(PyFloat_AsDouble(real), PyFloat_AsDouble(imag));
    return PyObject_CallFunctionObjArgs(h->classes[COMPLEX_CLASS], real, imag, NULL);
}

static PyObject *new_shape(const ss_item *item) {
    PyObject *shape = PyTuple_New((Py_ssize_t)item->rank);
    for (size_t axis = 0; shape && axis < item->rank; axis++) {
        PyObject *length = PyLong_FromUnsignedLongLong(item->dimensions[axis]);
        if (!length || PyTuple_SetItem(shape, (Py_ssize_t)axis, length) < 0) Py_CLEAR(shape);
    }
    return shape;
}

static PyObject *new_array(host *h, const ss_item *item) {
    PyObject *element = PyObject_CallFunction(h->classes[ELEMENT_TYPE_CLASS], "i", (int)item->element);
    PyObject *array = wrapped(h, ARRAY_CLASS, ELEMENT_FIELD, element);
    if (!array || !(array = with_field(h, array, SHAPE_FIELD, new_shape(item)))) return NULL;
    if (item->element == SS_ELEMENT_ANY) return with_field(h, array, ITEMS_FIELD, PyList_New(0));
    return with_field(h, array, ITEMS_FIELD,
                      PyBytes_FromStringAndSize(item->bytes, (Py_ssize_t)item->len));
}

/* The kinds whose making runs Python code. */
static PyObject *new_object_by_call(host *h, const ss_item *item) {
    PyObject *first = object_of(item->parts[0]), *second = object_of(item->parts[1]), *type;
    switch (item->kind) {
    case SS_KIND_RATIO:
        return PyObject_CallFunctionObjArgs(h->classes[FRACTION_CLASS], first, second, NULL);
    case SS_KIND_COMPLEX: return new_complex(h, first, second);
    case SS_KIND_ARRAY: return new_array(h, item);
    case SS_KIND_EXTENSION:
        type = PyObject_CallFunction(h->classes[EXTENSION_TYPE_CLASS], "i", (int)item->integer);
        return with_field(h, wrapped(h, EXTENSION_CLASS, TYPE_FIELD, type), CHILDREN_FIELD,
                          Py_NewRef(first));
    default: return PyErr_Format(PyExc_SystemError, "no class is known for kind %d", (int)item->kind);
    }
}

static PyObject *new_rare_object(host *h, const ss_item *item) {
    switch (item->kind) {
    case SS_KIND_BOOLEAN: return PyBool_FromLong((long)item->integer);
    case SS_KIND_CHAR:
        return new_atom(h, CHAR_CLASS, CHAR_FIELD, PyUnicode_FromOrdinal((int)item->integer));
    case SS_KIND_CONSTANT:
        return new_atom(h, CONSTANT_CLASS, NUMBER_FIELD, PyLong_FromLongLong(item->integer));
    case SS_KIND_SYMBOL: return new_atom(h, SYMBOL_CLASS, NAME_FIELD, new_text(item));
    case SS_KIND_KEYWORD: return new_atom(h, KEYWORD_CLASS, NAME_FIELD, new_text(item));
    case SS_HOST_BIGNUM: return new_bignum(item);
    case SS_KIND_BYTEVECTOR: return PyByteArray_FromStringAndSize(item->bytes, (Py_ssize_t)item->len);
    case SS_KIND_VECTOR: return blank(h, VECTOR_CLASS);
    case SS_KIND_BOX: return wrapped(h, BOX_CLASS, CONTENT_FIELD, Py_NewRef(Py_None));
    }
    resume_collector(h);
    PyObject *object = new_object_by_call(h, item);
    pause_collector(h);
    return object;
}

/* A plain list gets all its items before any other code can see it. Other containers start empty. */
static inline PyObject *new_object(host *h, const ss_item *item) {
    switch (item->kind) {
    case SS_HOST_LIST:
        return item->early ? blank(h, CYCLIC_LIST_CLASS) : PyList_New((Py_ssize_t)item->count);
    case SS_KIND_NIL: return PyList_New(0);
    case SS_KIND_STRING: return new_text(item);
    case SS_KIND_INTEGER: return PyLong_FromLongLong(item->integer);
    case SS_KIND_FLONUM: return PyFloat_FromDouble(item->flonum);
    default: return new_rare_object(h, item);
    }
}

static inline ss_status make(void *context, const ss_item *item, ss_value *out) {
    return (*out = value_of(lend(context, new_object(context, item)))) ? SS_OK : RAISED;
}

PyObject *new_pair(host *h, PyObject *car, PyObject *cdr) {
    return with_field(h, wrapped(h, PAIR_CLASS, CAR_FIELD, Py_NewRef(car)), CDR_FIELD, Py_NewRef(cdr));
}

static ss_status cons(void *context, ss_value car, ss_value cdr, ss_value *out) {
    return (*out = value_of(lend(context, new_pair(context, object_of(car), object_of(cdr))))) ? SS_OK
                                                                                               : RAISED;
}

/* Children come in order, so `index` is in the list or just past it. */
static int put_item(PyObject *list, size_t index, PyObject *item) {
    if ((Py_ssize_t)index >= PyList_Size(list))
        return PyErr_Occurred() ? -1 : PyList_Append(list, item);
    return PyList_SetItem(list, (Py_ssize_t)index, Py_NewRef(item));
}

static int set_rare_child(host *h, int32_t kind, PyObject *parent, size_t index, PyObject *child) {
    if (kind == SS_KIND_PAIR)
        return PyObject_SetAttr(parent, h->fields[index ? CDR_FIELD : CAR_FIELD], child);
    if (kind == SS_KIND_BOX) return PyObject_SetAttr(parent, h->fields[CONTENT_FIELD], child);
    if (kind != SS_KIND_ARRAY && kind != SS_KIND_EXTENSION) return PyList_Append(parent, child);
    PyObject *list =
        PyObject_GetAttr(parent, h->fields[kind == SS_KIND_ARRAY ? ITEMS_FIELD : CHILDREN_FIELD]);
    return lend(h, list) ? put_item(list, index, child) : -1;
}

static inline ss_status set_child(void *context, int32_t kind, ss_value parent, size_t index,
                                  ss_value child) {
    const int outcome =
        PyList_CheckExact(object_of(parent))
            ? PyList_SetItem(object_of(parent), (Py_ssize_t)index, Py_NewRef(object_of(child)))
            : set_rare_child(context, kind, object_of(parent), index, object_of(child));
    return outcome < 0 ? RAISED : SS_OK;
}

/* The whole datum is located last. */
static ss_status locate(void *context, const ss_span *span, ss_value *Py_UNUSED(value)) {
    ((host *)context)->span = *span;
    return SS_OK;
}

static void retain(void *Py_UNUSED(context), ss_value datum) { Py_INCREF(object_of(datum)); }

static ss_status run_signal_handlers(void *context) {
    resume_collector(context);
    const int outcome = PyErr_CheckSignals();
    pause_collector(context);
    return outcome < 0 ? RAISED : SS_OK;
}

ss_status read_datum(host *h, ss_input *in, const ss_options *options, PyObject **out) {
    static const ss_heap heap = {.make = make,
                                 .cons = cons,
                                 .set_child = set_child,
                                 .locate = locate,
                                 .reserve = reserve_slots,
                                 .save = save_slot,
                                 .load = load_slot,
                                 .indexed_lists = true,
                                 .retain = retain,
                                 .poll = run_signal_handlers};
    ss_value datum;
    pause_collector(h);
    const ss_status status = ss_bridge_read(h->bridge, &heap, h, in, options, &datum);
    resume_collector(h);
    *out = object_of(datum);
    return status;
}
