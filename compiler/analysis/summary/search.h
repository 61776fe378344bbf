/* note [The search for a summary]
 * The two strands with the most evidence of belonging together are joined, again and again. Their
 * paired occurrences move into a new strand, so each event is explained once, and no DAG is ever
 * enumerated. A queue holds a guess for each pair of strands, and slides only those that come to
 * its front. docs/summary.md has the rules. */
#ifndef ANALYSIS_SUMMARY_SEARCH_H
#define ANALYSIS_SUMMARY_SEARCH_H

#include "analysis/summary/forest.h"

typedef struct {
    double alpha;
    double least_lift;
} search_options;

/* The evidence that a pair of labels needs, among so many comparisons. */
double evidence_needed(const axis *timeline, double alpha, uint32_t ways);

void grow_forest(forest *all, search_options options);

#endif
