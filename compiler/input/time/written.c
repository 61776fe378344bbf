#include "input/time/written.h"

#include "input/time/number.h"
#include "scan/stamps.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_FIELD = 9 };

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
    bool after_t; /* ISO 8601's, so a point starts a fraction */
    bool month_is_second;
    int64_t named_offset; /* counts only if there is no other */
    uint32_t zone;
    int64_t days; /* after the date, for weeks and days of the year */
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

static int64_t take_fraction(time_fields *fields) {
    int64_t nanos = 0;
    int64_t worth = BILLION;
    for (fields->at++; is_digit(*fields->at); fields->at++)
        nanos += (*fields->at - '0') * (worth /= 10);
    return nanos;
}

/* It is of the last unit given. After a colon it counts milliseconds, padded or not. */
static void parse_fraction(time_fields *fields, int64_t unit) {
    const size_t digits = *fields->at ? count_digits(fields->at + 1) : 0;
    if (digits == 0 || !strchr(unit == 1 ? ".,:" : ".,", *fields->at))
        return;
    const int64_t padding = *fields->at != ':' || digits > 2 ? 1 : digits == 1 ? 100 : 10;
    const int64_t nanos = take_fraction(fields) / padding * unit;
    fields->seconds += nanos / BILLION;
    fields->nanos = (uint32_t)(nanos % BILLION);
}

static bool parse_clock(time_fields *fields, size_t digits) {
    const bool packed = digits == 4 || digits == 6;
    if (fields->has_clock || (!packed && digits > 2))
        return false;
    fields->has_clock = fields->after_clock = true;
    fields->hour = take_digits(&fields->at, packed ? 2 : digits);
    const char *next = fields->at;
    const bool is_dotted =
        *next == '.' && (!fields->after_t || next[1 + count_digits(next + 1)] == '.');
    const bool is_dashed = *next == '-' && count_digits(next + 1) == 2 &&
                           (next[3] == '-' || (!next[3] && !fields->after_t && !packed));
    const char separator = (char)(packed ? '\0' : is_dotted || is_dashed ? *next : ':');
    const int64_t minute = take_sexagesimal(fields, separator);
    const int64_t second = minute < 0 ? -1 : take_sexagesimal(fields, separator);
    fields->seconds += 60 * (minute < 0 ? 0 : minute) + (second < 0 ? 0 : second);
    if (second >= 0 || fields->after_t)
        parse_fraction(fields, second >= 0 ? 1 : minute >= 0 ? 60 : 3600);
    return fields->hour <= 24 && minute < 60 && second <= 60 && !is_digit(*fields->at);
}

static bool is_minus(const char *at) {
    return strncmp(at, "\xE2\x88\x92", 3) == 0;
}

static bool parse_offset(time_fields *fields) {
    const int64_t sign = *fields->at == '+' ? -1 : 1;
    fields->at += is_minus(fields->at) ? 3 : 1;
    const size_t digits = count_digits(fields->at);
    const int64_t hours = take_digits(&fields->at, digits == 1 || digits == 3 ? 1 : 2);
    const int64_t minutes = take_sexagesimal(fields, digits > 2 ? '\0' : ':');
    fields->seconds += sign * (3600 * hours + 60 * (minutes < 0 ? 0 : minutes));
    if (*fields->at == ':' && count_digits(fields->at + 1) == 2)
        fields->seconds += sign * take_sexagesimal(fields, ':');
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
        if ((size == length || (size >= 3 && size < length)) && *list == (*word | 32) &&
            strncasecmp(list, word, size) == 0)
            return place;
        list += length + (list[length] == ' ');
    }
    return 0;
}

/* Europe/Berlin, or a name such as IST that has several meanings. */
static bool parse_unknown_zone(time_fields *fields, const char *start, size_t size) {
    const bool is_region = *fields->at == '/' && isalpha((unsigned char)fields->at[1]);
    if (is_region)
        fields->at += strcspn(fields->at, " ])");
    fields->zone = (uint32_t)episc_hash_bytes(0, start, (size_t)(fields->at - start)) | 1u;
    return fields->has_clock && (is_region || (size >= 3 && size <= 5 && start[size - 1] == 'T'));
}

