/* Each label's events on all keys together, by the clock. */
#ifndef ANALYSIS_SUMMARY_CROWD_H
#define ANALYSIS_SUMMARY_CROWD_H

#include "analysis/summary/axis.h"

typedef struct {
    const axis *timeline;
    uint64_t *instants; /* as in `by_label`, but rising within a label; NULL with no crowd */
    double *audience;   /* by label: over its events, the sum of the sequences under way */
} crowd;

crowd gather_crowd(pool *memory, const axis *timeline);

/* The label's events for each place, in so many places before an event. */
double crowd_rate(const crowd *all, uint32_t label, uint32_t event, double width);

#endif
