/* Rows that another thread collects, to be joined to the reader's. See note [Forks]. */
#ifndef EPISC_READ_FORKED_ROWS_H
#define EPISC_READ_FORKED_ROWS_H

#include "input/read/rows.h"

/* The reader's numbers for a fork's names. Start one as {.memory = a pool of the reader's}. */
typedef struct {
    pool *memory;
    id_vector events;
    id_vector keys;
    id_vector fields;
    id_vector values;
} row_numbering;

bool can_fork_rows(const row_collector *rows);

/* An empty one, for a reader that has a log of its own. */
row_collector *fork_rows(const row_collector *rows, reader *in);

/* Moves the fork's rows over, as if they had been read here after so many lines. */
void join_rows(row_collector *rows, row_collector *fork, row_numbering *numbers,
               uint64_t lines_before);
void join_tally(row_tally *tally, row_tally *fork, uint64_t lines_before);

/* Whether a new fork should take its place, to bound the memory. */
bool has_many_names(const row_collector *fork);

#endif
