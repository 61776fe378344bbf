/* Finds every episode with enough disjoint minimal windows, one of each equivalent kind. */
#ifndef ANALYSIS_MINE_MINE_H
#define ANALYSIS_MINE_MINE_H

#include "analysis/mine/options.h"
#include "core/syntax/catalog.h"
#include "input/log/log.h"

typedef struct {
    catalog *set;   /* settled, by size and then by support, with a counted model */
    uint32_t sizes; /* that were searched */
    uint64_t threshold[EPISC_MAX_NODES + 1]; /* by size; the first is where it started */
    uint64_t found[EPISC_MAX_NODES + 1];
    uint64_t commonest; /* the count of the most frequent symbol */
} mined_set;

/* `spelling` may be NULL. */
mined_set mine_episodes(pool *memory, const event_log *data, const mine_options *options,
                        const speller *spelling);

#endif
