/* Turns rows into sequences. Rows stream through, unless keys or times make them wait for all. */
#ifndef EPISC_READ_ROWS_H
#define EPISC_READ_ROWS_H

#include "input/log/fields.h"
#include "input/read/columns.h"
#include "input/read/held_rows.h"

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

    bool is_live; /* rows go on at once */
    bool is_fork; /* none does */
    held_rows *held;
    uint64_t group;                 /* rows with no key share a sequence until this changes */
    const episc_clock *given_clock; /* for add_parsed_row */

    text_buffer values[ROLES]; /* of the row at hand */
    size_t parts[ROLES];
    size_t last_time_part; /* where it starts */
    text_span names;       /* these two are all its columns, if fields are wanted */
    text_span cells;
    text_buffer keys[EPISC_MAX_KEYS];
    bool has_event;
    bool has_key;

    row_tally eventless;
    row_tally keyless;
    row_tally timeless;
} row_collector;

row_collector *new_collector(reader *in, bool keyed, bool timed);

/* Adds one column's value to the row at hand. */
void add_value(row_collector *rows, column_role role, episc_text value);
/* Whether the reader should set `names` and `cells` before it ends a row. */
static inline bool wants_fields(const row_collector *rows) {
    return rows->in->how->key_count > 0 || rows->in->how->keeps_fields;
}

/* The log's, which starts with the keys after `by`; or NULL if none are wanted. */
field_table *fields_of_log(const reading *how, event_log *log);

/* Adds the row at hand to those. Returns its number there, or 0. */
uint32_t keep_fields(row_collector *rows);

void end_row(row_collector *rows, uint64_t line);
void drop_row(row_collector *rows);

/* A whole row, with its number among the log's fields. Its key holds within the group. */
void add_parsed_row(row_collector *rows, live_row row, uint32_t fields);

/* Hands a row to the feed. `time` is as read_time gave it. */
void pass_live_row(row_collector *rows, episc_text event, const episc_text *keys, moment time,
                   uint64_t line);

/* For formats that have sequences of their own. */
void end_group(row_collector *rows);

void finish_rows(row_collector *rows);

/* For the columns that the options name. */
row_collector *collector_for(reader *in);

#endif
