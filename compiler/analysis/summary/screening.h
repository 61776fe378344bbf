/* Runs the sieve over many strands at once. */
#ifndef ANALYSIS_SUMMARY_SCREENING_H
#define ANALYSIS_SUMMARY_SCREENING_H

#include "analysis/summary/forest.h"

/* By strand: its likely partners. */
typedef VECTOR(prospect) prospect_vector;

/* Screens all strands with enough events, but strand 0. A single strand's partners need the first
 * evidence, and an episode's the second. */
const prospect_vector *screen_forest(pool *memory, const forest *all, const double evidence[2],
                                     bool only_after);

#endif
