/* The slide test's report. */
#ifndef EPISC_SLIDE_REPORT_H
#define EPISC_SLIDE_REPORT_H

#include "episc_timed.h"
#include "job/report.h"

/* As the language has it; and as a number of seconds or events. */
episc_digits episc_limit_digits(const episc_timed_set *set, uint64_t limit);
episc_digits episc_limit_number(const episc_timed_set *set, uint64_t limit);

/* Two lines, as episc_print_summary has them. */
void episc_print_slide_summary(FILE *out, const episc_report *report);

/* In the job's format, which is not HTML. */
void episc_print_slides(const episc_report *report);

#endif
