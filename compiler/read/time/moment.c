#include "read/time/moment.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { BILLION = 1000000000, DAY = 86400, SOME_LEAP_YEAR = 2000, LONGEST_FIELD = 9 };

bool find_day(int64_t year, int64_t month, int64_t day, int64_t *seconds) {
    static const int16_t before_month[] = {0,   31,  59,  90,  120, 151, 181,
                                           212, 243, 273, 304, 334, 365};
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (month < 1 || month > 12 || day < 1 ||
        day > before_month[month] - before_month[month - 1] + (leap && month == 2))
        return false;
    const int64_t leap_days =
        (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400 + (leap && month > 2);
    *seconds = (365 * year + leap_days + before_month[month - 1] + day) * DAY;
    return true;
}

static int64_t full_year(int64_t year) {
    return year >= 100 ? year : year < 69 ? 2000 + year : 1900 + year;
}

bool find_open_day(open_date date, date_order order, int first_month, int64_t *seconds) {
    if (order == YEAR_FIRST && !date.has_no_year)
        return find_day(full_year(date.first), date.second, date.year, seconds);
    const bool day_first = order == DAY_FIRST && !date.is_month_first;
    const int month = day_first ? date.second : date.first;
    const int64_t year =
        date.has_no_year ? SOME_LEAP_YEAR + 4 * (month < first_month) : full_year(date.year);
    return find_day(year, month, day_first ? date.first : date.second, seconds);
}

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static size_t count_digits(const char *at) {
    size_t count = 0;
    while (is_digit(at[count]))
        count++;
    return count;
}

static int64_t take_digits(const char **at, size_t count) {
    int64_t value = 0;
    for (; count > 0; count--)
        value = 10 * value + (*(*at)++ - '0');
    return value;
}

/* Adds a digit that stands for 10^power. Digits below a billionth are dropped. */
static bool place_digit(moment *value, int digit, long power) {
    int64_t worth = digit;
    for (long i = 0; worth != 0 && i < (power < 0 ? power + 9 : power); i++)
        if (__builtin_mul_overflow(worth, 10, &worth))
            return false;
    if (power >= 0)
        return !__builtin_add_overflow(value->whole, worth, &value->whole);
    value->nanos += power >= -9 ? (uint32_t)worth : 0;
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
    if (negative)
        *value = (moment){
            -value->whole - (value->nanos > 0), value->nanos ? BILLION - value->nanos : 0, {0}};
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
    value->nanos = (uint32_t)take_digits(&at, second);
    return true;
}

typedef struct {
    const char *at;
    int64_t numbers[3]; /* of the date */
    bool is_long[3];    /* written with more than two digits */
    size_t count;
    int month; /* if it has a name */
    bool dotted;
    bool has_clock;
    bool after_clock; /* and no part of the date has come since, so a sign starts an offset */
    bool has_offset;
    int64_t hour;
    int64_t seconds; /* since the hour, less the zone's offset */
    uint32_t nanos;
} time_fields;

/* Two digits, after a separator or packed against the last two. */
static int64_t take_sexagesimal(time_fields *fields, char separator) {
    const char *at = fields->at + (separator && *fields->at == separator);
    const size_t digits = (size_t)episc_min(count_digits(at), 2);
    if (digits == 0 || (separator && at == fields->at))
        return -1;
    fields->at = at;
    return take_digits(&fields->at, digits);
}

static bool parse_clock(time_fields *fields, size_t digits) {
    const bool packed = digits == 4 || digits == 6;
    if (fields->has_clock || (!packed && digits > 2))
        return false;
    fields->has_clock = fields->after_clock = true;
    fields->hour = take_digits(&fields->at, packed ? 2 : digits);
    const char separator = (char)(packed ? '\0' : *fields->at == '.' ? '.' : ':');
    const int64_t minute = take_sexagesimal(fields, separator);
    const int64_t second = minute < 0 ? -1 : take_sexagesimal(fields, separator);
    fields->seconds += 60 * (minute < 0 ? 0 : minute) + (second < 0 ? 0 : second);
    if (second >= 0 && *fields->at && strchr(".,:", *fields->at) && is_digit(fields->at[1])) {
        uint32_t worth = BILLION;
        for (fields->at++; is_digit(*fields->at); fields->at++)
            fields->nanos += (uint32_t)(*fields->at - '0') * (worth /= 10);
    }
    return fields->hour <= 24 && minute < 60 && second <= 60 && !is_digit(*fields->at);
}

static bool parse_offset(time_fields *fields) {
    const int64_t sign = *fields->at++ == '-' ? 1 : -1;
    const size_t digits = count_digits(fields->at);
    const int64_t hours = take_digits(&fields->at, digits == 1 || digits == 3 ? 1 : 2);
    const int64_t minutes = take_sexagesimal(fields, digits > 2 ? '\0' : ':');
    fields->seconds += sign * (3600 * hours + 60 * (minutes < 0 ? 0 : minutes));
    fields->has_offset = true;
    return digits <= 4 && hours < 24 && minutes < 60;
}

static bool parse_digits(time_fields *fields) {
    const size_t digits = count_digits(fields->at);
    const bool date_is_whole = fields->count + (fields->month > 0) == 3;
    if (date_is_whole || (digits <= 2 && fields->at[digits] == ':'))
        return parse_clock(fields, digits);
    const bool packed = digits == 8 && fields->count == 0 && fields->month == 0;
    for (size_t i = 0; i < (packed ? 3 : 1) && (packed || digits <= 4); i++) {
        const size_t taken = !packed ? digits : i == 0 ? 4 : 2;
        fields->is_long[fields->count] = taken > 2;
        fields->numbers[fields->count++] = take_digits(&fields->at, taken);
    }
    fields->after_clock = false;
    fields->dotted |= *fields->at == '.' && fields->count == 1;
    return packed || digits <= 4;
}

/* The place of a word in a list, from 1, or 0. Three letters of a longer entry are enough. */
static int find_word(const char *list, const char *word, size_t size) {
    for (int place = 1; *list; place++) {
        const size_t length = strcspn(list, " ");
        if ((size == length || (size >= 3 && size < length)) && strncasecmp(list, word, size) == 0)
            return place;
        list += length + (list[length] == ' ');
    }
    return 0;
}

static bool parse_word(time_fields *fields) {
    static const int8_t zone_hours[] = {0, 1, 1, 2, 2, 3, 9, -4, -5, -5, -6, -6, -7, -7, -8};
    char word[LONGEST_FIELD];
    size_t size = 0;
    for (; isalpha((unsigned char)*fields->at) || (size == 1 && *fields->at == '.'); fields->at++) {
        if (size == sizeof word)
            return false;
        if (*fields->at != '.')
            word[size++] = *fields->at;
    }
    const int month =
        find_word("january february march april may june july august september october "
                  "november december",
                  word, size);
    const int half = fields->has_clock ? find_word("am pm", word, size) : 0;
    const int zone =
        find_word("wet west cet cest eet eest jst edt est cdt cst mdt mst pdt pst", word, size);
    if (month && (fields->month || fields->count == 3))
        return false;
    if (half && fields->hour > 12)
        return false;
    fields->month += month;
    fields->hour = half ? fields->hour % 12 + 12 * (half - 1) : fields->hour;
    fields->seconds -= zone && !fields->has_offset ? 3600 * zone_hours[zone - 1] : 0;
    return month || half || zone ||
           find_word("t z utc gmt at of st nd rd th monday tuesday wednesday thursday friday "
                     "saturday sunday",
                     word, size);
}

static bool parse_fields(time_fields *fields) {
    for (bool valid = true; valid;) {
        const char next = *fields->at;
        const bool zone_name = fields->has_offset && (next == '[' || next == '(');
        if (next == '\0' || zone_name)
            return true;
        if (is_digit(next))
            valid = parse_digits(fields);
        else if (isalpha((unsigned char)next))
            valid = parse_word(fields);
        else if ((next == '+' || next == '-') && fields->after_clock && is_digit(fields->at[1]))
            valid = !fields->has_offset && parse_offset(fields);
        else /* Some programs put a narrow no-break space before AM and PM. */
            valid = strchr(" \t-/.,:_[]\xC2\xA0\xE2\x80\xAF", *fields->at++) != NULL;
    }
    return false;
}

static time_kind leave_open(const time_fields *fields, int64_t first, int64_t second,
                            moment *value) {
    if (first < 1 || first > 99 || second < 1 || second > 31)
        return NOT_A_TIME;
    value->date =
        (open_date){(uint8_t)first, (uint8_t)second, (uint16_t)fields->numbers[2] & 0x3FFFu,
                    fields->count<3, fields->month> 0};
    return fields->count < 3 ? DATE_WITHOUT_YEAR : FULL_DATE;
}

static time_kind resolve_date(const time_fields *fields, moment *value) {
    const int64_t *numbers = fields->numbers;
    const bool year_first = fields->is_long[0];
    bool valid = false;
    if (fields->count == 0)
        return fields->has_clock && !fields->month ? TIME_OF_DAY : NOT_A_TIME;
    if (fields->month && fields->count == 1 && !year_first)
        return leave_open(fields, fields->month, numbers[0], value);
    if (fields->month)
        valid = find_day(full_year(numbers[!year_first]), fields->month,
                         fields->count == 1 ? 1 : numbers[year_first], &value->whole);
    else if (year_first)
        valid =
            find_day(numbers[0], numbers[1], fields->count == 3 ? numbers[2] : 1, &value->whole);
    else
        return leave_open(fields, numbers[0], numbers[1], value);
    return valid ? FULL_DATE : NOT_A_TIME;
}

/* A spreadsheet's number for a day, then a clock from another column: 45292 14:07. */
static bool parse_serial_day(const char *at, moment *value) {
    if (count_digits(at) != 5 || at[5] != ' ')
        return false;
    time_fields fields = {.at = at + 5};
    if (!parse_fields(&fields) || resolve_date(&fields, value) != TIME_OF_DAY)
        return false;
    find_day(1899, 12, 30, &value->whole);
    value->whole += DAY * take_digits(&at, 5) + 3600 * fields.hour + fields.seconds;
    value->nanos = fields.nanos;
    return true;
}

time_kind parse_time(episc_text text, moment *value, bool *dotted) {
    *value = (moment){0};
    if (strlen(text.bytes) != text.size)
        return NOT_A_TIME;
    if (parse_number(text.bytes, value) || parse_number_pair(text.bytes, value))
        return PLAIN_NUMBER;
    *value = (moment){0};
    if (parse_serial_day(text.bytes, value))
        return FULL_DATE;
    time_fields fields = {.at = text.bytes};
    *value = (moment){0};
    const time_kind kind = parse_fields(&fields) ? resolve_date(&fields, value) : NOT_A_TIME;
    value->whole += 3600 * fields.hour + fields.seconds;
    value->nanos = fields.nanos;
    *dotted = fields.dotted;
    return kind;
}
