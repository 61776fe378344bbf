/* Graphs as pictures. */
#ifndef GEN_SVG_H
#define GEN_SVG_H

#include "gen/graph.h"

/* Runs Graphviz. Fails at once if it is missing, or if the graph would take it too long. */
void print_svg(pool *memory, FILE *out, const graph *picture);

#endif
