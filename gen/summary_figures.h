/* The pictures of a summary, as inline SVG. */
#ifndef GEN_SUMMARY_FIGURES_H
#define GEN_SUMMARY_FIGURES_H

#include "gen/summary.h"

/* Top down, as labels are often long, with the typical delay beside each arrow. */
void print_finding_figure(FILE *out, const episc_summary *summary, const episc_finding *found);

/* The strongest links, among labels on a ring. */
void print_links_figure(FILE *out, const episc_summary *summary);

#endif
