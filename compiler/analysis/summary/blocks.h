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

typedef struct {
    const axis *timeline;
    int64_t block_ticks; /* 0 for whole sequences */
    stretches rest[2];
    uint32_t sequence;
} block_walk;

block_walk start_walk(const axis *timeline, const strand *a, const strand *b, int64_t block_ticks);
bool next_block(block_walk *walk, shared_block *block);

#endif
