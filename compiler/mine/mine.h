/* Finds every episode with enough disjoint minimal windows, one of each equivalent kind. */
#ifndef MINE_MINE_H
#define MINE_MINE_H

#include "input/corpus.h"
#include "syntax/catalog.h"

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

typedef struct {
    catalog *set;   /* settled, by size and then by support, with a counted model */
    uint32_t sizes; /* that were searched */
    uint64_t threshold[EPISC_MAX_NODES + 1]; /* by size; the first is where it started */
    uint64_t found[EPISC_MAX_NODES + 1];
    uint64_t commonest; /* the count of the most frequent symbol */
} mined_set;

/* `spelling` may be NULL. */
mined_set mine_episodes(pool *memory, const corpus *data, const mine_options *options,
                        const speller *spelling);

#endif
