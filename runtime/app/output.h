/* Output files that appear whole or not at all, and never in place of an input. */
#ifndef EPISC_APP_OUTPUT_H
#define EPISC_APP_OUTPUT_H

#include "app/message.h"

/* NULL and "-" are standard output. A regular file stays out of sight until the commit. */
FILE *episc_open_output(const char *path);

/* Whether the path names standard output, a pipe or a device, which are written directly. */
bool episc_is_stream(const char *path);

/* Fails if this open file is also an output. So open the outputs first. */
void episc_guard_input(int descriptor, const char *name);

/* Pushes out what was written so far, or fails. */
void episc_flush_output(FILE *file);

/* Finishes every output, and only then puts each in its place. */
void episc_commit_outputs(void);

#endif