static bool parse_word(time_fields *fields) {
    const char *start = fields->at;
    char word[LONGEST_FIELD + 1] = "";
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
    int minutes = 0;
    const bool is_zone = !month && episc_find_zone(word, size, &minutes);
    if ((month && (fields->month || fields->count == 3)) || (half && fields->hour > 12))
        return false;
    fields->month += month;
    fields->month_is_second |= month && fields->count == 1;
    fields->after_t |= size == 1 && word[0] == 'T';
    fields->hour = half ? fields->hour % 12 + 12 * (half - 1) : fields->hour;
    fields->named_offset = is_zone ? 60 * minutes : fields->named_offset;
    return month || half || is_zone ||
           find_word("t at of st nd rd th monday tuesday wednesday thursday friday saturday sunday",
                     word, size) ||
           parse_unknown_zone(fields, start, size);
}

/* ISO 8601's 2024-W10-2 and 2024-065, with or without dashes. */
static void parse_counted_day(time_fields *fields) {
    const char *at = fields->at;
    const size_t digits = count_digits(at);
    if (digits != 4 && (digits != 7 || at[7] != 'T'))
        return;
    const int64_t year = take_digits(&at, 4);
    at += *at == '-';
    if (*at == 'W' && count_digits(++at) >= 2) {
        int64_t fourth = 0; /* of January, which lies in week 1 */
        find_day(year, 1, 4, &fourth);
        fields->days = 3 - (fourth / DAY + 4) % 7 + 7 * (take_digits(&at, 2) - 1);
        at += *at == '-' && is_digit(at[1]);
        fields->days += is_digit(*at) ? take_digits(&at, 1) - 1 : 0;
    } else if (count_digits(at) == 3) {
        fields->days = take_digits(&at, 3) - 1;
    } else {
        return;
    }
    if (fields->days < -3 || fields->days > 373) {
        fields->days = 0;
        return;
    }
    *fields = (time_fields){
        .at = at, .numbers = {year, 1, 1}, .is_long = {true}, .count = 3, .days = fields->days};
}

/* Some programs put a narrow no-break space before AM and PM. The others are 年, 月 and 日. */
static bool skip_separator(time_fields *fields) {
    static const char *const wide[] = {"\xC2\xA0",     "\xE2\x80\xAF", "\xE2\x80\x8E",
                                       "\xE5\xB9\xB4", "\xE6\x9C\x88", "\xE6\x97\xA5"};
    if (strchr(" \t-/.,:_[]@()", *fields->at))
        return *fields->at++;
    for (size_t i = 0; i < EPISC_LENGTH(wide); i++)
        if (strncmp(fields->at, wide[i], strlen(wide[i])) == 0) {
            fields->at += strlen(wide[i]);
            return true;
        }
    return false;
}

static bool parse_fields(time_fields *fields) {
    for (bool valid = true; valid;) {
        const char next = *fields->at;
        const bool zone_name = fields->has_offset && (next == '[' || next == '(');
        if (next == '\0' || zone_name || (fields->has_offset && strncmp(fields->at, "m=", 2) == 0))
            return true; /* The last is Go's monotonic clock. */
        if (is_digit(next))
            valid = parse_digits(fields);
        else if (isalpha((unsigned char)next))
            valid = parse_word(fields);
        else if ((fields->after_clock ||
                  (fields->has_clock && fields->count > 1 && fields->at[-1] == ' ')) &&
                 (next == '+' || next == '-' ? is_digit(fields->at[1])
                                             : is_minus(fields->at) && is_digit(fields->at[3])))
            valid = !fields->has_offset && parse_offset(fields);
        else
            valid = skip_separator(fields);
    }
    return false;
}

