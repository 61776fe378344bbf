/* `check`: prints the exceptions to a set's expectations as they come. */
#ifndef EPISC_TIMED_CHECK_H
#define EPISC_TIMED_CHECK_H
#include "host/job/job.h"

/* Returns their number. `state` is the path of a state file, or NULL. */
uint64_t episc_check_job(const episc_job *job, const char *state);

#endif
