/* Rows that wait for the end of their file, and are then sorted by key and time into the log. */
#ifndef READ_HELD_ROWS_H
#define READ_HELD_ROWS_H

#include "read/reader.h"
#include "read/time/calendar.h"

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
    id_vector lines; /* by stored row, if they are needed */
} held_rows;

void hold_row(held_rows *held, episc_text event, episc_text key, moment time, uint64_t line);

/* `clock` is how the times are reported, or NULL to tell from them. */
void release_rows(held_rows *held, const episc_clock *clock);

#endif
