/* Scans a log, whole or in batches, for the formats that only episc reads. */
#ifndef ANALYSIS_LOG_SCAN_H
#define ANALYSIS_LOG_SCAN_H

#include "host/job/job.h"
#include "input/read/input.h"

/* For episc_job.scan. The job's `context` is a data_files. */
void scan_log(const episc_job *job, episc_scan *scan, episc_window_callback *callback,
              void *context);

#endif
