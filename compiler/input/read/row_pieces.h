/* Reads a table's lines, on several threads if it is large.
 *
 * note [Forks]
 * A piece is prepared by a fork: a copy of the format's reader, made between two rows, that holds
 * its rows to itself. The fork guesses that the reader will be in the same state when it comes to
 * that piece. If so, it takes over the fork's rows. If not, as when a quoted value runs across the
 * cut, or if the fork has failed, it reads the piece itself. So errors are always its own. */
#ifndef EPISC_READ_ROW_PIECES_H
#define EPISC_READ_ROW_PIECES_H

#include "input/read/rows.h"

/* Each takes the format's reader, or a fork of it. */
typedef struct {
    void (*take)(void *format, fragment part);
    /* Its rows, if it knows its columns and is between two rows; else NULL. `state` is then all
     * that the next line could change about how later ones are read. */
    row_collector *(*rows_at_rest)(const void *format, uint64_t *state);
    void *(*fork)(const void *format, row_collector *rows);
    /* Moves over what a fork has counted, apart from its rows. */
    void (*join)(void *format, void *fork, uint64_t lines_before);
} row_format;

/* Hands every line of the source to `take`, or has the same effect. */
void read_row_pieces(reader *in, const row_format *steps, void *format);

#endif
