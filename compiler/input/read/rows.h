/* Turns rows into sequences. Rows stream through, unless keys or times make them wait for all. */
#ifndef EPISC_READ_ROWS_H
#define EPISC_READ_ROWS_H

#include "input/read/held_rows.h"

typedef enum { EVENT_ROLE, KEY_ROLE, TIME_ROLE, ROLES } column_role;

/* Rows of one kind, and the line of the first. */
typedef struct {
    uint64_t count;
    uint64_t first;
} row_tally;

static inline void tally_row(row_tally *tally, uint64_t line) {
    tally->first = tally->count++ ? tally->first : line;
}

/* "FILE: 2 rows WHAT, the first on line 7" */
void note_tally(const reader *in, row_tally tally, const char *kind, const char *what);

typedef struct {
    reader *in;
    bool keyed;
    bool has_clean_values;
    bool reduces; /* events to templates */
    bool is_live; /* rows go on at once */
    held_rows *held;
    uint64_t group;                 /* rows with no key share a sequence until this changes */
    const episc_clock *given_clock; /* for add_parsed_row */

    text_buffer values[ROLES]; /* of the row at hand */
    size_t parts[ROLES];
    size_t last_time_part; /* where it starts */
    bool has_event;
    bool has_key;

    row_tally eventless;
    row_tally keyless;
    row_tally timeless;
} row_collector;

row_collector *new_collector(reader *in, bool keyed, bool timed);

/* Adds one column's value to the row at hand. */
void add_value(row_collector *rows, column_role role, episc_text value);
void end_row(row_collector *rows, uint64_t line);
void drop_row(row_collector *rows);

/* A whole row, from an event stream. Its key holds within the group. */
void add_parsed_row(row_collector *rows, live_row row);

/* For formats that have sequences of their own. */
void end_group(row_collector *rows);

void finish_rows(row_collector *rows);

#endif
