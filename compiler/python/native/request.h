/* One call into the library, free of Python objects, so that it can run without the GIL. */
#ifndef EPISC_NATIVE_REQUEST_H
#define EPISC_NATIVE_REQUEST_H

#include "episc_compiler.h"

typedef enum { REPORT, PAGE, SET, OUTPUTS } output_kind;

/* Files, or else a frame. */
typedef struct {
    episc_data data;
    episc_frame frame;
} request_data;

typedef struct {
    episc_context *context;
    const char *command;
    const char *set_name; /* NULL if there is no set */
    episc_text set_text;
    request_data data;
    request_data train;
    const char
        *part; /* a name for a frame's counts, as equal parts are otherwise taken for repeats */

    episc_options options;
    episc_job_options job;
    episc_mine_options mining;
    episc_summary_options search;
    episc_source_options source;

    FILE *outputs[OUTPUTS];
    const episc_catalog *set;
} request;

/* Sets a flag by its name on the command line. Returns NULL, or else what it takes; that is empty
 * for an unknown flag. The value must stay. */
const char *set_flag(request *call, const char *name, const char *value);

episc_outcome run_request(request *call);

/* Frees the set and the logs that running it left. */
void end_request(request *call);

#endif
