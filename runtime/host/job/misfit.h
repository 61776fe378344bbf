/* Notes for data that is plainly not what the set or its model describes. */
#ifndef EPISC_JOB_MISFIT_H
#define EPISC_JOB_MISFIT_H

#include "host/job/report.h"

/* `results` may be NULL. */
void episc_note_misfit(const episc_job *job, const episc_scan *scan, const episc_result *results);

/* For symbols with no occurrences, by id. They may be another tool's operators. */
void episc_note_unseen(const pool *memory, const episc_set *set, const uint64_t *occurrences);

#endif
