/* Notes for data that is plainly not what the set or its model describes. */
#ifndef EPISC_JOB_MISFIT_H
#define EPISC_JOB_MISFIT_H

#include "host/job/report.h"

/* `results` may be NULL. */
void episc_note_misfit(const episc_job *job, const episc_scan *scan, const episc_result *results);

#endif
