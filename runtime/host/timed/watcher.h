/* `watch`: prints a timed set's windows as they complete. */
#ifndef EPISC_TIMED_WATCHER_H
#define EPISC_TIMED_WATCHER_H
#include "host/job/job.h"

/* `state` is the path of a state file, or NULL. */
void episc_watch_job(const episc_job *job, const char *state);

/* Whether output with columns needs its header: a file that is added to has one already. */
bool episc_needs_header(const episc_job *job);

#endif
