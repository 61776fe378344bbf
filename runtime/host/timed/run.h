/* Runs a job on a timed set, under either null. */
#ifndef EPISC_TIMED_RUN_H
#define EPISC_TIMED_RUN_H

#include "episc_timed.h"
#include "host/io/follow.h"
#include "host/job/report.h"

/* For a job made with set->set. Fails if the set does not go with the job's options. */
void episc_make_timed(episc_job *job, const episc_timed_set *set);

/* For episc_job.scan. It counts what the job's `feed` gives. */
void episc_scan_timed(const episc_job *job, episc_scan *scan, episc_window_callback *callback,
                      void *context);

/* Says how the job's input is read while it is written. `state` is the path of a state file, or
 * NULL. */
void episc_make_live(episc_live *live, pool *memory, const char *const *paths, size_t count,
                     const char *state);

#endif
