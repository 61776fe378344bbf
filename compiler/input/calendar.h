/* Reads a column of times, and settles from all of it what single values leave open. */
#ifndef INPUT_CALENDAR_H
#define INPUT_CALENDAR_H

#include "input/readers.h"
#include "input/time.h"
#include "util/interner.h"

typedef struct {
    const reader *in;
    date_order order;
    time_kind kind;
    uint64_t first_line;
    uint64_t ruled_out_on[UNKNOWN_ORDER]; /* by order: the first line that it cannot read */
    bool dotted;
    bool has_fixed_dates;
    interner open_dates;
    int first_month;
} calendar;

calendar new_calendar(const reader *in);

/* Fails if the text is no time, or not of the column's kind. */
moment read_time(calendar *column, episc_text text, uint64_t line);

/* After the last value. Fails if day and month could be either way, and it matters. */
void settle_calendar(calendar *column);
int64_t settled_whole(const calendar *column, moment value);

#endif
