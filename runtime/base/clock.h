/* Times and durations as text. Both are in nanoseconds. */
#ifndef EPISC_BASE_CLOCK_H
#define EPISC_BASE_CLOCK_H

#include "base/digits.h"

#define EPISC_SECOND INT64_C(1000000000)
#define EPISC_HOUR (3600 * EPISC_SECOND)
#define EPISC_DAY (24 * EPISC_HOUR)

/* What a log's times were written as. */
typedef enum {
    EPISC_NUMBERS,
    EPISC_DATES,
    EPISC_YEARLESS_DATES,
    EPISC_TIMES_OF_DAY
} episc_clock_style;

typedef struct {
    episc_clock_style style;
    int64_t unit; /* what 1 stands for in a report: a power of ten, up to a second */
} episc_clock;

/* An exact decimal, in the unit. */
episc_digits episc_decimal_digits(int64_t value, int64_t unit);

/* For people: a date in UTC, or the file's own number. */
episc_digits episc_time_digits(int64_t time, episc_clock clock);

/* As the language has it, and exactly: "90s", "5m". */
episc_digits episc_duration_digits(uint64_t duration);

/* To two or three digits, for people: "45s", "1.5h". */
episc_digits episc_rough_duration(uint64_t duration);

/* A limit as the language has it; and as a number of seconds or events. */
episc_digits episc_limit_digits(bool in_time, uint64_t limit);
episc_digits episc_limit_number(bool in_time, uint64_t limit);

#endif
