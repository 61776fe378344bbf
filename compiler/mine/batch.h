/* Counts supports sideways: every vector lane holds another labelling of one partial order, and
 * all see the same events. So each lane's greedy count stays in sequence. */
#ifndef MINE_BATCH_H
#define MINE_BATCH_H

#include "core/lanes.h"
#include "mine/support.h"

/* A run of steps is short enough for its counts to fit a lane. */
enum { RUN_STEPS = 7 * EPISC_LANE_STEPS };

/* The prefixes of an unlabelled order, from none to all. An edge's symbol is the node it adds. */
typedef struct {
    uint32_t nodes;
    uint32_t states;
    id_vector first_edge;
    id_vector edge_node;
    id_vector edge_source;
} prefix_lattice;

typedef struct {
    const prefix_lattice *lattice;
    uint32_t window;
    char *workspace; /* aligned, and batch_workspace_size bytes long */
    uint16_t labels[EPISC_MAX_NODES][EPISC_WIDEST_VECTOR]; /* by node and lane; 0 matches nothing */
    uint32_t supports[EPISC_WIDEST_VECTOR];

    /* The events that matter, as this batch numbers them, and the distance from each to the next.
     */
    uint32_t steps;
    uint16_t symbols[RUN_STEPS + 1];
    uint16_t gaps[RUN_STEPS + 1];
} lane_batch;

size_t batch_workspace_size(const prefix_lattice *lattice);

/* Runs the steps. The first run of a batch must say so. */
void run_batch(lane_batch *batch, episc_kernel kernel, bool is_first);

#endif
