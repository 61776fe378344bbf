/* Tests a set on data, through the runtime that generated scanners link. */
#ifndef ANALYSIS_TEST_H
#define ANALYSIS_TEST_H

#include "analysis/prepare.h"

/* Compiles, scans and reports. `names` are the data as the caller gave them, for titles and
 * digests. `whole` is the log that the data is a half of, or NULL. */
episc_verdict test_prepared(const prepared_set *prepared, const episc_data *names,
                            const episc_job_options *options, const event_log *whole);

#endif
