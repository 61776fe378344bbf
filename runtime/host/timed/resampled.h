/* The nulls that rearrange the data: from a scan's rows to a report. docs/time.md has the methods.
 */
#ifndef EPISC_TIMED_RESAMPLED_H
#define EPISC_TIMED_RESAMPLED_H
#include "host/job/report.h"

const episc_null_test *episc_resampled_null(void);

#endif
