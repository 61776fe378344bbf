/* note [Sixteen shifts at once]
 * Most blocks hold a handful of occurrences, and most shifts bring none of them together. So each
 * shift takes a vector lane, and every occurrence is held against every one of the other strand.
 * Unless two compete for a partner, that gives the number of pairs. Only the other shifts, and
 * crowded blocks, are slid and matched one by one. */
#ifndef ANALYSIS_SUMMARY_SHIFTS_H
#define ANALYSIS_SUMMARY_SHIFTS_H

#include "analysis/summary/matching.h"
#include "test/rows.h"

typedef struct {
    pair_way way;
    int64_t reach;
    int64_t unit;
    bool may_nest;  /* an occurrence of the earlier strand may lie inside another */
    stretch *moved; /* room for either strand */
} slide_rule;

/* A short block has a shift for each tick. */
static inline uint32_t shifts_in(const shared_block *block) {
    return (uint32_t)episc_min(EPISC_SHIFTS, (uint64_t)block->ticks);
}

/* Counts the pairs when one side is slid round the block, for each of its shifts. */
void count_shifts(const slide_rule *rule, const shared_block *block, int side,
                  uint32_t counts[EPISC_SHIFTS]);

/* The same for three of them: none, and those about a third and two thirds of the way round. */
enum { SAMPLED_SHIFTS = 3 };
void sample_shifts(const slide_rule *rule, const shared_block *block, int side,
                   uint32_t counts[SAMPLED_SHIFTS]);

/* Counts them when the second strand moves by so many ticks, and does not wrap. */
uint32_t count_moved(const slide_rule *rule, const shared_block *block, int64_t ticks);

#endif
