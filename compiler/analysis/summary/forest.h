/* All strands, who owns each event, and the joins that move events between them. */
#ifndef ANALYSIS_SUMMARY_FOREST_H
#define ANALYSIS_SUMMARY_FOREST_H

#include "analysis/summary/sieve.h"

/* One thread's room. */
typedef struct {
    pairer work;
    partner_sieve sieve;
} searcher;

/* The first strands are the single ones, by label. One that was joined away has no occurrences. */
typedef struct {
    pool *memory;
    const axis *timeline;
    VECTOR(strand) strands;
    uint32_t *owner;  /* by event */
    uint32_t *tally;  /* for finish_strand */
    id_vector stale;  /* labels whose single strand is out of date */
    size_t set_aside; /* events */
    interner cores;
    id_vector strand_of_core;
    const uint32_t *burst_rungs; /* by label */
    searcher **searchers;        /* by thread */
} forest;

forest plant_forest(pool *memory, const axis *timeline);

/* What to ask the sieve about one of the strands. */
sieve_request request_for(const forest *all, uint32_t own, double evidence);

/* The strand of these pairs, and of what is left of a parent that mostly takes part. It is no part
 * of the forest yet. */
strand pair_up(forest *all, const strand *a, const strand *b, const id_vector *pairs, pairing how,
               verdict found);

/* Takes its events from their strands, joins it to any with the same core, and returns its number.
 */
uint32_t adopt_strand(forest *all, strand fresh);

/* Sets aside the unexplained events that lie in bursts of their label, so that single strands hold
 * only lone events. Returns whether there were any. They then belong to strand 0, which joins none.
 */
bool set_bursts_aside(forest *all);
void bring_bursts_back(forest *all);

#endif
