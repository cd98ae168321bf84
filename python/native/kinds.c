/* Which kind of datum an object is written as, and what stands in for one that is none. */
#include "native.h"

/* A hook may give another object that needs it, but not for ever. */
#define MOST_CONVERSIONS 100

int32_t rare_kind_of(const host *h, PyObject *object) {
    static const struct {
        int which;
        int32_t kind;
    } own[] = {
        {PAIR_CLASS, SS_KIND_PAIR},         {VECTOR_CLASS, SS_KIND_VECTOR},
        {KEYWORD_CLASS, SS_KIND_KEYWORD},   {CHAR_CLASS, SS_KIND_CHAR},
        {FRACTION_CLASS, SS_KIND_RATIO},    {COMPLEX_CLASS, SS_KIND_COMPLEX},
        {CONSTANT_CLASS, SS_KIND_CONSTANT}, {BOX_CLASS, SS_KIND_BOX},
        {ARRAY_CLASS, SS_KIND_ARRAY},       {EXTENSION_CLASS, SS_KIND_EXTENSION},
        {SYMBOL_CLASS, SS_KIND_SYMBOL},
    };
    if (PyBool_Check(object)) return SS_KIND_BOOLEAN;
    if (PyTuple_CheckExact(object)) return SS_HOST_LIST;
    if (PyDict_CheckExact(object) || object == Py_None) return SS_KIND_FOREIGN;
    for (size_t index = 0; index < sizeof own / sizeof *own; index++)
        if (PyObject_TypeCheck(object, class_of(h, own[index].which))) return own[index].kind;
    if (PyList_Check(object) || PyTuple_Check(object)) return SS_HOST_LIST;
    if (PyUnicode_Check(object)) return SS_KIND_STRING;
    if (PyLong_Check(object)) return SS_KIND_INTEGER;
    if (PyFloat_Check(object)) return SS_KIND_FLONUM;
    if (PyComplex_Check(object)) return SS_KIND_COMPLEX;
    return PyBytes_Check(object) || PyByteArray_Check(object) ? SS_KIND_BYTEVECTOR : SS_KIND_FOREIGN;
}

static PyObject *association_list(host *h, PyObject *dict) {
    PyObject *entries = PyDict_Items(dict);
    for (Py_ssize_t index = 0; entries && index < PyList_Size(entries); index++) {
        PyObject *entry = PyList_GetItem(entries, index);
        PyObject *pair = new_pair(h, PyTuple_GetItem(entry, 0), PyTuple_GetItem(entry, 1));
        if (!pair || PyList_SetItem(entries, index, pair) < 0) Py_CLEAR(entries);
    }
    return entries;
}

/* A tuple becomes a list, so that a cycle through `object` has something to be labelled. */
static PyObject *converted(host *h, PyObject *object) {
    PyObject *made = Py_NewRef(object);
    for (int count = 0; made && (kind_of(h, made) == SS_KIND_FOREIGN || PyTuple_Check(made)); count++) {
        PyObject *earlier = made;
        if (count == MOST_CONVERSIONS)
            made = PyErr_Format(PyExc_TypeError, "the hook gives nothing that can be written for %R",
                                Py_TYPE(object));
        else if (PyDict_CheckExact(earlier)) made = association_list(h, earlier);
        else if (PyTuple_Check(earlier)) made = PySequence_List(earlier);
        else made = PyObject_CallFunctionObjArgs(h->convert, earlier, NULL);
        Py_DECREF(earlier);
    }
    return made;
}

/* The datum that is written in the place of `object`, borrowed from `stand_ins`. That dict maps an
 * object's address to the object, which keeps the address its own, and its stand-in. So each is
 * converted once in a write, though the bridge may walk the datum twice, and sharing is kept. */
PyObject *stand_in_for(host *h, PyObject *object) {
    Py_INCREF(object);
    PyObject *address =
        h->stand_ins || (h->stand_ins = PyDict_New()) ? PyLong_FromVoidPtr(object) : NULL;
    PyObject *entry = address ? Py_XNewRef(PyDict_GetItemWithError(h->stand_ins, address)) : NULL;
    if (!entry && !PyErr_Occurred()) {
        entry = Py_BuildValue("ON", object, converted(h, object));
        if (entry && PyDict_SetItem(h->stand_ins, address, entry) < 0) Py_CLEAR(entry);
    }
    PyObject *stand_in = entry ? PyTuple_GetItem(entry, 1) : NULL;
    Py_XDECREF(entry);
    Py_XDECREF(address);
    Py_DECREF(object);
    return stand_in;
}
