/* Finds the labels that come in bursts. */
#ifndef ANALYSIS_SUMMARY_BURSTS_H
#define ANALYSIS_SUMMARY_BURSTS_H

#include "analysis/summary/axis.h"
#include "episc_summary.h"

/* Fills the summary's bursts, those with the most events first. */
void find_bursts(pool *memory, const axis *line, episc_summary *summary);

#endif
