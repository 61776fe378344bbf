/* Steps through the blocks of the axis that hold something of both of two strands. */
#ifndef ANALYSIS_SUMMARY_BLOCKS_H
#define ANALYSIS_SUMMARY_BLOCKS_H

#include "analysis/summary/strand.h"

typedef struct {
    const stretch *items;
    size_t count;
} stretches;

typedef struct {
    stretches inside[2]; /* those of each strand that start in it */
    int64_t start;
    int64_t ticks;
} shared_block;

enum { BLOCKS_AT_A_TIME = 128 };

/* Start one with start_walk. Blocks are found many at a time, in loops whose rounds do not wait for
 * each other. */
typedef struct {
    const axis *timeline;
    int64_t block_ticks; /* 0 for whole sequences */
    stretches rest[2];
    int lead; /* the side with fewer */
    uint32_t sequence;
    size_t taken;
    size_t found;
    shared_block blocks[BLOCKS_AT_A_TIME + 1];
} block_walk;

void start_walk(block_walk *walk, const axis *timeline, const strand *a, const strand *b,
                int64_t block_ticks);

/* Returns false at the end. */
bool find_blocks(block_walk *walk);

/* It lasts until the next call. Returns NULL at the end. */
static inline const shared_block *next_block(block_walk *walk) {
    return walk->taken < walk->found || find_blocks(walk) ? &walk->blocks[walk->taken++] : NULL;
}

#endif
