/* Pairs the occurrences of two strands, and holds the number of pairs against the slide test. */
#ifndef ANALYSIS_SUMMARY_PAIRING_H
#define ANALYSIS_SUMMARY_PAIRING_H

#include "analysis/summary/hours.h"

typedef struct {
    pair_way way;
    uint32_t rung;
} pairing;

enum { ROW_SLOTS = 256 };

typedef struct {
    VECTOR(episc_row) rows;
    struct {
        uint32_t row; /* from 1 */
        uint64_t digest;
    } slots[ROW_SLOTS];
    double expected;
} row_list;

/* Room for the work. Start one with `memory` and `line`, and `pulse` likewise. */
typedef struct {
    pool *memory;
    const axis *timeline;
    log_pulse pulse;
    VECTOR(shared_block) blocks;
    VECTOR(stretch) moved;
    VECTOR(double) chances;
    row_list lists[2]; /* for sliding each strand */
} pairer;

/* Lists the pairs as the first strand's index, then the second's. */
id_vector match_strands(pool *memory, const axis *timeline, const strand *a, const strand *b,
                        pairing how);

/* It gives up early, with no evidence, where the lift is plainly under `least_lift`. */
verdict weigh_pairing(pairer *work, const strand *a, const strand *b, pairing how,
                      double least_lift);

/* Climbs from `how` to the rung with the most evidence, and also the way unless that is fixed. */
verdict find_best_pairing(pairer *work, const strand *a, const strand *b, pairing *how,
                          double least_lift, bool is_way_fixed);

/* Whether much of the excess survives a slide by the gap between two pairs: then the two strands
 * may merely keep one period. */
bool survives_far_slide(pairer *work, const strand *a, const strand *b, pairing how,
                        const id_vector *pairs, verdict found);

#endif
