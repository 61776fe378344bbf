/* Scans or merges, then saves or reports. A scanner and `episc test` both come through here, which
 * is why they print the same bytes. */
#ifndef EPISC_JOB_RUN_H
#define EPISC_JOB_RUN_H

#include "host/job/report.h"

/* Returns the report, or NULL if the job saves counts or lists windows. */
const episc_report *episc_run_job(const episc_job *job);

#endif