static time_kind leave_open(open_date date, int64_t first, int64_t second, int64_t year,
                            moment *value) {
    if (first < 1 || first > 99 || second < 1 || second > 31 || year > 8000)
        return NOT_A_TIME;
    value->date = date;
    value->date.first = (uint8_t)first;
    value->date.second = (uint8_t)second;
    value->date.year = (uint16_t)year & 0x1FFFu;
    return date.has_no_year ? DATE_WITHOUT_YEAR : FULL_DATE;
}

static time_kind resolve_date(const time_fields *fields, moment *value) {
    const int64_t *numbers = fields->numbers;
    const bool year_first = fields->is_long[0];
    bool valid = false;
    if (fields->count == 0)
        return fields->has_clock && !fields->month ? TIME_OF_DAY : NOT_A_TIME;
    if (fields->month && fields->count == 1 && !year_first)
        return leave_open((open_date){.has_no_year = true, .is_month_first = true}, fields->month,
                          numbers[0], 0, value);
    if (fields->month_is_second && fields->count == 2 && !year_first && !fields->is_long[1] &&
        numbers[0] > 0)
        return leave_open((open_date){.is_month_second = true}, numbers[0], fields->month,
                          numbers[1], value);
    if (fields->month)
        valid = find_day(full_year(numbers[!year_first]), fields->month,
                         fields->count == 1 ? 1 : numbers[year_first], &value->whole);
    else if (year_first)
        valid =
            find_day(numbers[0], numbers[1], fields->count == 3 ? numbers[2] : 1, &value->whole);
    else
        return leave_open((open_date){.has_no_year = fields->count < 3}, numbers[0], numbers[1],
                          numbers[2], value);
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
    set_nanos(value, fields.nanos);
    return true;
}

/* 2024-03-05T14:07:09, with a fraction or a Z at most, is most of what there is to read. */
static bool parse_usual(episc_text text, moment *value) {
    static const char form[] = "0000-00-00 00:00:00";
    const char *at = text.bytes;
    bool fits = text.size >= sizeof form - 1;
    for (size_t i = 0; fits && i < sizeof form - 1; i++)
        fits = form[i] == '0' ? is_digit(at[i]) : at[i] == form[i] || (i == 10 && at[i] == 'T');
    if (!fits)
        return false;
    int64_t parts[6];
    for (size_t i = 0; i < EPISC_LENGTH(parts); i++, at++)
        parts[i] = take_digits(&at, i == 0 ? 4 : 2);
    time_fields rest = {.at = at - 1};
    set_nanos(value, *rest.at == '.' ? take_fraction(&rest) : 0);
    if (rest.at + (*rest.at == 'Z') != text.bytes + text.size || parts[3] > 23 || parts[4] > 59 ||
        parts[5] > 59 || !find_day(parts[0], parts[1], parts[2], &value->whole))
        return false;
    value->whole += 3600 * parts[3] + 60 * parts[4] + parts[5];
    return true;
}

time_kind parse_time(episc_text text, moment *value, time_clues *clues) {
    *value = (moment){0};
    *clues = (time_clues){.has_clock = true, .has_day = true};
    if (parse_usual(text, value))
        return FULL_DATE;
    *value = (moment){0};
    if (strlen(text.bytes) != text.size)
        return NOT_A_TIME;
    if (parse_plain_number(text.bytes, value, clues))
        return PLAIN_NUMBER;
    *value = (moment){0};
    if (parse_serial_day(text.bytes, value))
        return FULL_DATE;
    time_fields fields = {.at = text.bytes};
    *value = (moment){0};
    parse_counted_day(&fields);
    const time_kind kind = parse_fields(&fields) ? resolve_date(&fields, value) : NOT_A_TIME;
    value->whole += DAY * fields.days + 3600 * fields.hour + fields.seconds -
                    (fields.has_offset ? 0 : fields.named_offset);
    set_nanos(value, fields.nanos);
    *clues = (time_clues){fields.dotted && kind == FULL_DATE, fields.has_clock,
                          fields.count + (fields.month > 0) == 3,
                          fields.has_offset ? 0 : fields.zone, 0};
    return kind;
}
