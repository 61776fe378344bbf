/* The report as TSV, CSV and JSON. */
#ifndef EPISC_JOB_RECORDS_H
#define EPISC_JOB_RECORDS_H

#include "job/report.h"

void episc_print_records(const episc_report *report);

/* The fields of an episode's record that come before its total length, and after. */
void episc_put_identity(episc_record *record, const episc_episode *episode,
                        const episc_result *result);
void episc_put_verdict(episc_record *record, const episc_set *set, const episc_result *result);
void episc_put_probability(episc_record *record, const char *name, double log_p);

#endif
