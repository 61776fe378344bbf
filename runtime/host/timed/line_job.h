/* Raw lines for a set with one window, in events. Its scanner takes one sequence after another, so
 * each file's ids are first gathered by key. */
#ifndef EPISC_TIMED_LINE_JOB_H
#define EPISC_TIMED_LINE_JOB_H
#include "episc_lines.h"
#include "host/job/job.h"

void episc_make_line_job(episc_job *job, const episc_line_set *lines);

#endif
