/* A time that has been read, and the days of the calendar. */
#ifndef EPISC_TIME_MOMENT_H
#define EPISC_TIME_MOMENT_H

#include "base/text.h"

enum { BILLION = 1000000000, DAY = 86400 };

/* As find_day gives it. */
#define START_OF_1970 (INT64_C(719529) * DAY)

/* A date that only the whole column can settle. */
typedef struct {
    uint8_t first; /* 0 if there is nothing to settle */
    uint8_t second;
    uint16_t year : 13; /* as written, perhaps in two digits */
    uint16_t has_no_year : 1;
    uint16_t is_month_first : 1; /* these two are known if the month has a name */
    uint16_t is_month_second : 1;
} open_date;

typedef struct {
    int64_t whole; /* seconds, without those of an open date; or a plain number's whole part */
    uint32_t nanos : 30;
    uint32_t open_mark : 2; /* the episc_decimal_mark in 1,200 or 1.200, which may part thousands */
    open_date date;
} moment;

typedef enum { NOT_A_TIME, PLAIN_NUMBER, TIME_OF_DAY, FULL_DATE, DATE_WITHOUT_YEAR } time_kind;

/* In the order of the --date-order flag's choices. */
typedef enum { DAY_FIRST, MONTH_FIRST, YEAR_FIRST, UNKNOWN_ORDER } date_order;

/* What one value tells about its column. */
typedef struct {
    bool is_dotted; /* an open date with a year is written with points */
    bool has_clock;
    bool has_day;
    uint32_t zone;        /* a hash of a zone's name whose offset is not known, or 0 */
    uint8_t decimal_mark; /* the episc_decimal_mark that it proves */
} time_clues;

/* Two digits are a year from 1969 to 2068. */
int64_t full_year(int64_t year);

/* Sets the seconds at which a day starts. Returns false if there is no such day. */
bool find_day(int64_t year, int64_t month, int64_t day, int64_t *seconds);

/* The same for an open date. `year` is for one that has none. */
bool find_open_day(open_date date, date_order order, int64_t year, int64_t *seconds);

static inline void set_nanos(moment *value, int64_t nanos) {
    value->nanos = (uint32_t)nanos & 0x3FFFFFFFu;
}

static inline size_t count_digits(const char *at) {
    size_t count = 0;
    while (is_digit(at[count]))
        count++;
    return count;
}

static inline int64_t take_digits(const char **at, size_t count) {
    int64_t value = 0;
    for (; count > 0; count--)
        value = 10 * value + (*(*at)++ - '0');
    return value;
}

#endif
