/* Completes episodes that are the life of a case. Where each sequence is one case, its steps fill
 * it, and sliding them apart has no room to show anything. But a step that comes equally often and
 * at the same stage in case after case is no chance either. */
#ifndef ANALYSIS_SUMMARY_CASES_H
#define ANALYSIS_SUMMARY_CASES_H

#include "analysis/summary/forest.h"

/* Returns the number of the completed strand, which is the same if it took no step. */
uint32_t complete_case(forest *all, uint32_t number);

#endif
