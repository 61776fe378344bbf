/* The report as TSV, CSV and JSON. */
#ifndef EPISC_JOB_RECORDS_H
#define EPISC_JOB_RECORDS_H

#include "job/report.h"

void episc_print_records(const episc_report *report);

#endif
