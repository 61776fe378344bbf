/* The expectations in the report of a test. */
#ifndef EPISC_TIMED_RULE_REPORT_H
#define EPISC_TIMED_RULE_REPORT_H
#include "episc_rules.h"
#include "host/job/report.h"

episc_rule_counts episc_counts_of_rule(const episc_scan *scan, uint32_t rule);

/* For episc_job.report_rules. */
void episc_report_rules(const episc_report *report);

#endif
