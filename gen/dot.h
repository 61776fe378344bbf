/* Graphs in Graphviz's language. */
#ifndef GEN_DOT_H
#define GEN_DOT_H

#include "gen/graph.h"

void print_dot(FILE *out, const graph *picture);

#endif
