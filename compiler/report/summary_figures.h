/* The pictures of a summary, as inline SVG. */
#ifndef EPISC_REPORT_SUMMARY_FIGURES_H
#define EPISC_REPORT_SUMMARY_FIGURES_H

#include "report/summary.h"

/* Top down, as labels are often long, with the typical delay beside each arrow. */
void print_finding_figure(FILE *out, const episc_summary *summary, const episc_finding *found);

/* The strongest links, among labels on a ring. */
void print_links_figure(FILE *out, const episc_summary *summary);

#endif
