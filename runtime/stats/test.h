/* From a tally to results: the z test, the adjustment, and folding. */
#ifndef EPISC_STATS_TEST_H
#define EPISC_STATS_TEST_H

#include "base/parallel.h"
#include "stats/tally.h"

#define EPISC_DEFAULT_ALPHA 0.05
#define EPISC_DEFAULT_LIFT 2.0

enum { EPISC_DEFAULT_MIN_WINDOWS = 20 };

/* The counts, and NaN for the rest. */
episc_result episc_observe(const episc_tally *tally, uint32_t episode);

/* All of these that return bool give false when memory runs out. */
bool episc_test_tally(const episc_tally *tally, const episc_test_options *options, episc_crew crew,
                      episc_result *results);

/* How chance would spread an episode's windows over the lengths 1 to K. NaN where undefined. */
void episc_expected_lengths(const episc_set *set, uint32_t episode, const episc_result *result,
                            const double *places, double *expected);

/* The logarithm of the standard normal distribution function, good in the farthest tail. */
double episc_log_normal_cdf(double z);

/* Whether a result counts in the adjustment: tested, and the first of its equivalents. */
bool episc_is_hypothesis(const episc_set *set, const episc_result *results, uint32_t episode);

/* Sets the adjusted P-values, and `significant`. */
bool episc_adjust(const episc_set *set, const episc_test_options *options, episc_result *results);

/* Lists all episodes: the significant ones, strongest first, then the other tested ones, then the
 * rest by their number of windows. */
bool episc_rank(const episc_set *set, const episc_result *results, episc_side side,
                uint32_t *order);

/* Folds each significant episode under the first stronger one whose labels it includes. */
bool episc_fold(const episc_set *set, episc_side side, episc_result *results);

#endif
