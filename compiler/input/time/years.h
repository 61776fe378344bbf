/* Gives years to dates that have none, from the order in which a file has them. */
#ifndef EPISC_TIME_YEARS_H
#define EPISC_TIME_YEARS_H

#include "scan/base.h"

/* Days here are seconds since the start of a leap year. */
typedef struct {
    uint64_t forward; /* steps from one day to another */
    uint64_t backward;
    bool has_day;
    bool is_doubting; /* the last date was far from `last_day`, and has not replaced it */
    int64_t last_day;
    int64_t year; /* from 0 */
} year_counter;

/* The first pass, which tells whether the file runs forwards, backwards or neither way. */
void survey_day(year_counter *years, int64_t day);
bool is_in_order(const year_counter *years);

/* The second pass. With no survey, the file runs forwards. */
void restart_years(year_counter *years);
int64_t year_of_day(year_counter *years, int64_t day);

#endif
