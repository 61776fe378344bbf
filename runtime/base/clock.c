#include "base/clock.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static void append_fraction(episc_digits *digits, uint64_t part, uint64_t unit) {
    size_t size = strlen(digits->text);
    if (part > 0)
        digits->text[size++] = '.';
    for (; part > 0; part %= unit)
        digits->text[size++] = (char)('0' + part / (unit /= 10));
    digits->text[size] = '\0';
}

episc_digits episc_decimal_digits(int64_t value, int64_t unit) {
    const uint64_t size = value < 0 ? -(uint64_t)value : (uint64_t)value;
    episc_digits digits;
    snprintf(digits.text, sizeof digits.text, "%s%" PRIu64, value < 0 ? "-" : "",
             size / (uint64_t)unit);
    append_fraction(&digits, size % (uint64_t)unit, (uint64_t)unit);
    return digits;
}

episc_digits episc_time_digits(int64_t time, episc_clock clock) {
    time = episc_written_time(time, clock);
    const int64_t part = time % EPISC_SECOND;
    const time_t seconds = (time_t)(time / EPISC_SECOND - (part < 0));
    struct tm fields;
    if (clock.style == EPISC_NUMBERS || !gmtime_r(&seconds, &fields))
        return episc_decimal_digits(time, clock.unit);
    episc_digits digits;
    strftime(digits.text, sizeof digits.text,
             clock.style == EPISC_DATES            ? "%Y-%m-%d %H:%M:%S"
             : clock.style == EPISC_YEARLESS_DATES ? "%b %d %H:%M:%S"
                                                   : "%H:%M:%S",
             &fields);
    append_fraction(&digits, (uint64_t)(part < 0 ? part + EPISC_SECOND : part), EPISC_SECOND);
    return digits;
}

static const struct {
    uint64_t size;
    const char *name;
} time_units[] = {{EPISC_DAY, "d"},
                  {EPISC_HOUR, "h"},
                  {60 * EPISC_SECOND, "m"},
                  {EPISC_SECOND, "s"},
                  {1000000, "ms"},
                  {1000, "us"},
                  {1, "ns"}};

episc_digits episc_rough_duration(uint64_t duration) {
    size_t i = duration == 0 ? 3 : 0;
    while (duration > 0 && duration < time_units[i].size * (i < 3 ? 2 : 1))
        i++;
    const uint64_t tenths = (uint64_t)(10 * (double)duration / (double)time_units[i].size + 0.5);
    episc_digits digits =
        episc_decimal_digits((int64_t)(tenths < 100 ? tenths : (tenths + 5) / 10 * 10), 10);
    memcpy(digits.text + strlen(digits.text), time_units[i].name, strlen(time_units[i].name) + 1);
    return digits;
}

episc_digits episc_duration_digits(uint64_t duration) {
    size_t i = duration == 0 ? 3 : 0;
    while (duration % time_units[i].size != 0)
        i++;
    episc_digits digits;
    snprintf(digits.text, sizeof digits.text, "%" PRIu64 "%s", duration / time_units[i].size,
             time_units[i].name);
    return digits;
}

episc_digits episc_limit_digits(bool in_time, uint64_t limit) {
    return in_time ? episc_duration_digits(limit) : episc_decimal_digits((int64_t)limit, 1);
}

episc_digits episc_limit_number(bool in_time, uint64_t limit) {
    return episc_decimal_digits((int64_t)limit, in_time ? EPISC_SECOND : 1);
}
