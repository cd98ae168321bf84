/* The base class that gives Array the buffer protocol, which a class in Python cannot have before 3.12.
 */
#include "native.h"

/* What a view points into. */
typedef struct {
    Py_buffer items;
    char format[4];
    Py_ssize_t shape[PyBUF_MAX_NDIM], strides[PyBUF_MAX_NDIM];
} layout;

static bool has(int flags, int wanted) { return (flags & wanted) == wanted; }

static bool refuse(const char *message) {
    PyErr_SetString(PyExc_BufferError, message);
    return false;
}

/* Sets all of `view` but its owner, for these elements in row-major order. */
static bool lay_out(Py_buffer *view, layout *l, const char *format, Py_ssize_t size, PyObject *shape,
                    int flags) {
    const Py_ssize_t rank = PyTuple_Size(shape);
    Py_ssize_t stride = size;
    if (rank > PyBUF_MAX_NDIM || size < 1 || strlen(format) >= sizeof l->format)
        return refuse("a buffer cannot have this many dimensions, or this format");
    for (Py_ssize_t axis = rank; axis-- > 0;) {
        const Py_ssize_t length = l->shape[axis] = PyLong_AsSsize_t(PyTuple_GetItem(shape, axis));
        if (PyErr_Occurred()) return false;
        if (length < 0 || (length > 0 && stride > PY_SSIZE_T_MAX / length))
            return refuse("a buffer cannot have this shape");
        l->strides[axis] = stride;
        stride *= length;
    }
    if (stride != l->items.len) return refuse("the items do not fill the shape");
    *view = (Py_buffer){.buf = l->items.buf,
                        .len = stride,
                        .itemsize = size,
                        .readonly = l->items.readonly,
                        .ndim = (int)rank,
                        .format = strcpy(l->format, format),
                        .shape = rank ? l->shape : NULL,
                        .strides = rank ? l->strides : NULL,
                        .internal = l};
    if (has(flags, PyBUF_F_CONTIGUOUS) && !PyBuffer_IsContiguous(view, 'F'))
        return refuse("the array is row-major");
    if (!has(flags, PyBUF_FORMAT)) view->format = NULL;
    if (!has(flags, PyBUF_STRIDES)) view->strides = NULL;
    if (!has(flags, PyBUF_ND)) view->ndim = 1, view->shape = NULL;
    return true;
}

static void free_layout(layout *l) {
    if (l) PyBuffer_Release(&l->items);
    PyMem_Free(l);
}

/* Array._layout gives the format, the size of an element, the shape as a tuple, and the items. */
static int get_buffer(PyObject *self, Py_buffer *view, int flags) {
    layout *l = PyMem_Calloc(1, sizeof *l);
    PyObject *parts = l ? PyObject_CallMethod(self, "_layout", NULL) : PyErr_NoMemory(), *shape, *items;
    const char *format;
    Py_ssize_t size;
    const bool is_made =
        parts && PyArg_ParseTuple(parts, "snO!O", &format, &size, &PyTuple_Type, &shape, &items) &&
        PyObject_GetBuffer(items, &l->items, flags & PyBUF_WRITABLE) == 0 &&
        lay_out(view, l, format, size, shape, flags);
    Py_XDECREF(parts);
    if (!is_made) free_layout(l);
    view->obj = is_made ? Py_NewRef(self) : NULL;
    return is_made ? 0 : -1;
}

static void release_buffer(PyObject *Py_UNUSED(self), Py_buffer *view) { free_layout(view->internal); }

static PyType_Slot slots[] = {
    {Py_bf_getbuffer, get_buffer}, {Py_bf_releasebuffer, release_buffer}, {0, NULL}};

PyType_Spec exporter_spec = {.name = "ssexp._native.Exporter",
                             .basicsize = sizeof(PyObject),
                             .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
                             .slots = slots};
