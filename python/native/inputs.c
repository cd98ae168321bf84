/* What is read: a text that holds one datum, or a stream that comes in chunks. */
#include "native.h"

/* ---- A text ---- */

/* Reads what must be the end of the text. Only a stray datum pays for the spans. */
static ss_status expect_end(host *h, ss_input *in, const ss_options *options) {
    PyObject *stray;
    if (in->at == in->end && in->ahead_len == 0) return SS_OK;
    in->cursor.positions = SS_POSITIONS_SPANS;
    const ss_status status = read_datum(h, in, options, &stray);
    if (status != SS_OK) return status == SS_EOF ? SS_OK : status;
    Py_DECREF(stray);
    const ss_position start = h->span.start;
    const ss_cursor cursor = {.offset = start.offset, .line = start.line, .column = start.column};
    return ss_tape_fail(h->bridge, NULL, SS_ERROR_SYNTAX, "there is more text after the datum",
                        &cursor);
}

PyObject *read_text(PyObject *module, PyObject *arguments) {
    PyObject *bytes, *capsule, *datum;
    const ss_options *options;
    host *h;
    if (!PyArg_ParseTuple(arguments, "SO", &bytes, &capsule) || !(options = options_in(capsule)) ||
        !(h = take_host(module, FOR_READING)))
        return NULL;
    const char *text = PyBytes_AsString(bytes);
    const size_t len = (size_t)PyBytes_Size(bytes);
    ss_input in;
    ss_input_from_buffer(&in, text, len);
    ss_status status = read_datum(h, &in, options, &datum);
    if (status == SS_OK) status = expect_end(h, &in, options);
    else if (status == SS_EOF)
        ss_tape_fail(h->bridge, NULL, SS_ERROR_INCOMPLETE, "the text holds no datum", &in.cursor);
    if (status != SS_OK) {
        Py_CLEAR(datum);
        ss_bridge_set_excerpt(h->bridge, text, len, 0);
        raise_failure(h);
    }
    give_host_back(module, FOR_READING, h, len);
    return datum;
}

/* ---- A stream ---- */

/* At least this much of the text before the last chunk is kept, for the excerpt of an error. */
#define HISTORY ((size_t)1 << 16)

static const char capsule_name[] = "ssexp stream";

typedef struct {
    ss_input in;
    /* The latest text, which starts at `offset` in the stream and ends with the last chunk. */
    char *text;
    size_t len, room;
    uint64_t offset;
    /* Borrowed, and NULL unless a read is under way. */
    PyObject *chunks;
    host *reader;
} stream;

static ss_status append(stream *s, const char *chunk, size_t len) {
    if (s->len > 2 * HISTORY) {
        s->offset += s->len - HISTORY;
        memmove(s->text, s->text + s->len - HISTORY, HISTORY);
        s->len = HISTORY;
    }
    if (len >= s->room - s->len) {
        const size_t room = 2 * s->len + len + 1;
        char *text = PyMem_Realloc(s->text, room);
        if (!text) return SS_ERROR_NO_MEMORY;
        s->text = text;
        s->room = room;
    }
    s->in.at = memcpy(s->text + s->len, chunk, len);
    s->in.end = s->in.at + len;
    s->len += len;
    return SS_OK;
}

static ss_status fill(ss_input *in) {
    stream *s = in->port;
    resume_collector(s->reader);
    PyObject *chunk = PyIter_Next(s->chunks);
    pause_collector(s->reader);
    char *bytes;
    Py_ssize_t len;
    if (!chunk) return PyErr_Occurred() ? RAISED : SS_EOF;
    const ss_status status =
        PyBytes_AsStringAndSize(chunk, &bytes, &len) < 0 ? RAISED : append(s, bytes, (size_t)len);
    Py_DECREF(chunk);
    return status;
}

static void free_stream(PyObject *capsule) {
    stream *s = PyCapsule_GetPointer(capsule, capsule_name);
    PyMem_Free(s->text);
    PyMem_Free(s);
}

PyObject *new_stream(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments)) {
    stream *s = PyMem_Calloc(1, sizeof *s);
    if (!s) return PyErr_NoMemory();
    ss_input_from_buffer(&s->in, NULL, 0);
    s->in.fill = fill;
    s->in.port = s;
    PyObject *capsule = PyCapsule_New(s, capsule_name, free_stream);
    if (!capsule) PyMem_Free(s);
    return capsule;
}

PyObject *read_next(PyObject *module, PyObject *arguments) {
    PyObject *stream_capsule, *chunks, *options_capsule, *datum = NULL;
    const ss_options *options;
    stream *s;
    if (!PyArg_ParseTuple(arguments, "OOO", &stream_capsule, &chunks, &options_capsule) ||
        !(s = PyCapsule_GetPointer(stream_capsule, capsule_name)) ||
        !(options = options_in(options_capsule)))
        return NULL;
    if (!PyIter_Check(chunks)) return PyErr_Format(PyExc_TypeError, "the chunks must be an iterator");
    if (s->chunks) return PyErr_Format(PyExc_ValueError, "the stream is being read");
    s->chunks = chunks;
    host *h = s->reader = take_host(module, FOR_READING);
    if (h) {
        const uint64_t start = s->in.cursor.offset;
        const ss_status status = read_datum(h, &s->in, options, &datum);
        if (status == SS_EOF) {
            datum = Py_NewRef(Py_None);
        } else if (status != SS_OK) {
            ss_bridge_set_excerpt(h->bridge, s->text, s->len, s->offset);
            raise_failure(h);
        }
        give_host_back(module, FOR_READING, h, s->offset + s->len - start);
    }
    s->chunks = NULL;
    s->reader = NULL;
    return datum;
}
