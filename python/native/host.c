/* The life of a host: its bridge, its slots, and its errors. */
#include "native.h"

/* A bridge keeps scratch memory in proportion to its largest datum, so one that has dealt with more
 * text than this is freed. */
#define MOST_TEXT_FOR_IDLE_HOST (1 << 20)

static const char *const class_names[CLASS_COUNT] = {
    [SYMBOL_CLASS] = "Symbol",
    [KEYWORD_CLASS] = "Keyword",
    [CHAR_CLASS] = "Char",
    [CONSTANT_CLASS] = "Constant",
    [COMPLEX_CLASS] = "Complex",
    [FRACTION_CLASS] = "Fraction",
    [PAIR_CLASS] = "Pair",
    [BOX_CLASS] = "Box",
    [VECTOR_CLASS] = "Vector",
    [CYCLIC_LIST_CLASS] = "CyclicList",
    [ARRAY_CLASS] = "Array",
    [EXTENSION_CLASS] = "Extension",
    [ELEMENT_TYPE_CLASS] = "ElementType",
    [EXTENSION_TYPE_CLASS] = "ExtensionType",
    [ERROR_CLASS] = "Error",
};

static const char *const field_names[FIELD_COUNT] = {
    [NAME_FIELD] = "name",
    [CHAR_FIELD] = "char",
    [NUMBER_FIELD] = "number",
    [REAL_FIELD] = "real",
    [IMAG_FIELD] = "imag",
    [NUMERATOR_FIELD] = "numerator",
    [DENOMINATOR_FIELD] = "denominator",
    [CAR_FIELD] = "car",
    [CDR_FIELD] = "cdr",
    [CONTENT_FIELD] = "content",
    [ELEMENT_FIELD] = "element",
    [SHAPE_FIELD] = "shape",
    [ITEMS_FIELD] = "items",
    [TYPE_FIELD] = "type",
    [CHILDREN_FIELD] = "children",
};

ss_status reserve_slots(void *context, size_t count) {
    host *h = context;
    if (count <= h->slot_count) return SS_OK;
    if (count > SIZE_MAX / sizeof *h->slots) return SS_ERROR_NO_MEMORY;
    uintptr_t *slots = PyMem_Realloc(h->slots, count * sizeof *slots);
    if (!slots) return SS_ERROR_NO_MEMORY;
    h->slots = slots;
    while (h->slot_count < count) slots[h->slot_count++] = 0;
    return SS_OK;
}

void free_host(host *h) {
    if (!h) return;
    ss_bridge_free(h->bridge);
    for (size_t slot = 0; slot < h->slot_count; slot++) Py_XDECREF(object_of(h->slots[slot]));
    for (int which = 0; which < CLASS_COUNT; which++) Py_XDECREF(h->classes[which]);
    for (int which = 0; which < FIELD_COUNT; which++) Py_XDECREF(h->fields[which]);
    PyMem_Free(h->slots);
    PyMem_Free(h->numbers);
    PyMem_Free(h);
}

/* _data.py imports this module, so its classes cannot be had any sooner. */
static bool find_classes(host *h, PyObject *module) {
    PyObject *data = PyImport_ImportModuleLevel("_data", PyModule_GetDict(module), NULL, NULL, 1);
    bool is_found = data != NULL;
    for (int which = 0; is_found && which < CLASS_COUNT; which++) {
        PyObject *found = h->classes[which] = PyObject_GetAttrString(data, class_names[which]);
        is_found = found && PyType_Check(found);
        if (found && !is_found) PyErr_Format(PyExc_TypeError, "%s is not a class", class_names[which]);
    }
    for (int which = 0; is_found && which < FIELD_COUNT; which++)
        is_found = (h->fields[which] = PyUnicode_InternFromString(field_names[which])) != NULL;
    Py_XDECREF(data);
    return is_found;
}

host *take_host(PyObject *module, purpose use) {
    module_state *state = PyModule_GetState(module);
    host *h = state->idle[use];
    state->idle[use] = NULL;
    if (h) return h;
    h = PyMem_Calloc(1, sizeof *h);
    if (!h || !(h->bridge = ss_bridge_new()) || reserve_slots(h, SS_HOST_SLOTS) != SS_OK)
        PyErr_NoMemory();
    else if (find_classes(h, module)) return h;
    free_host(h);
    return NULL;
}

void give_host_back(PyObject *module, purpose use, host *h, uint64_t size) {
    module_state *state = PyModule_GetState(module);
    lend(h, NULL);
    if (state->idle[use] || size > MOST_TEXT_FOR_IDLE_HOST) free_host(h);
    else state->idle[use] = h;
}

PyObject *raise_failure(host *h) {
    const ss_diagnostic *failure = ss_bridge_error(h->bridge);
    if (PyErr_Occurred()) return NULL;
    if (ss_diagnostic_status(failure) == SS_ERROR_NO_MEMORY) return PyErr_NoMemory();
    size_t caret;
    const char *excerpt = ss_diagnostic_excerpt(failure, &caret);
    PyObject *error = PyObject_CallFunction(
        h->classes[ERROR_CLASS], "sKKsn", ss_diagnostic_message(failure),
        (unsigned long long)ss_diagnostic_line(failure),
        (unsigned long long)ss_diagnostic_column(failure), excerpt, (Py_ssize_t)caret);
    if (error) PyErr_SetObject(h->classes[ERROR_CLASS], error);
    Py_XDECREF(error);
    return NULL;
}
