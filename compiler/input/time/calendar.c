#include "input/time/calendar.h"

#include "input/time/number.h"

#include <inttypes.h>
#include <string.h>

enum { JULY = 7, LEAP_YEAR = 2000 };

calendar new_calendar(pool *memory, const char *name, const episc_input_options *options) {
    static const int64_t units[] = {0, EPISC_SECOND, 1000000, 1000, 1};
    return (calendar){.memory = memory,
                      .name = name,
                      .order = options->date_order == EPISC_DATES_GUESSED
                                   ? UNKNOWN_ORDER
                                   : (date_order)(options->date_order - EPISC_DMY),
                      .open_dates = {.memory = memory},
                      .never_asks = options->format == EPISC_INPUT_LOG,
                      .decimal_mark = options->decimal,
                      .first_year = LEAP_YEAR,
                      .unit = units[options->time_unit]};
}

static void weigh_open_date(calendar *column, open_date date, episc_text text, uint64_t line) {
    const uint32_t known = interner_count(&column->open_dates);
    if (episc_intern(&column->open_dates, &date, sizeof date) < known)
        return;
    int64_t seconds;
    for (date_order order = DAY_FIRST; order < UNKNOWN_ORDER; order++)
        if (!column->ruled_out_on[order] && !find_open_day(date, order, LEAP_YEAR, &seconds))
            column->ruled_out_on[order] = line;
    const uint64_t *ruled_out = column->ruled_out_on;
    if (column->order != UNKNOWN_ORDER && ruled_out[column->order])
        fail_in_data(column->memory, column->name, line,
                     "'%.*s' is not a date in the order that --date-order gives", BRIEF(text));
    if (column->order != UNKNOWN_ORDER || !ruled_out[DAY_FIRST] || !ruled_out[MONTH_FIRST] ||
        (column->never_asks && !ruled_out[YEAR_FIRST]))
        return;
    if (ruled_out[DAY_FIRST] == ruled_out[MONTH_FIRST])
        fail_in_data(column->memory, column->name, line,
                     "'%.*s' is not a date; if its year comes first, add --date-order ymd",
                     BRIEF(text));
    fail_in_data(column->memory, column->name, line,
                 "'%.*s' has its day and month the other way round than line %" PRIu64, BRIEF(text),
                 episc_min(ruled_out[DAY_FIRST], ruled_out[MONTH_FIRST]));
}

static bool is_last_time(const calendar *column, episc_text text) {
    return text.size == column->last_size && text.size > 0 &&
           memcmp(text.bytes, column->last_text, text.size) == 0;
}

bool fits_calendar(const calendar *column, episc_text text) {
    if (is_last_time(column, text))
        return true;
    moment value;
    time_clues clues;
    int64_t day;
    const time_kind kind = parse_time(text, &value, &clues);
    /* Programs write the year 1 or 9999 for no time. */
    if (kind == FULL_DATE && !value.date.first && column->needs_spans &&
        !to_nanoseconds(&(calendar){.kind = kind}, value.whole, 0, &day))
        return false;
    return kind != NOT_A_TIME && (column->kind == NOT_A_TIME || kind == column->kind) &&
           (!value.date.first || find_open_day(value.date, DAY_FIRST, LEAP_YEAR, &day) ||
            find_open_day(value.date, MONTH_FIRST, LEAP_YEAR, &day) ||
            find_open_day(value.date, YEAR_FIRST, LEAP_YEAR, &day));
}

static void weigh_clues(calendar *column, moment value, time_clues clues, uint64_t line) {
    column->zone = line == column->first_line ? clues.zone : column->zone;
    if (clues.zone != column->zone)
        fail_in_data(column->memory, column->name, line,
                     "this time is in another zone than that of line %" PRIu64
                     ", and a name does not tell the offset; write it, as in +05:30",
                     column->first_line);
    if (column->decimal_mark == EPISC_DECIMAL_GUESSED)
        column->decimal_mark = (episc_decimal_mark)clues.decimal_mark;
    if (value.open_mark == EPISC_DECIMAL_COMMA && !column->open_comma_line)
        column->open_comma_line = line;
    column->has_other_numbers |= value.open_mark != EPISC_DECIMAL_COMMA;
    column->dotted |= value.date.first && clues.is_dotted;
    column->has_fixed_dates |= !value.date.first;
}

/* It rises with all that a time can change in a column whose kind is known. */
static uint64_t count_facts(const calendar *column) {
    return (uint64_t)interner_count(&column->open_dates) +
           (column->decimal_mark != EPISC_DECIMAL_GUESSED) + (column->open_comma_line > 0) +
           column->has_other_numbers + column->dotted + column->has_fixed_dates;
}

