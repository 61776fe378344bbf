/* The slide test, from a scan's rows to a report. docs/time.md has the method. */
#ifndef EPISC_SLIDE_JUDGE_H
#define EPISC_SLIDE_JUDGE_H

#include "episc_timed.h"
#include "job/report.h"

const episc_report *episc_judge_slides(const episc_job *job, episc_scan *scan);

#endif
