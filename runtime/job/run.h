/* Scans or merges, then saves or reports. A scanner and `episc test` both come through here, which
 * is why they print the same bytes. */
#ifndef EPISC_JOB_RUN_H
#define EPISC_JOB_RUN_H

#include "job/report.h"

/* Returns the report, or NULL if the job saves counts or lists windows. */
const episc_report *episc_run_job(const episc_job *job);

/* Its first half. Returns the scan, or NULL if that was all that the job asks for. */
episc_scan *episc_gather(const episc_job *job);

#endif
