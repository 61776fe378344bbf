/* The miner's options, with the defaults filled in. */
#ifndef ANALYSIS_MINE_OPTIONS_H
#define ANALYSIS_MINE_OPTIONS_H

#include "scan/base.h"

enum { STARTING_SUPPORT = 20 };

typedef struct {
    uint32_t window;
    uint32_t max_nodes;
    uint64_t max_episodes;
    uint64_t min_support; /* 0: start at STARTING_SUPPORT, and rise where a size would overflow */
    uint64_t max_states;
    uint32_t threads;
    episc_kernel kernel;
} mine_options;

#endif
