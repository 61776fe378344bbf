/* Python objects as the parts of a request. Each function returns false with an exception set. */
#ifndef EPISC_NATIVE_ARGUMENTS_H
#define EPISC_NATIVE_ARGUMENTS_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "request.h"

/* `kept` is a list that takes whatever the request points into. */

/* A list of (name, value) bytes. */
bool take_flags(PyObject *flags, request *call);

/* None, a list of paths as bytes, or a tuple of a count and three (kind, buffer, names). */
bool take_data(PyObject *given, PyObject *kept, request_data *data);

#endif
