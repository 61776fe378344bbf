/* The forms of a summary. */
#ifndef EPISC_REPORT_SUMMARY_H
#define EPISC_REPORT_SUMMARY_H

#include "base/clock.h"
#include "base/pool.h"
#include "episc_summary.h"

/* JSON has all of it. TSV and CSV have a row for each finding and variant. */
void print_summary_records(FILE *out, const episc_summary *summary, episc_format format);

typedef struct {
    size_t width; /* of the screen */
    bool colour;
    bool all; /* otherwise it fits one screen */
} table_style;

void print_summary_table(FILE *out, const episc_summary *summary, table_style style);
void print_summary_page(FILE *out, const episc_summary *summary);

#endif
