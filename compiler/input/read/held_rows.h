/* Rows that wait for the end of their file, and are then sorted by key and time into the log. */
#ifndef EPISC_READ_HELD_ROWS_H
#define EPISC_READ_HELD_ROWS_H

#include "input/read/reader.h"
#include "input/time/calendar.h"

enum { MOST_STORED_ROWS = 50000000 };

typedef struct {
    moment time;
    uint32_t event;
    uint32_t key;
} stored_row;

typedef struct {
    pool *memory;
    reading *how;
    event_log *log;
    calendar times;
    bool timed;
    bool hides_times;  /* they only give an order */
    size_t key_prefix; /* bytes at the start of each key that only part the sequences */

    interner events;
    interner keys;
    VECTOR(stored_row) stored;
    id_vector rows_of_key;
    id_vector lines;  /* by stored row, if they are needed */
    id_vector fields; /* likewise: its number among the log's */

    VECTOR(int64_t) counters; /* by stored row, up to the last that has one */
    bool counters_may_be_clocks;
    size_t counter_digits; /* the most */
} held_rows;

void hold_row(held_rows *held, episc_text event, episc_text key, moment time, uint64_t line);

/* For a row whose event and key are interned already. */
void hold_numbered_row(held_rows *held, stored_row row, uint64_t line);

/* Of the last row, unless it is 0. */
static inline void hold_fields(held_rows *held, uint32_t row) {
    if (row)
        PUSH(held->memory, held->fields, row);
}

/* A number that orders the last row among its ties, and how many digits it was written with. */
void hold_counter(held_rows *held, int64_t counter, size_t digits);

/* The seconds in such digits as 14, 1407 or 140709. */
int64_t clock_in_counter(episc_text digits);

/* Settles their times, after the last. `clock` is how those are reported, or NULL to tell from
 * them. */
void settle_rows(held_rows *held, const episc_clock *clock);

#endif
