/* note [Supports in lanes]
 * Counts supports sideways: every vector lane holds another labelling of one partial order, and
 * all see the same events. So each lane's greedy count stays in sequence. */
#ifndef ANALYSIS_MINE_BATCH_H
#define ANALYSIS_MINE_BATCH_H

#include "core/episode/episode.h"
#include "scan/lanes.h"

/* A run of steps is short enough for its counts to fit a lane. */
enum { RUN_STEPS = 7 * EPISC_LANE_STEPS };

/* The prefixes of each independent part of an unlabelled order. State 0 is the empty prefix, and
 * a part's last state is the whole part. */
typedef struct {
    uint32_t nodes;
    uint32_t states;
    id_vector first_edge;
    id_vector edge_node; /* the node that the edge adds */
    id_vector edge_source;
    id_vector whole_parts;
} prefix_lattice;

/* An episode without its labels. */
typedef struct {
    node_set before;
    node_set part;
} shape_node;

/* Fills one item of each array for each node. Most isomorphic episodes get equal shapes. */
void strip_labels(episode *order, shape_node *shape, uint32_t *labels);
prefix_lattice build_lattice(pool *memory, const shape_node *shape, uint32_t nodes);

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

uint32_t lanes_in_batch(episc_kernel kernel, uint32_t window);
size_t batch_workspace_size(const prefix_lattice *lattice);

/* Runs the steps. The first run of a batch must say so. */
void run_batch(lane_batch *batch, episc_kernel kernel, bool is_first);

#endif
