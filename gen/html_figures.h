/* Inline SVG figures. */
#ifndef GEN_HTML_FIGURES_H
#define GEN_HTML_FIGURES_H

#include "gen/graph.h"
#include "job/report.h"

/* For a graph with no cycle, of up to EPISC_MAX_NODES nodes. */
void print_graph_figure(FILE *out, const graph *picture);

/* `lengths` are the observed windows, by length - 1. */
void print_length_figure(FILE *out, const episc_report *report, uint32_t episode,
                         const uint64_t *lengths);

#endif
