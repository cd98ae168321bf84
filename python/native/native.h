/* What the files of ssexp._native share.
 *
 * The module is a host of ssexp_bridge.h, on Python's stable ABI. It holds the GIL throughout, but
 * any allocation may run a finaliser, and so other threads. A call therefore has its `host` to itself.
 */
#ifndef NATIVE_H
#define NATIVE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <string.h>

#include "ssexp_bridge.h"

/* What a callback returns when it has set an exception. */
#define RAISED SS_ERROR_HOST

/* The classes of _data.py, and their fields. host.c has their names. */
enum {
    SYMBOL_CLASS, KEYWORD_CLASS, CHAR_CLASS, CONSTANT_CLASS, COMPLEX_CLASS, FRACTION_CLASS,
    PAIR_CLASS, BOX_CLASS, VECTOR_CLASS, CYCLIC_LIST_CLASS, ARRAY_CLASS, EXTENSION_CLASS,
    ELEMENT_TYPE_CLASS, EXTENSION_TYPE_CLASS, ERROR_CLASS, CLASS_COUNT
};
enum {
    NAME_FIELD, CHAR_FIELD, NUMBER_FIELD, REAL_FIELD, IMAG_FIELD, NUMERATOR_FIELD, DENOMINATOR_FIELD,
    CAR_FIELD, CDR_FIELD, CONTENT_FIELD, ELEMENT_FIELD, SHAPE_FIELD, ITEMS_FIELD, TYPE_FIELD,
    CHILDREN_FIELD, FIELD_COUNT
};

/* A bridge, and the context of its callbacks. An ss_value is a borrowed PyObject *, perhaps with the bit
 * REACHED_ONCE. Its object is owned by a slot, by `latest`, or by a container that a slot owns. */
typedef struct {
    ss_bridge *bridge;
    /* Each is 0 or owns a reference. */
    uintptr_t *slots;
    size_t slot_count;
    /* The last new reference that a callback gave. It lives until the next. */
    PyObject *latest;
    PyObject *classes[CLASS_COUNT], *fields[FIELD_COUNT];

    /* For a read: where the datum stood, if the cursor asks for spans; and see pause_collector. */
    ss_span span;
    bool has_paused_collector;

    /* For a write: see stand_in_for. `numbers` has the limbs or the dimensions that were last described. */
    PyObject *convert, *stand_ins;
    uint64_t *numbers;
} host;

/* Reading and writing have different heaps, and so cannot share a bridge. */
typedef enum { FOR_READING, FOR_WRITING } purpose;

typedef struct {
    /* By purpose, a host that no call has, or NULL. It remembers its symbols for the next. */
    host *idle[2];
} module_state;

/* ---- host.c. As in Python's own API, NULL means that an exception is set. ---- */

host *take_host(PyObject *module, purpose use);

/* `size` is how many bytes of text the call dealt with. */
void give_host_back(PyObject *module, purpose use, host *h, uint64_t size);

void free_host(host *h);
ss_status reserve_slots(void *context, size_t count);

/* Raises the bridge's error, unless a callback has raised its own. It returns NULL. */
PyObject *raise_failure(host *h);

/* In a write, the walk cannot come to this object again: see `child`. */
#define REACHED_ONCE ((ss_value)1)

static inline PyObject *object_of(ss_value value) { return (PyObject *)(uintptr_t)(value & ~REACHED_ONCE); }
static inline ss_value value_of(PyObject *object) { return (uintptr_t)object; }

static inline PyTypeObject *class_of(const host *h, int which) {
    return (PyTypeObject *)h->classes[which];
}

/* Takes over a new reference, or NULL, and lends it until the next. */
static inline PyObject *lend(host *h, PyObject *object) {
    PyObject *earlier = h->latest;
    h->latest = object;
    Py_XDECREF(earlier);
    return object;
}

/* The new reference comes first, since dropping the old one may run a finaliser. */
static inline void save_slot(void *context, size_t slot, ss_value value) {
    uintptr_t *place = &((host *)context)->slots[slot], earlier = *place;
    *place = (uintptr_t)value;
    Py_XINCREF(object_of(value));
    Py_XDECREF(object_of(earlier));
}

static inline ss_value load_slot(void *context, size_t slot) { return ((host *)context)->slots[slot]; }

/* A read makes no garbage, but Python 3.11 would search all that it has made again and again. Later
 * versions wait until Python code runs, and these two make 3.11 do the same. So that no program can
 * tell, the collector must be resumed around any Python code. */
static inline void pause_collector(host *h) { h->has_paused_collector = PyGC_Disable(); }

static inline void resume_collector(host *h) {
    if (h->has_paused_collector) PyGC_Enable();
}

/* ---- The module's contents, which _native.pyi describes. ---- */

/* options.c */
PyObject *new_options(PyObject *module, PyObject *arguments);
PyObject *new_constants(void);
const ss_options *options_in(PyObject *capsule);

/* reading.c. `*out` gets a new reference, or NULL. */
ss_status read_datum(host *h, ss_input *in, const ss_options *options, PyObject **out);
PyObject *new_pair(host *h, PyObject *car, PyObject *cdr);

/* inputs.c */
PyObject *read_text(PyObject *module, PyObject *arguments);
PyObject *new_stream(PyObject *module, PyObject *unused);
PyObject *read_next(PyObject *module, PyObject *arguments);

/* kinds.c */
int32_t rare_kind_of(const host *h, PyObject *object);
PyObject *stand_in_for(host *h, PyObject *object);

/* An SS_KIND_, or SS_HOST_LIST. What is SS_KIND_FOREIGN needs a stand-in. */
static inline int32_t kind_of(const host *h, PyObject *object) {
    const PyTypeObject *type = Py_TYPE(object);
    return type == class_of(h, SYMBOL_CLASS) ? SS_KIND_SYMBOL
           : type == &PyList_Type            ? SS_HOST_LIST
           : type == &PyUnicode_Type         ? SS_KIND_STRING
           : type == &PyLong_Type            ? SS_KIND_INTEGER
           : type == &PyFloat_Type           ? SS_KIND_FLONUM
                                             : rare_kind_of(h, object);
}

/* writing.c */
PyObject *write_text(PyObject *module, PyObject *arguments);

/* exporter.c */
extern PyType_Spec exporter_spec;

#endif
