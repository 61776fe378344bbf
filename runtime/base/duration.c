#include "base/duration.h"

#include <string.h>

#include "base/words.h"

static uint64_t unit_named(episc_text name) {
    static const struct {
        const char *name;
        uint64_t size;
    } units[] = {{"ns", 1},
                 {"us", 1000},
                 {"ms", 1000000},
                 {"s", EPISC_SECOND},
                 {"m", 60 * EPISC_SECOND},
                 {"h", EPISC_HOUR},
                 {"d", EPISC_DAY}};
    for (size_t i = 0; i < EPISC_LENGTH(units); i++)
        if (name.size == strlen(units[i].name) && memcmp(name.bytes, units[i].name, name.size) == 0)
            return units[i].size;
    return 0;
}

static size_t count_digits(episc_text text, size_t from) {
    size_t end = from;
    while (end < text.size && text.bytes[end] >= '0' && text.bytes[end] <= '9')
        end++;
    return end - from;
}

/* From the last digit up, so that every step of a whole number of nanoseconds is whole too. */
static bool add_fraction(episc_text digits, uint64_t unit, uint64_t *size) {
    uint64_t part = 0;
    for (size_t i = digits.size; i-- > 0; part /= 10)
        if ((part += (uint64_t)(digits.bytes[i] - '0') * unit) % 10 != 0)
            return false;
    *size += part;
    return true;
}

const char *episc_parse_duration(episc_text text, uint64_t *nanoseconds) {
    const size_t whole = count_digits(text, 0);
    const size_t point = whole < text.size && text.bytes[whole] == '.';
    const episc_text fraction = {text.bytes + whole + point, count_digits(text, whole + point)};
    const episc_text name = {fraction.bytes + fraction.size,
                             text.size - whole - point - fraction.size};
    uint64_t number = 0;
    const bool fits = whole == 0 || episc_parse_count(text.bytes, whole, &number);
    const uint64_t unit = unit_named(name);
    if (unit == 0 || whole + fraction.size == 0)
        return EPISC_DURATION_FORMS;
    *nanoseconds = number * unit;
    if (!add_fraction(fraction, unit, nanoseconds))
        return "a whole number of nanoseconds";
    return fits && number <= EPISC_LONGEST_DURATION / unit && *nanoseconds <= EPISC_LONGEST_DURATION
               ? NULL
               : "a duration of up to 3650d";
}
