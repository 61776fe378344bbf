/* The report for people. */
#ifndef EPISC_JOB_TABLE_H
#define EPISC_JOB_TABLE_H

#include "host/job/report.h"

/* Two lines: what was scanned, and what was found or what to try. They hold no user's text. */
void episc_print_summary(FILE *out, const episc_report *report);

void episc_print_table(const episc_report *report);

#endif
