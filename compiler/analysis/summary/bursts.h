/* Finds the labels that come in bursts. */
#ifndef ANALYSIS_SUMMARY_BURSTS_H
#define ANALYSIS_SUMMARY_BURSTS_H

#include "analysis/summary/axis.h"
#include "episc_summary.h"

/* By label: the rung that its bursts' gaps are within, or NOT_FOUND if it is not bursty. */
const uint32_t *find_burst_rungs(pool *memory, const axis *timeline);

/* Fills the summary's bursts, those with the most events first. */
void find_bursts(pool *memory, const axis *timeline, const uint32_t *rungs, episc_summary *summary);

/* Sets is_in_burst[event] for the label's events that have another within that rung. */
void mark_bursts(const axis *timeline, uint32_t label, uint32_t rung, bool *is_in_burst);

/* Whether a good part of a log's events come in bursts, going by their order alone. */
bool is_bursty(pool *memory, const episc_log *log);

#endif
