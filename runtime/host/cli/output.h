/* Output files that appear whole or not at all, and never in place of an input. */
#ifndef EPISC_CLI_OUTPUT_H
#define EPISC_CLI_OUTPUT_H

#include "host/cli/console.h"

/* NULL and "-" are standard output. A regular file stays out of sight until the commit. */
FILE *episc_open_output(const char *path);

/* For output that is read while it grows. A file is added to, and never replaced. */
FILE *episc_open_live_output(const char *path);

/* Whether the path names standard output, a pipe or a device, which are written directly. */
bool episc_is_stream(const char *path);

/* Speaks on the console, and refuses an input that is also an output. So open those first. */
episc_host episc_console_host(void);

/* Exits with the message of a call that failed. Call it before errno changes. */
void episc_exit_if_failed(episc_outcome outcome, const char *message);

/* Finishes every output, and only then puts each in its place. */
void episc_commit_outputs(void);

#endif
