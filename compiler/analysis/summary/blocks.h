/* Steps through the blocks of the axis that hold something of both of two streams. */
#ifndef ANALYSIS_SUMMARY_BLOCKS_H
#define ANALYSIS_SUMMARY_BLOCKS_H

#include "analysis/summary/stream.h"

typedef struct {
    const stretch *items;
    size_t count;
} stretches;

typedef struct {
    stretches inside[2]; /* those of each stream that start in it */
    int64_t start;
    int64_t ticks;
} shared_block;

typedef struct {
    const axis *line;
    int64_t block_ticks; /* 0 for whole sequences */
    stretches rest[2];
    uint32_t sequence;
} block_walk;

block_walk start_walk(const axis *line, const stream *a, const stream *b, int64_t block_ticks);
bool next_block(block_walk *walk, shared_block *block);

#endif
