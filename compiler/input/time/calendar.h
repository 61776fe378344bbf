/* Reads a column of times, and settles from all of it what single values leave open. */
#ifndef EPISC_TIME_CALENDAR_H
#define EPISC_TIME_CALENDAR_H

#include "base/clock.h"
#include "base/interner.h"
#include "base/place.h"
#include "episc_compiler.h"
#include "input/time/written.h"
#include "input/time/years.h"

/* A time that told a fork something new about its column. */
typedef struct {
    episc_text text;
    uint64_t line;
} time_witness;

typedef struct {
    pool *memory;
    const char *name; /* of the file */
    date_order order;
    time_kind kind;
    uint64_t first_line;
    uint64_t ruled_out_on[UNKNOWN_ORDER]; /* by order: the first line that it cannot read */
    bool dotted;
    bool has_fixed_dates;
    bool needs_spans; /* and not only an order */
    bool never_asks;  /* but takes the reading that spans least */
    interner open_dates;
    uint32_t zone; /* see time_clues */
    episc_decimal_mark decimal_mark;
    uint64_t open_comma_line; /* the first that has a number such as 1,200 */
    bool has_other_numbers;
    int first_month; /* of a year, for dates that have neither a year nor an order */
    year_counter years;
    int64_t first_year;
    bool has_clock; /* these are for times of day */
    int64_t last_clock;
    int64_t midnights;
    char last_text[48]; /* neighbouring rows often have one time */
    size_t last_size;
    moment last_value;
    int64_t unit; /* of plain numbers, in nanoseconds; 0 until it is known */
    bool is_fork;
    VECTOR(time_witness) witnesses;
    size_t joined; /* of those */
} calendar;

calendar new_calendar(pool *memory, const char *name, const episc_input_options *options);

/* Whether read_time would take the text, as far as it alone tells. */
bool fits_calendar(const calendar *column, episc_text text);

/* Fails if the text is no time, or not of the column's kind. */
moment read_time(calendar *column, episc_text text, uint64_t line);

/* A copy that reads a later part of the column, once its kind is known. Joining teaches the column
 * what the fork has learned up to its line `last`, and fails where read_time would have. */
calendar fork_calendar(pool *memory, const calendar *column);
void join_calendar(calendar *column, calendar *fork, uint64_t last, uint64_t lines_before);

/* After the last value. Fails if day and month could be either way, and it matters. */
void settle_calendar(calendar *column);

/* Dates with no year are surveyed, and then settled, in the file's order. */
void survey_time(calendar *column, moment value);
moment settle_time(calendar *column, moment value);

/* Makes the order that was settled a setting, so that later data is read alike. */
void keep_date_order(const calendar *column, episc_input_options *options);

/* For live input, which cannot wait for the whole column. */
moment settle_live_time(calendar *column, moment value, uint64_t line);

/* How a settled column's times are reported. `typical` is the whole part of one of them. */
episc_clock clock_of(calendar *column, int64_t typical, bool notes_guess);

/* For a settled time. Returns false if 64 bits cannot hold it. */
static inline bool to_nanoseconds(const calendar *column, int64_t whole, uint32_t nanos,
                                  int64_t *time) {
    const int64_t unit = column->kind == PLAIN_NUMBER ? column->unit : EPISC_SECOND;
    const int64_t epoch = column->kind >= FULL_DATE ? START_OF_1970 : 0;
    return !__builtin_mul_overflow(whole - epoch, unit, time) &&
           !__builtin_add_overflow(*time, nanos * unit / EPISC_SECOND, time) && *time > INT64_MIN;
}

_Noreturn void fail_out_of_range(const calendar *column, uint64_t line);

#endif
