/* The report for people. */
#ifndef EPISC_JOB_TABLE_H
#define EPISC_JOB_TABLE_H

#include "job/report.h"

/* Two lines: what was scanned, and what was found or what to try. They hold no user's text. */
void episc_print_summary(FILE *out, const episc_report *report);

void episc_print_table(const episc_report *report);

/* For tables of other tests: how many were tested and found, and the rows with other figures. */
typedef void episc_row_printer(const episc_report *report, uint32_t episode);

void episc_print_findings(FILE *out, const episc_report *report);
void episc_print_rows(const episc_report *report, const char *heading,
                      episc_row_printer *print_figures);

#endif
