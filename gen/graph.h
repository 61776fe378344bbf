/* A graph to draw. Labels are plain text, and may have several lines. */
#ifndef GEN_GRAPH_H
#define GEN_GRAPH_H

#include "base/pool.h"

typedef enum { PLAIN_NODE, SET_NODE, PAIR_NODE, RING_NODE, START_NODE } node_shape;

typedef struct {
    const char *label;
    node_shape shape;
    bool is_listed;
} graph_node;

typedef struct {
    uint32_t from;
    uint32_t to;
    const char *label; /* or NULL */
    bool is_dashed;
} graph_edge;

typedef struct {
    const char *caption;
    VECTOR(graph_node) nodes;
    VECTOR(graph_edge) edges;
} graph;

#endif
