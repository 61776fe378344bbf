/* Reads the time of a line, as a layout spells it. docs/logs.md lists the directives. */
#ifndef EPISC_SCAN_STAMPS_H
#define EPISC_SCAN_STAMPS_H
#include "scan/base.h"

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

/* A time as it is written. A part that is not there is 0. */
typedef struct {
    int32_t year;
    int32_t month;
    int32_t day;
    int32_t hour;
    int32_t minute;
    int32_t offset; /* seconds ahead of UTC */
    int64_t rest;   /* nanoseconds after the minute; or the whole time, if it is a number */
    bool has_clock;
    bool has_zone;
    bool is_since_1970;
} episc_stamp;

EPISC_INLINE bool episc_is_same_minute(const episc_stamp *a, const episc_stamp *b) {
    return a->minute == b->minute && a->hour == b->hour && a->day == b->day &&
           a->month == b->month && a->year == b->year && a->offset == b->offset &&
           a->has_clock == b->has_clock && a->has_zone == b->has_zone;
}

/* Lines in a row mostly share all before the seconds, which is then compared and not read. */
typedef struct {
    const char *spelling;
    const char *seconds; /* its %S */
    size_t size;
    char text[32];
    episc_stamp stamp;
} episc_stamp_cache;

/* Returns what follows the time, or NULL. */
const char *episc_read_stamp(const char *spelling, const char *at, const char *end,
                             episc_stamp_cache *cache, episc_stamp *stamp);

/* Sets the minutes ahead of UTC. Returns false for names that are unknown, or mean several zones.
 */
bool episc_find_zone(const char *name, size_t size, int *minutes);

/* Gives stamps the years and days that they lack, from those before. Start one with zeros. */
typedef struct {
    bool has_begun;
    episc_clock_style style; /* of the first stamp */
    episc_stamp last;
    int64_t last_minute;
    int32_t offset; /* the last that was written */
    int32_t year;   /* of the anchor */
    int64_t anchor; /* a time that several lines agree on */
    int64_t stray;  /* the last one far from it */
    int64_t former; /* the anchor before its last leap, for a while */
    int32_t former_year;
    int32_t minutes_since_leap;
    int64_t shift; /* added to all times, since a 29 February moved them to a leap year */
} episc_almanac;

/* Returns false if there is no such day, or 64 bits cannot hold it. */
bool episc_date_stamp(episc_almanac *almanac, const episc_stamp *stamp, int64_t *time);

#endif
