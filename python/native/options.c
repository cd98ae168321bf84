/* An ss_options in a capsule. It never changes once it is made, so any number of calls may share it. */
#include "native.h"

static const char capsule_name[] = "ssexp options";

static void free_options(PyObject *capsule) {
    ss_options_free(PyCapsule_GetPointer(capsule, capsule_name));
}

const ss_options *options_in(PyObject *capsule) { return PyCapsule_GetPointer(capsule, capsule_name); }

static ss_status set_switch(ss_options *options, int32_t which, uint64_t value) {
    return ss_options_set_switch(options, which, value != 0);
}

static bool succeeded(ss_status status) {
    if (status == SS_ERROR_NO_MEMORY) PyErr_NoMemory();
    else if (status != SS_OK) PyErr_SetString(PyExc_ValueError, ss_status_message(status));
    return status == SS_OK;
}

/* `settings` is a tuple of pairs of numbers. */
static bool set_each(ss_options *options, PyObject *settings,
                     ss_status (*set)(ss_options *, int32_t, uint64_t)) {
    for (Py_ssize_t index = 0; index < PyTuple_Size(settings); index++) {
        int which;
        PyObject *number;
        if (!PyArg_ParseTuple(PyTuple_GetItem(settings, index), "iO", &which, &number)) return false;
        const unsigned long long value = PyLong_AsUnsignedLongLong(number);
        if (PyErr_Occurred() || !succeeded(set(options, which, value))) return false;
    }
    return true;
}

PyObject *new_options(PyObject *Py_UNUSED(module), PyObject *arguments) {
    const char *dialect;
    PyObject *switches, *limits;
    int labels;
    Py_ssize_t width;
    if (!PyArg_ParseTuple(arguments, "sO!O!in", &dialect, &PyTuple_Type, &switches, &PyTuple_Type,
                          &limits, &labels, &width))
        return NULL;
    ss_options *options = ss_options_new();
    PyObject *capsule = NULL;
    if (!options) return PyErr_NoMemory();
    if (ss_options_set_dialect(options, dialect) != SS_OK)
        PyErr_Format(PyExc_LookupError, "unknown dialect %R", PyTuple_GetItem(arguments, 0));
    else if (set_each(options, switches, set_switch) &&
             set_each(options, limits, ss_options_set_limit) &&
             succeeded(ss_options_set_labels(options, labels)) &&
             succeeded(ss_options_set_pretty_width(options, (size_t)width)))
        capsule = PyCapsule_New(options, capsule_name, free_options);
    if (!capsule) ss_options_free(options);
    return capsule;
}

PyObject *new_constants(void) {
    static const struct {
        const char *name;
        long value;
    } constants[] = {
/* setup.py makes this file, with a line for each constant of ssexp.h. */
#define CONSTANT(name) {#name, (long)name},
#include "constants.inc"
    };
    PyObject *all = PyDict_New();
    for (size_t index = 0; all && index < sizeof constants / sizeof *constants; index++) {
        PyObject *value = PyLong_FromLong(constants[index].value);
        if (!value || PyDict_SetItemString(all, constants[index].name, value) < 0) Py_CLEAR(all);
        Py_XDECREF(value);
    }
    return all;
}
