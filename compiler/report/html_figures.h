/* Inline SVG figures. */
#ifndef EPISC_REPORT_HTML_FIGURES_H
#define EPISC_REPORT_HTML_FIGURES_H

#include "episc_timed.h"
#include "gen/graph.h"
#include "host/job/report.h"

/* For a graph with no cycle, of up to EPISC_MAX_NODES nodes. */
void print_graph_figure(FILE *out, const graph *picture);

/* `lengths` are the observed windows, by length - 1. */
void print_length_figure(FILE *out, const episc_report *report, uint32_t episode,
                         const uint64_t *lengths);

enum { SPAN_BINS = 12 };

/* The bins of an episode's spans are this wide, and start at 0. */
uint64_t span_bin_width(const episc_timed_set *timed, uint32_t episode);

/* The real count beside the slid ones, and the spans. */
void print_slide_figures(FILE *out, const episc_report *report, uint32_t episode,
                         const uint64_t *spans);

/* Bars, with no chance beside them. Each has a title, and the first `marked` stand out. */
typedef struct {
    const char *name; /* of what is counted */
    const char *axis;
    const char *left; /* at the two ends of the axis */
    const char *right;
    const uint64_t *counts;
    size_t count;
    size_t marked;
} bar_chart;

void print_bar_chart(FILE *out, const bar_chart *chart);

#endif
