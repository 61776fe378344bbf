/* Supports: the greatest number of disjoint minimal windows, which a greedy count reaches. */
#ifndef ANALYSIS_MINE_SUPPORT_H
#define ANALYSIS_MINE_SUPPORT_H

#include "analysis/mine/options.h"
#include "core/episode/episode.h"
#include "input/log/log.h"

/* Where each symbol occurs. Positions index the log's ids. */
typedef struct {
    pool *memory;
    const event_log *data;
    const mine_options *options;
    uint32_t symbols; /* ids are below this */
    uint32_t *first;  /* by id */
    uint32_t *positions;
} log_index;

log_index index_log(pool *memory, const event_log *data, const mine_options *options);

static inline id_span positions_of(const log_index *index, uint32_t id) {
    return (id_span){index->positions + index->first[id], index->first[id + 1] - index->first[id]};
}

typedef struct {
    uint32_t first;
    uint32_t second;
    uint32_t support;
} counted_pair;

typedef VECTOR(counted_pair) pair_vector;

/* The unordered pairs with at least `threshold` that some symbols make with themselves and with
 * more frequent ones. Only pairs that occur are ever looked at, so a large alphabet costs little.
 */
pair_vector count_pairs(pool *memory, const log_index *index, id_span symbols, uint64_t threshold);

/* Sets the supports of packed episodes that all have one size. */
void count_supports(const log_index *index, const episc_text *episodes, size_t count,
                    uint32_t *supports);

#endif
