/* Scans text: tokens, lines, characters or an event stream. */
#ifndef EPISC_JOB_SCAN_H
#define EPISC_JOB_SCAN_H

#include "host/job/job.h"

/* For episc_job.scan. It reads what the job's `open` gives for each path. */
void episc_scan_text(const episc_job *job, episc_scan *scan, episc_window_callback *callback,
                     void *context);

#endif
