/* note [Dates with no year]
 * A date takes the year that puts it from a month before the anchor to eleven months after. The
 * anchor follows dates near it, and leaps only when a second minute agrees, so one odd line moves
 * nothing. For a while after a leap, dates that go on from the old anchor bring it back. */
#include "scan/stamps.h"

enum { FIRST_YEAR = 2001, MINUTES_OF_DOUBT = 100 };
#define STRAGGLE (31 * EPISC_DAY)

static bool is_leap_year(int32_t year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

static int64_t local_minute(const episc_stamp *stamp, int32_t year) {
    static const int16_t before_month[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    const int64_t leap_days = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400 +
                              (is_leap_year(year) && stamp->month > 2);
    const int64_t days =
        365 * (int64_t)year + leap_days + before_month[stamp->month - 1] + stamp->day - 719529;
    return days * EPISC_DAY + (60 * stamp->hour + stamp->minute) * (60 * EPISC_SECOND);
}

static bool is_near(int64_t a, int64_t b, int64_t reach) {
    return a - b <= reach && b - a <= reach;
}

static int32_t nearest_year(const episc_almanac *almanac, const episc_stamp *stamp) {
    if (almanac->minutes_since_leap < MINUTES_OF_DOUBT && almanac->former_year &&
        is_near(local_minute(stamp, almanac->former_year), almanac->former, EPISC_DAY))
        return almanac->former_year;
    const int64_t step = local_minute(stamp, almanac->year) - almanac->anchor;
    const int32_t year = almanac->year + (step < -STRAGGLE) - (step >= 366 * EPISC_DAY - STRAGGLE);
    return year > 2250 || year < 1690 ? almanac->year : year;
}

static void move_anchor(episc_almanac *almanac, int64_t minute, int32_t year) {
    const bool leaps = !is_near(minute, almanac->anchor, STRAGGLE);
    almanac->minutes_since_leap += almanac->minutes_since_leap < MINUTES_OF_DOUBT;
    if (leaps && !is_near(minute, almanac->stray, 11 * STRAGGLE)) {
        almanac->stray = minute;
        return;
    }
    if (leaps) {
        almanac->former = almanac->anchor;
        almanac->former_year = almanac->year;
        almanac->minutes_since_leap = 0;
    }
    almanac->anchor = minute;
    almanac->year = year;
    almanac->stray = 0;
}

/* The calendar moves to a leap year, and the shift keeps time from jumping with it. */
static int32_t move_to_leap_year(episc_almanac *almanac, int32_t year) {
    int32_t leap = year;
    while (!is_leap_year(leap))
        leap++;
    const episc_stamp january = {.month = 1, .day = 1};
    const int64_t moved = local_minute(&january, leap) - local_minute(&january, year);
    almanac->shift -= moved;
    almanac->anchor += moved;
    almanac->year += leap - year;
    almanac->former_year = 0;
    return leap;
}

/* In a log that began with no years, all dates are local and have none. */
static int64_t minute_of_date(episc_almanac *almanac, const episc_stamp *stamp) {
    const bool is_yearless = almanac->style == EPISC_YEARLESS_DATES;
    if (!almanac->year) {
        almanac->year = stamp->year ? stamp->year : FIRST_YEAR;
        almanac->anchor = local_minute(stamp, almanac->year);
    }
    int32_t year = stamp->year && !is_yearless ? stamp->year : nearest_year(almanac, stamp);
    if (stamp->month == 2 && stamp->day == 29 && !is_leap_year(year))
        year = move_to_leap_year(almanac, year);
    const int64_t minute = local_minute(stamp, year);
    if (stamp->year && !is_yearless) {
        almanac->anchor = minute;
        almanac->year = year;
    } else {
        move_anchor(almanac, minute, year);
    }
    almanac->offset = stamp->has_zone && !is_yearless ? stamp->offset : almanac->offset;
    return minute + almanac->shift - almanac->offset * EPISC_SECOND;
}

/* A log's lines are in order, so half a day's step back is a new day. */
static int64_t minute_of_day(const episc_almanac *almanac, const episc_stamp *stamp) {
    const int64_t last = almanac->last_minute + almanac->offset * EPISC_SECOND;
    const int64_t step =
        (60 * stamp->hour + stamp->minute) * (60 * EPISC_SECOND) - last % EPISC_DAY;
    const int64_t days = step < -EPISC_DAY / 2                                        ? 1
                         : step > EPISC_DAY - 600 * EPISC_SECOND && last >= EPISC_DAY ? -1
                                                                                      : 0;
    return almanac->last_minute + step + days * EPISC_DAY;
}

static bool is_real_day(const episc_stamp *stamp) {
    static const int8_t days[] = {31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return stamp->day >= 1 && stamp->day <= days[stamp->month - 1] &&
           (stamp->month != 2 || stamp->day < 29 || is_leap_year(stamp->year));
}

bool episc_date_stamp(episc_almanac *almanac, const episc_stamp *stamp, int64_t *time) {
    const bool is_same_minute = almanac->has_begun && episc_is_same_minute(stamp, &almanac->last);
    if (!is_same_minute && stamp->month && !is_real_day(stamp))
        return false;
    if (!almanac->has_begun)
        almanac->style = stamp->year || stamp->is_since_1970 ? EPISC_DATES
                         : stamp->month                      ? EPISC_YEARLESS_DATES
                         : stamp->has_clock                  ? EPISC_TIMES_OF_DAY
                                                             : EPISC_NUMBERS;
    almanac->has_begun = true;
    if (!is_same_minute) {
        almanac->last_minute = stamp->month       ? minute_of_date(almanac, stamp)
                               : stamp->has_clock ? minute_of_day(almanac, stamp)
                                                  : 0;
        almanac->last = *stamp;
    }
    return !__builtin_add_overflow(almanac->last_minute, stamp->rest, time);
}
