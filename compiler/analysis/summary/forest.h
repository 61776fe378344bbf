/* All streams, who owns each event, and the joins that move events between them. */
#ifndef ANALYSIS_SUMMARY_FOREST_H
#define ANALYSIS_SUMMARY_FOREST_H

#include "analysis/summary/pairing.h"

/* A parent of which this share takes part goes along whole: the rest merely lack an event. */
#define MOST 0.55

/* The first streams are the single ones, by label. One that was joined away has no occurrences. */
typedef struct {
    pool *memory;
    const axis *line;
    VECTOR(stream) streams;
    uint32_t *owner;  /* by event */
    uint32_t *tally;  /* for finish_stream */
    id_vector stale;  /* labels whose single stream is out of date */
    size_t set_aside; /* events */
    interner cores;
    id_vector stream_of_core;
    pairer work;
} forest;

forest plant_forest(pool *memory, const axis *line);

/* The stream of these pairs, and of what is left of a parent that mostly takes part. It is no part
 * of the forest yet. */
stream pair_up(forest *all, const stream *a, const stream *b, const id_vector *pairs, pairing how,
               verdict found);

/* Takes its events from their streams, joins it to any with the same core, and returns its number.
 */
uint32_t adopt_stream(forest *all, stream fresh);

/* Sets aside the unexplained events that lie in bursts of their label, so that single streams hold
 * only lone events. Returns whether there were any. They then belong to stream 0, which joins none.
 */
bool set_bursts_aside(forest *all);
void bring_bursts_back(forest *all);

#endif
