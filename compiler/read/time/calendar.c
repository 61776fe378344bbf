#include "read/time/calendar.h"

#include <inttypes.h>
#include <string.h>

enum { JULY = 7 };

calendar new_calendar(pool *memory, const char *name, const episc_input_options *options) {
    static const int64_t units[] = {0, EPISC_SECOND, 1000000, 1000, 1};
    return (calendar){.memory = memory,
                      .name = name,
                      .order = options->date_order == EPISC_DATES_GUESSED
                                   ? UNKNOWN_ORDER
                                   : (date_order)(options->date_order - EPISC_DMY),
                      .open_dates = {.memory = memory},
                      .unit = units[options->time_unit]};
}

static void weigh_open_date(calendar *column, open_date date, episc_text text, uint64_t line) {
    const uint32_t known = interner_count(&column->open_dates);
    if (episc_intern(&column->open_dates, &date, sizeof date) < known)
        return;
    int64_t seconds;
    for (date_order order = DAY_FIRST; order < UNKNOWN_ORDER; order++)
        if (!column->ruled_out_on[order] && !find_open_day(date, order, 0, &seconds))
            column->ruled_out_on[order] = line;
    const uint64_t *ruled_out = column->ruled_out_on;
    if (column->order != UNKNOWN_ORDER && ruled_out[column->order])
        fail_in_data(column->memory, column->name, line,
                     "'%.*s' is not a date in the order that --date-order gives", BRIEF(text));
    if (column->order != UNKNOWN_ORDER || !ruled_out[DAY_FIRST] || !ruled_out[MONTH_FIRST])
        return;
    if (ruled_out[DAY_FIRST] == ruled_out[MONTH_FIRST])
        fail_in_data(column->memory, column->name, line,
                     "'%.*s' is not a date; if its year comes first, add --date-order ymd",
                     BRIEF(text));
    fail_in_data(column->memory, column->name, line,
                 "'%.*s' has its day and month the other way round than line %" PRIu64, BRIEF(text),
                 episc_min(ruled_out[DAY_FIRST], ruled_out[MONTH_FIRST]));
}

moment read_time(calendar *column, episc_text text, uint64_t line) {
    static const char *const kinds[] = {NULL, "a plain number", "a time of day", "a date",
                                        "a date with no year"};
    moment value;
    bool dotted = false;
    const time_kind kind = parse_time(text, &value, &dotted);
    if (text.size == 0)
        fail_in_data(column->memory, column->name, line,
                     "this row has no time; fill it in, or leave out --time");
    if (kind == NOT_A_TIME)
        fail_in_data(column->memory, column->name, line,
                     "cannot read '%.*s' as a time; ISO 8601 and plain numbers always work",
                     BRIEF(text));
    if (column->kind == NOT_A_TIME) {
        column->kind = kind;
        column->first_line = line;
    }
    if (kind != column->kind)
        fail_in_data(column->memory, column->name, line,
                     "'%.*s' is %s, but line %" PRIu64 " has %s; the two cannot be ordered",
                     BRIEF(text), kinds[kind], column->first_line, kinds[column->kind]);
    if (value.date.first)
        weigh_open_date(column, value.date, text, line);
    column->dotted |= value.date.first && dotted;
    column->has_fixed_dates |= !value.date.first;
    return value;
}

static open_date date_at(const calendar *column, uint32_t index) {
    open_date date;
    memcpy(&date, interner_key(&column->open_dates, index).bytes, sizeof date);
    return date;
}

static int compare_days(const void *left, const void *right) {
    return COMPARE(*(const int64_t *)left, *(const int64_t *)right);
}

static bool order_matters(const calendar *column, date_order one, date_order other) {
    const uint32_t count = interner_count(&column->open_dates);
    int64_t(*days)[2] = episc_allocate(column->memory, count, sizeof *days);
    for (uint32_t i = 0; i < count; i++) {
        find_open_day(date_at(column, i), one, 0, &days[i][0]);
        find_open_day(date_at(column, i), other, 0, &days[i][1]);
    }
    episc_sort(days, count, sizeof *days, compare_days);
    bool matters = false;
    for (uint32_t i = 0; i < count; i++)
        matters |= (i > 0 && days[i][1] < days[i - 1][1]) ||
                   (column->has_fixed_dates && days[i][0] != days[i][1]);
    return matters;
}

static int64_t span_of(const calendar *column, date_order order) {
    int64_t earliest = INT64_MAX;
    int64_t latest = INT64_MIN;
    for (uint32_t i = 0; i < interner_count(&column->open_dates); i++) {
        int64_t day = 0;
        find_open_day(date_at(column, i), order, 0, &day);
        earliest = day < earliest ? day : earliest;
        latest = day > latest ? day : latest;
    }
    return earliest < latest ? latest - earliest : 0;
}

