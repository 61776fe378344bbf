/* --list-windows */
#ifndef EPISC_JOB_WINDOWS_H
#define EPISC_JOB_WINDOWS_H

#include "job/report.h"

/* Scans, and prints each window as it closes. */
void episc_list_windows(const episc_job *job, episc_scan *scan);

#endif
