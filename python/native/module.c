/* The module ssexp._native. */
#include "native.h"

#include <float.h>

/* Takes over the reference, which may be NULL after a failure. */
static int add(PyObject *module, const char *name, PyObject *value) {
    const int outcome = PyModule_AddObjectRef(module, name, value);
    Py_XDECREF(value);
    return outcome;
}

static int fill_module(PyObject *module) {
    if (add(module, "Exporter", PyType_FromSpec(&exporter_spec)) < 0 ||
        add(module, "CONSTANTS", new_constants()) < 0 ||
        PyModule_AddIntConstant(module, "LONG_DOUBLE_DIGITS", LDBL_MANT_DIG) < 0)
        return -1;
    return PyModule_AddStringConstant(module, "VERSION", ss_version());
}

static void free_module(void *module) {
    module_state *state = PyModule_GetState(module);
    free_host(state->idle[FOR_READING]);
    free_host(state->idle[FOR_WRITING]);
}

static PyMethodDef functions[] = {
    {"new_options", new_options, METH_VARARGS, NULL}, {"read_text", read_text, METH_VARARGS, NULL},
    {"new_stream", new_stream, METH_NOARGS, NULL},    {"read_next", read_next, METH_VARARGS, NULL},
    {"write_text", write_text, METH_VARARGS, NULL},   {NULL, NULL, 0, NULL},
};

static PyModuleDef_Slot slots[] = {{Py_mod_exec, fill_module}, {0, NULL}};

static PyModuleDef definition = {.m_base = PyModuleDef_HEAD_INIT,
                                 .m_name = "ssexp._native",
                                 .m_size = sizeof(module_state),
                                 .m_methods = functions,
                                 .m_slots = slots,
                                 .m_free = free_module};

PyMODINIT_FUNC PyInit__native(void) { return PyModuleDef_Init(&definition); }
