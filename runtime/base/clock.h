/* Times and durations as text. Both are in nanoseconds. */
#ifndef EPISC_BASE_CLOCK_H
#define EPISC_BASE_CLOCK_H

#include "base/digits.h"

#include "scan/stamps.h"

typedef struct {
    episc_clock_style style;
    int64_t unit; /* what 1 stands for in a report: a power of ten, up to a second */
    /* Where the log's own clock was set back, times are shifted so that they go on rising. */
    int64_t shifted_since;
    int64_t shift;
    int64_t earlier_shift;
} episc_clock;

/* The time as the log wrote it. */
EPISC_INLINE int64_t episc_written_time(int64_t time, episc_clock clock) {
    return time - (time >= clock.shifted_since ? clock.shift : clock.earlier_shift);
}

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
