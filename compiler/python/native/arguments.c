#include "arguments.h"

bool take_flags(PyObject *flags, request *call) {
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(flags); i++) {
        const char *name = NULL;
        const char *value = NULL;
        if (!PyArg_ParseTuple(PyList_GET_ITEM(flags, i), "yy", &name, &value))
            return false;
        const char *takes = set_flag(call, name, value);
        if (takes) {
            PyErr_Format(PyExc_ValueError, "--%s takes %s", name, takes);
            return false;
        }
    }
    return true;
}

/* Takes over the reference. */
static PyObject *keep(PyObject *kept, PyObject *object) {
    const bool is_kept = object && PyList_Append(kept, object) == 0;
    Py_XDECREF(object);
    return is_kept ? object : NULL;
}

static void *allocate(PyObject *kept, Py_ssize_t count, size_t size) {
    PyObject *block =
        keep(kept, PyByteArray_FromStringAndSize(NULL, (count + 1) * (Py_ssize_t)size));
    return block ? PyByteArray_AS_STRING(block) : NULL;
}

static bool take_texts(PyObject *list, PyObject *kept, episc_texts *texts) {
    episc_text *items = allocate(kept, PyList_GET_SIZE(list), sizeof *items);
    *texts = (episc_texts){(size_t)PyList_GET_SIZE(list), items};
    for (Py_ssize_t i = 0; items && i < PyList_GET_SIZE(list); i++) {
        char *bytes = NULL;
        Py_ssize_t size = 0;
        if (PyBytes_AsStringAndSize(PyList_GET_ITEM(list, i), &bytes, &size) != 0)
            return false;
        items[i] = (episc_text){bytes, (size_t)size};
    }
    return items != NULL;
}

static bool take_array(PyObject *given, PyObject *kept, size_t count, episc_column *array) {
    int kind = 0;
    PyObject *values = NULL;
    PyObject *names = NULL;
    if (!PyArg_ParseTuple(given, "iOO!", &kind, &values, &PyList_Type, &names))
        return false;
    PyObject *view = keep(kept, PyMemoryView_FromObject(values));
    if (!view)
        return false;
    const Py_buffer *buffer = PyMemoryView_GET_BUFFER(view);
    const size_t width = kind == EPISC_NO_VALUES ? 0 : kind == EPISC_LABELS ? 4 : 8;
    if (!PyBuffer_IsContiguous(buffer, 'C') || (size_t)buffer->len != count * width) {
        PyErr_SetString(PyExc_ValueError, "a column does not have a value for each row");
        return false;
    }
    *array = (episc_column){(episc_value_kind)kind, buffer->buf, {0, NULL}};
    return take_texts(names, kept, &array->names);
}

static bool take_fields(PyObject *names, PyObject *arrays, PyObject *kept, episc_frame *frame) {
    episc_column *fields = allocate(kept, PyList_GET_SIZE(names), sizeof *fields);
    frame->fields = fields;
    for (Py_ssize_t i = 0; fields && i < PyList_GET_SIZE(names); i++) {
        PyObject *array = PyList_GetItem(arrays, i);
        if (!array || !take_array(array, kept, frame->count, &fields[i]))
            return false;
    }
    return fields && take_texts(names, kept, &frame->field_names);
}

static bool take_paths(PyObject *list, PyObject *kept, episc_data *data) {
    const char **paths = allocate(kept, PyList_GET_SIZE(list), sizeof(char *));
    *data = (episc_data){paths, (size_t)PyList_GET_SIZE(list), NULL};
    for (Py_ssize_t i = 0; paths && i < PyList_GET_SIZE(list); i++)
        if (!PyArg_Parse(PyList_GET_ITEM(list, i), "y", &paths[i]))
            return false;
    return paths != NULL;
}

bool take_data(PyObject *given, PyObject *kept, request_data *data) {
    if (given == Py_None)
        return true;
    if (PyList_Check(given))
        return take_paths(given, kept, &data->data);
    Py_ssize_t count = 0;
    PyObject *arrays[3];
    episc_frame *frame = &data->frame;
    PyObject *names = NULL, *fields = NULL;
    if (!PyArg_ParseTuple(given, "nOOOO!O!", &count, &arrays[0], &arrays[1], &arrays[2],
                          &PyList_Type, &names, &PyList_Type, &fields))
        return false;
    frame->count = (size_t)count;
    return take_fields(names, fields, kept, frame) &&
           take_array(arrays[0], kept, frame->count, &frame->events) &&
           take_array(arrays[1], kept, frame->count, &frame->keys) &&
           take_array(arrays[2], kept, frame->count, &frame->times);
}
