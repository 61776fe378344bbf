/* Runs a job on a timed set, under either null. */
#ifndef EPISC_TIMED_RUN_H
#define EPISC_TIMED_RUN_H

#include "episc_timed.h"
#include "host/job/report.h"

/* For a job made with set->set. Fails if the set does not go with the job's options. */
void episc_make_timed(episc_job *job, const episc_timed_set *set);

/* For episc_job.scan. It reads what the job's `open` gives: text, or a stream of either version. */
void episc_scan_timed_text(const episc_job *job, episc_scan *scan, episc_window_callback *callback,
                           void *context);

#endif
