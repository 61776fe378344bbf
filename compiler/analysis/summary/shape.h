/* Reads an episode off a stream's occurrences: which nodes it has, and their order. */
#ifndef ANALYSIS_SUMMARY_SHAPE_H
#define ANALYSIS_SUMMARY_SHAPE_H

#include "analysis/summary/forest.h"
#include "episode/episode.h"

/* Labels are those of the axis. */
typedef struct {
    episode order;
    uint32_t count;   /* occurrences that have every node, in that order */
    uint32_t *events; /* by occurrence and node */
    const stream *source;
    double weight; /* events that it explains beyond chance, for ranking */
} shaped_episode;

typedef VECTOR(shaped_episode) shape_vector;

static inline const uint32_t *occurrence_of(const shaped_episode *shape, size_t index) {
    return shape->events + index * shape->order.count;
}

/* An occurrence's first and last event. */
void find_ends(const shaped_episode *shape, size_t index, uint32_t *first, uint32_t *last);

/* The episodes of all streams that stand out from chance. Occurrences that lack nodes give episodes
 * of their own, where enough lack the same. */
shape_vector read_shapes(pool *memory, forest *all);

#endif