moment read_time(calendar *column, episc_text text, uint64_t line) {
    static const char *const kinds[] = {NULL, "a plain number", "a time of day", "a date",
                                        "a date with no year"};
    if (is_last_time(column, text))
        return column->last_value;
    moment value;
    time_clues clues;
    const time_kind kind = parse_time(text, &value, &clues);
    if (text.size == 0)
        fail_in_data(
            column->memory, column->name, line,
            "this row has no time; fill it in, or leave out --time, or add --skip-bad-times");
    if (kind == NOT_A_TIME)
        fail_in_data(column->memory, column->name, line,
                     "cannot read '%.*s' as a time; ISO 8601 and plain numbers always work, and "
                     "--skip-bad-times skips the rest",
                     BRIEF(text));
    if (column->kind == NOT_A_TIME) {
        column->kind = kind;
        column->first_line = line;
    }
    if (kind != column->kind)
        fail_in_data(column->memory, column->name, line,
                     "'%.*s' is %s, but line %" PRIu64 " has %s; the two cannot be ordered",
                     BRIEF(text), kinds[kind], column->first_line, kinds[column->kind]);
    const uint64_t facts = count_facts(column);
    if (value.date.first)
        weigh_open_date(column, value.date, text, line);
    weigh_clues(column, value, clues, line);
    if (column->is_fork && count_facts(column) > facts)
        PUSH(column->memory, column->witnesses,
             (time_witness){copy_text(column->memory, text), line});
    column->last_size = text.size <= sizeof column->last_text ? text.size : 0;
    memcpy(column->last_text, text.bytes, column->last_size);
    column->last_value = value;
    return value;
}

calendar fork_calendar(pool *memory, const calendar *column) {
    calendar fork = *column;
    fork.memory = memory;
    fork.open_dates = (interner){.memory = memory};
    fork.first_line = 0; /* Its lines have other numbers. */
    fork.is_fork = true;
    return fork;
}

