/* note [Busy hours]
 * The slide test takes each label's rate as even within a block. Where a block is hours long, it is
 * not: any two labels of the working day meet more often than when one is slid into the night. So
 * such a pairing faces two more estimates of chance, and the highest counts:
 *   - the slid pairs, scaled by how much busier the whole log is around the occurrences;
 *   - the pairs when one strand moves by a day or a week, which keeps each label's own hours. A
 *     log of one day has only the moves just beyond the delay. */
#ifndef ANALYSIS_SUMMARY_HOURS_H
#define ANALYSIS_SUMMARY_HOURS_H

#include "analysis/summary/shifts.h"

/* The instants of a sample of all events, on all keys. It is made when first needed. */
typedef struct {
    pool *memory;
    const axis *timeline;
    word_vector instants;
} log_pulse;

/* Two strands, and their blocks. */
typedef struct {
    const strand *strands[2];
    slide_rule rule;
    int64_t width; /* a sixteenth of a block, in ticks */
    const shared_block *blocks;
    size_t block_count;
} slid_pair;

bool feels_hours(const axis *timeline, int64_t width);

/* Takes from a verdict what busy hours explain. It has no evidence left if its lift is then under
 * `least_lift`. */
verdict allow_for_hours(log_pulse *pulse, const slid_pair *pair, verdict found, double least_lift);

#endif
