/* Turns rows into sequences. Rows stream through, unless keys or times make them wait for all. */
#ifndef READ_ROWS_H
#define READ_ROWS_H

#include "read/reader.h"
#include "read/time/calendar.h"

typedef enum { EVENT_ROLE, KEY_ROLE, TIME_ROLE, ROLES } column_role;

typedef struct {
    moment time;
    uint32_t event;
    uint32_t key;
} stored_row;

typedef struct {
    reader *in;
    bool keyed;
    bool timed;
    text_buffer values[ROLES]; /* of the row at hand */
    size_t parts[ROLES];
    bool has_event;
    bool has_key;
    uint64_t group; /* rows with no key share a sequence until this changes */

    calendar times;
    interner events;
    interner keys;
    VECTOR(stored_row) stored;
    id_vector lines; /* by stored row, if the log keeps them */
    uint64_t skipped;
    uint64_t first_skipped;
    uint64_t keyless;
    uint64_t first_keyless;
} row_collector;

row_collector *new_collector(reader *in, bool keyed, bool timed);

/* Adds one column's value to the row at hand. */
void add_value(row_collector *rows, column_role role, episc_text value);
void end_row(row_collector *rows, uint64_t line);

/* For formats that have sequences of their own. */
void end_group(row_collector *rows);

void finish_rows(row_collector *rows);

#endif
