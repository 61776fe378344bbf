#include "input/time/number.h"

#include "episc_compiler.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 64 };

/* Adds a digit that stands for 10^power. Digits below a billionth are dropped. */
static bool place_digit(moment *value, int digit, long power) {
    int64_t worth = digit;
    for (long i = 0; worth != 0 && i < (power < 0 ? power + 9 : power); i++)
        if (__builtin_mul_overflow(worth, 10, &worth))
            return false;
    if (power >= 0)
        return !__builtin_add_overflow(value->whole, worth, &value->whole);
    set_nanos(value, value->nanos + (power >= -9 ? worth : 0));
    return true;
}

/* 1700000000, -2.5, 1700000000,123 or 1.7e9 */
static bool parse_number(const char *at, moment *value) {
    const bool negative = *at == '-';
    at += negative || *at == '+';
    const size_t whole = count_digits(at);
    if (whole > 0 && whole < 19 && !negative && at[whole] == '\0') {
        value->whole = take_digits(&at, whole);
        return true;
    }
    const size_t marks = at[whole] == '.' || at[whole] == ',';
    const size_t size = whole + marks + count_digits(at + whole + marks);
    char *end = NULL;
    const long exponent =
        tolower((unsigned char)at[size]) == 'e' ? strtol(at + size + 1, &end, 10) : 0;
    if (size == marks || (end ? *end || end == at + size + 1 : at[size]) || exponent < -99 ||
        exponent > 99)
        return false;
    long power = (long)whole - 1 + exponent;
    for (size_t i = 0; i < size; i++)
        if (is_digit(at[i]) && !place_digit(value, at[i] - '0', power--))
            return false;
    if (negative) {
        value->whole = -value->whole - (value->nanos > 0);
        set_nanos(value, value->nanos ? BILLION - value->nanos : 0);
    }
    return true;
}

/* Two columns of digits, such as 081109 and 203615, or seconds and nanoseconds. */
static bool parse_number_pair(const char *at, moment *value) {
    const size_t first = count_digits(at);
    const size_t second = at[first] == ' ' ? count_digits(at + first + 1) : 0;
    if (first == 0 || first > 18 || second == 0 || second > 9 || at[first + 1 + second] != '\0')
        return false;
    *value = (moment){.whole = take_digits(&at, first)};
    at++;
    set_nanos(value, take_digits(&at, second));
    return true;
}

/* 1,200,000 or 1.200,25 or 1'200: more marks than one, or one that is never decimal. */
static bool parse_grouped(const char *at, moment *value, time_clues *clues) {
    char bare[LONGEST_NUMBER];
    const size_t lead = (size_t)(*at == '-') + count_digits(at + (*at == '-'));
    const char mark = at[lead];
    if (lead == 0 || lead > 4 || !mark || !strchr(".,'_", mark) || strlen(at) >= sizeof bare)
        return false;
    size_t size = lead;
    memcpy(bare, at, lead);
    for (at += lead; *at == mark && count_digits(at + 1) == 3; at += 4, size += 3)
        memcpy(bare + size, at + 1, 3);
    memcpy(bare + size, at, strlen(at) + 1);
    clues->decimal_mark = mark == ',' ? EPISC_DECIMAL_POINT : mark == '.' ? EPISC_DECIMAL_COMMA : 0;
    return size > lead && *at != mark && parse_number(bare, value);
}

static void weigh_mark(const char *text, moment *value, time_clues *clues) {
    text += *text == '-' || *text == '+';
    const size_t lead = count_digits(text);
    const uint8_t mark = text[lead] == '.'   ? EPISC_DECIMAL_POINT
                         : text[lead] == ',' ? EPISC_DECIMAL_COMMA
                                             : 0;
    if (mark && lead > 0 && lead <= 3 && *text != '0' && count_digits(text + lead + 1) == 3 &&
        !text[lead + 4])
        value->open_mark = mark & 3u;
    else
        clues->decimal_mark = mark;
}

/* .NET's JSON has /Date(1700000000000+0100)/, in which the offset only informs. */
static bool parse_wrapped(const char *at, moment *value) {
    const size_t digits = strncmp(at, "/Date(", 6) == 0 ? count_digits(at + 6) : 0;
    if (digits == 0 || digits > 18)
        return false;
    at += 6;
    value->whole = take_digits(&at, digits);
    return true;
}

bool parse_plain_number(const char *text, moment *value, time_clues *clues) {
    if (parse_number(text, value)) {
        weigh_mark(text, value, clues);
        return true;
    }
    *value = (moment){0};
    return parse_number_pair(text, value) || parse_grouped(text, value, clues) ||
           parse_wrapped(text, value);
}

moment as_thousands(moment value) {
    return (moment){.whole = 1000 * value.whole + value.nanos / 1000000};
}

bool as_packed_date(moment number, moment *date) {
    static const int64_t FIRST = 19000101000000000; /* with milliseconds */
    int64_t digits = number.whole;
    int padding = 0;
    for (; digits > 0 && digits < FIRST / 2; digits *= 10)
        padding++;
    const int64_t year = digits / 10000000000000;
    const int64_t clock[] = {digits / 10000000 % 100, digits / 100000 % 100, digits / 1000 % 100};
    *date = (moment){0};
    if (number.nanos || padding > 9 || (padding % 2 == 0 && padding > 0) || padding == 1 ||
        year < 1900 || year > 2099 || clock[0] > 23 || clock[1] > 59 || clock[2] > 59 ||
        !find_day(year, digits / 100000000000 % 100, digits / 1000000000 % 100, &date->whole))
        return false;
    date->whole += 3600 * clock[0] + 60 * clock[1] + clock[2];
    set_nanos(date, digits % 1000 * 1000000);
    return true;
}
