/* The paper's test: from a tally to results, under independent events. */
#ifndef EPISC_INDEPENDENT_ZTEST_H
#define EPISC_INDEPENDENT_ZTEST_H

#include "base/parallel.h"
#include "test/tally.h"

#include "test/verdict.h"

/* Fills `results` and the `scores` that rank them. Returns false when memory runs out. */
bool episc_test_tally(const episc_tally *tally, const episc_test_options *options,
                      episc_tail_method *tail, episc_crew crew, episc_result *results,
                      double *scores);

/* Its part that adjusts the P-values, and says which are significant. */
bool episc_settle_results(const episc_set *set, const episc_test_options *options,
                          episc_result *results, double *scores);

double episc_length_probability(const episc_set *set, uint32_t episode, size_t length);

/* How chance would spread an episode's windows over the lengths 1 to K. NaN where undefined. */
void episc_expected_lengths(const episc_set *set, uint32_t episode, const episc_result *result,
                            const double *places, double *expected);

/* The logarithm of the standard normal distribution function, good in the farthest tail. */
double episc_log_normal_cdf(double z);

#endif