/* Most dates with a short year would fit with the year first too. But a wrong reading takes days
 * for years, so that order is in doubt only when it puts the dates closer together. */
static bool may_be_year_first(const calendar *column) {
    return column->kind != DATE_WITHOUT_YEAR && !column->ruled_out_on[YEAR_FIRST] &&
           span_of(column, YEAR_FIRST) < span_of(column, column->order) &&
           order_matters(column, column->order, YEAR_FIRST);
}

/* Dates with no year that have December and January, but no July, run over New Year. */
static int find_first_month(const calendar *column) {
    bool seen[UINT8_MAX + 1] = {false};
    for (uint32_t i = 0;
         column->kind == DATE_WITHOUT_YEAR && i < interner_count(&column->open_dates); i++) {
        const open_date date = date_at(column, i);
        seen[column->order == DAY_FIRST && !date.is_month_first ? date.second : date.first] = true;
    }
    return seen[12] && seen[1] && !seen[JULY] ? JULY : 0;
}

void settle_calendar(calendar *column) {
    const uint64_t *ruled_out = column->ruled_out_on;
    if (column->order == UNKNOWN_ORDER) {
        /* Nobody writes the month first with points. */
        if (!ruled_out[DAY_FIRST] && !ruled_out[MONTH_FIRST] && !column->dotted &&
            order_matters(column, DAY_FIRST, MONTH_FIRST))
            episc_fail(
                column->memory,
                "%s: the dates could be day-first or month-first, and the order of events depends "
                "on it; add --date-order dmy or --date-order mdy",
                column->name);
        column->order = ruled_out[DAY_FIRST] ? MONTH_FIRST : DAY_FIRST;
        if (may_be_year_first(column))
            episc_fail(column->memory,
                       "%s: the dates' year could come first or last, and the order of events "
                       "depends on it; add --date-order ymd, dmy or mdy",
                       column->name);
    }
    column->first_month = find_first_month(column);
}

int64_t settled_whole(const calendar *column, moment value) {
    int64_t day = 0;
    if (value.date.first)
        find_open_day(value.date, column->order, column->first_month, &day);
    return value.whole + day;
}

int64_t live_whole(calendar *column, moment value) {
    return settled_whole(column, value);
}

/* From 1990 to 2100. */
static bool is_unix_time(int64_t whole, int64_t unit) {
    const int64_t seconds = whole / (EPISC_SECOND / unit);
    return seconds >= 631152000 && seconds < 4102444800;
}

episc_clock clock_of(calendar *column, int64_t typical, bool notes_guess) {
    if (column->kind != PLAIN_NUMBER)
        return (episc_clock){column->kind == FULL_DATE     ? EPISC_DATES
                             : column->kind == TIME_OF_DAY ? EPISC_TIMES_OF_DAY
                                                           : EPISC_YEARLESS_DATES,
                             EPISC_SECOND};
    const bool is_guessed = !column->unit;
    for (int64_t unit = 1; !column->unit; unit *= 1000)
        column->unit = is_unix_time(typical, unit) || unit == EPISC_SECOND ? unit : 0;
    if (is_guessed && notes_guess && is_unix_time(typical, column->unit))
        episc_note(column->memory,
                   "%s: by their size, the times are %sseconds since 1970; --time-unit chooses "
                   "another unit",
                   column->name,
                   column->unit == 1         ? "nano"
                   : column->unit == 1000    ? "micro"
                   : column->unit == 1000000 ? "milli"
                                             : "");
    return is_unix_time(typical, column->unit) ? (episc_clock){EPISC_DATES, EPISC_SECOND}
                                               : (episc_clock){EPISC_NUMBERS, column->unit};
}

bool to_nanoseconds(const calendar *column, int64_t whole, uint32_t nanos, int64_t *time) {
    const int64_t unit = column->kind == PLAIN_NUMBER ? column->unit : EPISC_SECOND;
    int64_t epoch = 0;
    if (column->kind >= FULL_DATE)
        find_day(1970, 1, 1, &epoch);
    return !__builtin_mul_overflow(whole - epoch, unit, time) &&
           !__builtin_add_overflow(*time, nanos * unit / EPISC_SECOND, time) && *time > INT64_MIN;
}

_Noreturn void fail_out_of_range(const calendar *column, uint64_t line) {
    fail_in_data(column->memory, column->name, line, "this time is out of range: %s",
                 column->kind == PLAIN_NUMBER
                     ? "numbers reach 9.2e9 seconds, so correct it, or check --time-unit"
                     : "dates reach from 1678 to 2261, so correct the row or remove it");
}
