/* episc._native: see _native.pyi. */
#include "arguments.h"

#include <stdlib.h>
#include <string.h>

/* A stream into memory. */
typedef struct {
    FILE *file;
    char *bytes;
    size_t size;
} capture;

typedef struct {
    episc_context *context;
    capture notes; /* each ends with a zero byte */
} session;

static void on_message(void *user, episc_message kind, const char *text) {
    if (kind < EPISC_PROGRESS)
        fwrite(text, 1, strlen(text) + 1, ((session *)user)->notes.file);
}

static bool open_capture(capture *stream) {
    return (stream->file = open_memstream(&stream->bytes, &stream->size)) != NULL;
}

static PyObject *bytes_of(capture *stream) {
    return fflush(stream->file) == 0
               ? PyBytes_FromStringAndSize(stream->bytes, (Py_ssize_t)stream->size)
               : PyErr_NoMemory();
}

static void close_capture(capture *stream) {
    if (stream->file)
        fclose(stream->file);
    free(stream->bytes);
}

static void free_session(PyObject *capsule) {
    session *own = PyCapsule_GetPointer(capsule, "episc");
    if (own->context)
        episc_context_free(own->context);
    close_capture(&own->notes);
    free(own);
}

static PyObject *new_session(PyObject *module, PyObject *unused) {
    (void)module;
    (void)unused;
    session *own = calloc(1, sizeof *own);
    PyObject *capsule = own ? PyCapsule_New(own, "episc", free_session) : NULL;
    if (!capsule)
        free(own);
    else if (open_capture(&own->notes) &&
             (own->context = episc_context_new(&(episc_host){on_message, NULL, own})))
        return capsule;
    Py_XDECREF(capsule);
    return PyErr_NoMemory();
}

static PyObject *cancel(PyObject *module, PyObject *capsule) {
    (void)module;
    const session *own = PyCapsule_GetPointer(capsule, "episc");
    if (!own)
        return NULL;
    episc_cancel(own->context);
    Py_RETURN_NONE;
}

static PyObject *names_of(const episc_columns *columns) {
    PyObject *list = PyList_New((Py_ssize_t)columns->count);
    for (size_t i = 0; list && i < columns->count; i++) {
        PyObject *name = PyUnicode_DecodeFSDefault(columns->names[i]);
        if (!name)
            Py_CLEAR(list);
        else
            PyList_SET_ITEM(list, (Py_ssize_t)i, name);
    }
    return list;
}

/* A name that no column has stands for keys that differ. */
static episc_columns shared_key_of(const episc_catalog *set) {
    const episc_texts *fields = set ? episc_shared_key_of(set) : &(episc_texts){0, NULL};
    return fields
               ? (episc_columns){fields->count > 0, {fields->count ? fields->items[0].bytes : NULL}}
               : (episc_columns){1, {""}};
}

static PyObject *describe_set(const episc_catalog *set) {
    const episc_input_options *input = set ? episc_input_of(set) : &(episc_input_options){0};
    const episc_columns by = shared_key_of(set);
    return Py_BuildValue("{sNsNsNsN}", "event", names_of(&input->event), "key",
                         names_of(&input->key), "time", names_of(&input->time), "by",
                         names_of(&by));
}

static PyObject *describe_rows(const request *call) {
    if (!call->data.data.log || !call->job.list_windows)
        Py_RETURN_NONE;
    const episc_log_columns log = episc_columns_of(call->data.data.log);
    const Py_ssize_t count = (Py_ssize_t)log.count;
    return Py_BuildValue("(y#y#)", log.lines ? (const char *)log.lines : "",
                         log.lines ? 4 * count : 0, log.times ? (const char *)log.times : "",
                         log.times ? 8 * count : 0);
}

static PyObject *run_captured(session *own, request *call) {
    capture outputs[OUTPUTS] = {{0}};
    bool are_open = true;
    for (output_kind kind = 0; kind < OUTPUTS; kind++) {
        are_open &= open_capture(&outputs[kind]);
        call->outputs[kind] = outputs[kind].file;
    }
    PyThreadState *thread = PyEval_SaveThread();
    const episc_outcome outcome = are_open ? run_request(call) : EPISC_OK;
    PyEval_RestoreThread(thread);
    PyObject *result =
        !are_open
            ? PyErr_NoMemory()
            : Py_BuildValue("(yNNNNNN)", outcome == EPISC_OK ? NULL : episc_error(own->context),
                            bytes_of(&own->notes), bytes_of(&outputs[REPORT]),
                            bytes_of(&outputs[PAGE]), bytes_of(&outputs[SET]),
                            describe_set(call->set), describe_rows(call));
    end_request(call);
    for (output_kind kind = 0; kind < OUTPUTS; kind++)
        close_capture(&outputs[kind]);
    return result;
}

static PyObject *run(PyObject *module, PyObject *arguments) {
    (void)module;
    request call = {0};
    PyObject *capsule, *data, *train, *flags;
    Py_ssize_t set_size = 0;
    if (!PyArg_ParseTuple(arguments, "Oszy#OOO!", &capsule, &call.command, &call.set_name,
                          &call.set_text.bytes, &set_size, &data, &train, &PyList_Type, &flags))
        return NULL;
    session *own = PyCapsule_GetPointer(capsule, "episc");
    PyObject *kept = own ? PyList_New(0) : NULL;
    if (!kept)
        return NULL;
    call.context = own->context;
    call.set_text.size = (size_t)set_size;
    const bool is_ready = take_flags(flags, &call) && take_data(data, kept, &call.data) &&
                          take_data(train, kept, &call.train);
    PyObject *result = is_ready ? run_captured(own, &call) : NULL;
    Py_DECREF(kept);
    return result;
}

static PyMethodDef functions[] = {{"new_session", new_session, METH_NOARGS, NULL},
                                  {"cancel", cancel, METH_O, NULL},
                                  {"run", run, METH_VARARGS, NULL},
                                  {NULL, NULL, 0, NULL}};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "episc._native",
                                 .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void);
PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddStringConstant(module, "version", EPISC_VERSION) != 0)
        Py_CLEAR(module);
    return module;
}
