/* Times as people write them. Only their order matters. */
#ifndef READ_TIME_MOMENT_H
#define READ_TIME_MOMENT_H

#include "core/base.h"

/* A date that only the whole column can settle. */
typedef struct {
    uint8_t first; /* 0 if there is nothing to settle */
    uint8_t second;
    uint16_t year : 14; /* as written, perhaps in two digits */
    uint16_t has_no_year : 1;
    uint16_t is_month_first : 1; /* known, as the month has a name */
} open_date;

typedef struct {
    int64_t whole; /* seconds, without those of an open date; or a plain number's whole part */
    uint32_t nanos;
    open_date date;
} moment;

typedef enum { NOT_A_TIME, PLAIN_NUMBER, TIME_OF_DAY, FULL_DATE, DATE_WITHOUT_YEAR } time_kind;

/* In the order of the --date-order flag's choices. */
typedef enum { DAY_FIRST, MONTH_FIRST, YEAR_FIRST, UNKNOWN_ORDER } date_order;

/* The text has a zero byte after it. Sets *dotted if an open date is written with points. */
time_kind parse_time(episc_text text, moment *value, bool *dotted);

/* Sets the seconds at which a day starts. Returns false if there is no such day. */
bool find_day(int64_t year, int64_t month, int64_t day, int64_t *seconds);

/* The same for an open date. A missing year is a leap year, or the next for months below
 * `first_month`. */
bool find_open_day(open_date date, date_order order, int first_month, int64_t *seconds);

#endif
