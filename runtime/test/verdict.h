/* What every null does with its P-values: adjusting, ranking and folding. Those that return bool
 * give false when memory runs out. */
#ifndef EPISC_TEST_VERDICT_H
#define EPISC_TEST_VERDICT_H
#include "test/tally.h"

#define EPISC_DEFAULT_ALPHA 0.05
#define EPISC_DEFAULT_LIFT 2.0
enum { EPISC_DEFAULT_MIN_WINDOWS = 20 };

/* The counts, and NaN for the rest. */
episc_result episc_observe(const episc_tally *tally, uint32_t episode);

/* Whether a result counts in the adjustment: tested, and the first of its equivalents. */
bool episc_is_hypothesis(const episc_set *set, const episc_result *results, uint32_t episode);

/* Turns the logarithms of P, by episode, into those of the adjusted P. */
bool episc_adjust(const episc_set *set, const episc_result *results, episc_adjustment adjustment,
                  double *logs);

/* Lists all episodes: the significant ones, then the other tested ones, each with the lowest of
 * `scores` first, and then the rest by their number of windows. */
bool episc_rank(const episc_set *set, const episc_result *results, const double *scores,
                uint32_t *order);

/* Folds each significant episode under the first stronger one whose labels it includes. */
bool episc_fold(const episc_set *set, const double *scores, episc_result *results);

#endif
