/* Hands a raw log to its feed in pieces, which other threads read early if it is large. */
#ifndef EPISC_EVENTS_RAW_PIECES_H
#define EPISC_EVENTS_RAW_PIECES_H
#include "host/events/raw.h"
#include "host/io/pieces.h"

/* A whole file. `file` is its number among the job's. */
void episc_feed_raw(episc_raw_feed *feed, episc_source *source, size_t file);

/* Makes a piece's lines composed and plain, with no ending but a line feed. */
episc_text episc_plain_lines(episc_piece *piece);

/* Pieces of such lines that are held in memory. `doing` is shown as their progress. */
void episc_feed_held(episc_raw_feed *feed, const episc_text *pieces, size_t count,
                     const char *doing);

#endif
