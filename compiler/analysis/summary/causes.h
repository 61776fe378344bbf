/* note [A joint fit of causes]
 * Two effects of one cause follow each other as surely as cause and effect do, and so do the two
 * ends of a chain. To tell them apart, all candidate causes of a label compete for its events. Its
 * rate is fitted, by EM, as the sum of: its key's own rate; two slow terms, for the key's recent
 * activity and the label's own; and kernels that decay at three scales after each cause, itself
 * included. A cause on another key, such as a neighbouring device, has a term too, beside a slow
 * one for its general level. A cause's worth is the log-likelihood that is lost when the others
 * must make do without it. */
#ifndef ANALYSIS_SUMMARY_CAUSES_H
#define ANALYSIS_SUMMARY_CAUSES_H

#include "analysis/summary/crowd.h"

typedef struct {
    uint32_t label;
    double scale; /* of its delays, in places */
    double worth;
} possible_cause;

/* By event: the slow kernel, summed over the events before it in its sequence. */
typedef struct {
    double scale;
    double integral;
    float *before;
    crowd everywhere;
} recent_activity;

recent_activity measure_activity(pool *memory, const axis *timeline);

/* Sets each one's worth. */
void weigh_causes(pool *memory, const axis *timeline, const recent_activity *activity,
                  uint32_t effect, possible_cause *causes, size_t count);

#endif
