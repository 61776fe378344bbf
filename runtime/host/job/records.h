/* The report as TSV, CSV and JSON. */
#ifndef EPISC_JOB_RECORDS_H
#define EPISC_JOB_RECORDS_H

#include "host/job/report.h"

void episc_print_records(const episc_report *report);

void episc_put_probability(episc_record *record, const char *name, double log_p);

#endif