void join_calendar(calendar *column, calendar *fork, uint64_t last, uint64_t lines_before) {
    for (; fork->joined < fork->witnesses.count && fork->witnesses.items[fork->joined].line <= last;
         fork->joined++) {
        const time_witness *witness = &fork->witnesses.items[fork->joined];
        read_time(column, witness->text, lines_before + witness->line);
    }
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
        find_open_day(date_at(column, i), one, LEAP_YEAR, &days[i][0]);
        find_open_day(date_at(column, i), other, LEAP_YEAR, &days[i][1]);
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
        find_open_day(date_at(column, i), order, LEAP_YEAR, &day);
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

/* A wrong reading takes days for months or years, and so spreads the dates. On a tie, people put
 * the day first, and programs the year or else the month. */
static void take_tightest_order(calendar *column) {
    static const char *const names[] = {"day", "month", "year"};
    const bool has_year = column->kind == FULL_DATE;
    const open_date sample = date_at(column, 0);
    size_t possible = 0;
    for (int turn = 0; turn < UNKNOWN_ORDER; turn++) {
        const date_order order = (date_order)(column->never_asks ? YEAR_FIRST - turn : turn);
        if (column->ruled_out_on[order] || (order == YEAR_FIRST && !has_year) ||
            (order == MONTH_FIRST && sample.is_month_second) ||
            (order == MONTH_FIRST && column->dotted && !column->ruled_out_on[DAY_FIRST]))
            continue;
        if (possible++ == 0 || span_of(column, order) < span_of(column, column->order))
            column->order = order;
    }
    if (possible > 1 && !sample.is_month_first)
        episc_note(column->memory,
                   "%s: the dates are read with the %s first; --date-order chooses another order",
                   column->name, names[column->order]);
}

static void settle_order(calendar *column) {
    const uint64_t *ruled_out = column->ruled_out_on;
    const bool has_dates = interner_count(&column->open_dates) > 0;
    /* Nobody writes the month first with points and a year. */
    const bool is_open =
        has_dates && !ruled_out[DAY_FIRST] && !ruled_out[MONTH_FIRST] && !column->dotted;
    if (is_open && !column->never_asks && order_matters(column, DAY_FIRST, MONTH_FIRST))
        episc_fail(
            column->memory,
            "%s: the dates could be day-first or month-first, and the order of events depends "
            "on it; add --date-order dmy or --date-order mdy",
            column->name);
    column->order = ruled_out[DAY_FIRST] ? MONTH_FIRST : DAY_FIRST;

    if (!column->never_asks && may_be_year_first(column))
        episc_fail(column->memory,
                   "%s: the dates' year could come first or last, and the order of events "
                   "depends on it; add --date-order ymd, dmy or mdy",
                   column->name);
    if (has_dates && (column->never_asks || column->needs_spans))
        take_tightest_order(column);
}

/* A year with a 29 February would put a day that never was between its neighbours. */
static int64_t choose_first_year(const calendar *column) {
    int64_t day = 0;
    for (uint32_t i = 0; i < interner_count(&column->open_dates); i++)
        if (!find_open_day(date_at(column, i), column->order, LEAP_YEAR + 1, &day))
            return LEAP_YEAR - (column->first_month > 0);
    return LEAP_YEAR + 1;
}

void settle_calendar(calendar *column) {
    if (column->order == UNKNOWN_ORDER)
        settle_order(column);
    if (column->decimal_mark == EPISC_DECIMAL_GUESSED && column->open_comma_line &&
        (column->has_other_numbers || column->needs_spans))
        episc_fail(column->memory,
                   "%s:%" PRIu64
                   ": the comma in this time could part thousands or start a fraction; add "
                   "--decimal point for the first, or --decimal comma",
                   column->name, column->open_comma_line);
    column->first_month = find_first_month(column);
    column->first_year = choose_first_year(column);
}

static int64_t day_in_leap_year(const calendar *column, open_date date) {
    int64_t day = 0;
    find_open_day(date, column->order, LEAP_YEAR, &day);
    return day;
}

void survey_time(calendar *column, moment value) {
    survey_day(&column->years, day_in_leap_year(column, value.date));
}

static int64_t year_of(calendar *column, open_date date) {
    const int64_t day = day_in_leap_year(column, date);
    int64_t start = 0;
    if (is_in_order(&column->years))
        return column->first_year + year_of_day(&column->years, day);
    return column->first_year +
           (find_day(LEAP_YEAR, column->first_month, 1, &start) && day < start);
}

/* A log's lines are in order, so half a day's step back is a new day. */
static int64_t count_midnights(calendar *column, int64_t clock) {
    const int64_t step = column->has_clock ? clock - column->last_clock : 0;
    column->midnights += step < -DAY / 2 ? 1 : step > DAY - 600 && column->midnights > 0 ? -1 : 0;
    column->has_clock = true;
    column->last_clock = clock;
    return column->midnights;
}

void keep_date_order(const calendar *column, episc_input_options *options) {
    if (interner_count(&column->open_dates) > 0 && !date_at(column, 0).is_month_first &&
        column->order != UNKNOWN_ORDER)
        options->date_order = (episc_date_order)(EPISC_DMY + column->order);
}

moment settle_time(calendar *column, moment value) {
    if (value.open_mark && column->decimal_mark && value.open_mark != column->decimal_mark)
        return as_thousands(value);
    if (column->kind == TIME_OF_DAY && column->never_asks)
        value.whole += DAY * count_midnights(column, value.whole);
    if (!value.date.first)
        return value;
    const int64_t year = value.date.has_no_year ? year_of(column, value.date) : 0;
    int64_t day = 0;
    /* A 29 February that falls in no leap year moves itself, and all that follows, to one. */
    const int64_t step = column->years.backward > column->years.forward ? -1 : 1;
    for (int64_t moved = 0; !find_open_day(value.date, column->order, year + moved, &day) &&
                            value.date.has_no_year && step * moved < 8;
         moved += step)
        column->years.year += step;
    value.whole += day;
    return value;
}

moment settle_live_time(calendar *column, moment value, uint64_t line) {
    const uint64_t *ruled_out = column->ruled_out_on;
    const bool is_open =
        value.date.first && column->order == UNKNOWN_ORDER && !value.date.is_month_first;
    if (is_open && column->never_asks)
        take_tightest_order(column);
    else if (is_open && !ruled_out[DAY_FIRST] && !ruled_out[MONTH_FIRST] && !column->dotted &&
             !value.date.is_month_second)
        episc_fail(column->memory,
                   "%s:%" PRIu64 ": this date could be day-first or month-first, and live input "
                   "cannot wait to tell; add --date-order dmy, mdy or ymd",
                   column->name, line);
    else if (is_open)
        column->order = !ruled_out[DAY_FIRST]     ? DAY_FIRST
                        : !ruled_out[MONTH_FIRST] ? MONTH_FIRST
                                                  : YEAR_FIRST;
    column->first_year = LEAP_YEAR + 1;
    return settle_time(column, value);
}

/* From 1990 to 2100. */
static bool is_unix_time(int64_t whole, int64_t unit) {
    const int64_t seconds = whole / (EPISC_SECOND / unit);
    return seconds >= 631152000 && seconds < 4102444800;
}

episc_clock clock_of(calendar *column, int64_t typical, bool notes_guess) {
    if (column->kind != PLAIN_NUMBER)
        return (episc_clock){.style = column->kind == FULL_DATE     ? EPISC_DATES
                                      : column->kind == TIME_OF_DAY ? EPISC_TIMES_OF_DAY
                                                                    : EPISC_YEARLESS_DATES,
                             .unit = EPISC_SECOND};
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
    return is_unix_time(typical, column->unit)
               ? (episc_clock){.style = EPISC_DATES, .unit = EPISC_SECOND}
               : (episc_clock){.style = EPISC_NUMBERS, .unit = column->unit};
}

_Noreturn void fail_out_of_range(const calendar *column, uint64_t line) {
    fail_in_data(column->memory, column->name, line, "this time is out of range: %s",
                 column->kind == PLAIN_NUMBER
                     ? "numbers reach 9.2e9 seconds, so correct it, or check --time-unit"
                     : "dates reach from 1678 to 2261, so correct the row or remove it");
}
