/* note [Reading an order]
 * With many occurrences, x -> y where nearly all obey it. With few, some unordered pairs look so by
 * luck, and a stray event can spoil a true arrow. So the nodes are first cut into stages, each
 * wholly before the next, in the way that makes all pairs together likeliest. An arrow is then
 * added inside a stage, or dropped between two, only where its own occurrences leave no doubt. */
#ifndef ANALYSIS_SUMMARY_ORDER_H
#define ANALYSIS_SUMMARY_ORDER_H

#include "core/episode/episode.h"

/* By two nodes: the occurrences that have both, and those with the first earlier. */
typedef struct {
    double seen[EPISC_MAX_NODES][EPISC_MAX_NODES];
    double before[EPISC_MAX_NODES][EPISC_MAX_NODES];
} order_counts;

/* Sets order->before, closed. `strictness`, from 0 to 1, asks more of each arrow; at 1, that all
 * obey. */
void choose_order(const order_counts *counts, node_set nodes, double strictness, episode *order);

/* Tasks that run side by side in one sequence interleave their steps, and the arrows between the
 * k-th of one label and the j-th of another then form a knot that says nothing. This drops them.
 * twins[node] has the nodes with its label. */
void untangle_repeats(episode *order, node_set nodes, const node_set *twins);

#endif
