/* Reads an episode off a strand's occurrences: which nodes it has, and their order. */
#ifndef EPISC_SUMMARY_OUTLINE_H
#define EPISC_SUMMARY_OUTLINE_H

#include "analysis/summary/forest.h"
#include "core/episode/episode.h"

/* Labels are those of the axis. */
typedef struct {
    episode order;
    uint32_t count;   /* occurrences that have every node, in that order */
    uint32_t *events; /* by occurrence and node */
    const strand *source;
    double weight; /* events that it explains beyond chance, for ranking */
} episode_outline;

typedef VECTOR(episode_outline) outline_vector;

static inline const uint32_t *occurrence_of(const episode_outline *outline, size_t index) {
    return outline->events + index * outline->order.count;
}

/* An occurrence's first and last event. */
void find_ends(const episode_outline *outline, size_t index, uint32_t *first, uint32_t *last);

/* The episodes of all strands that stand out from chance. Occurrences that lack nodes give episodes
 * of their own, where enough lack the same. */
outline_vector read_outlines(pool *memory, forest *all);

#endif
