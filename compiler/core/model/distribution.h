/* The exact distribution of minimal-window lengths, by the paper's Equation 1. */
#ifndef EPISC_MODEL_DISTRIBUTION_H
#define EPISC_MODEL_DISTRIBUTION_H

#include "core/model/coverage.h"

typedef struct {
    episc_text packed; /* the episode */
    /* Results. Where no window is possible, the doubles are 0 and only one fraction is not NULL. */
    episc_expectation *expected;
    double *distribution;
    const char **fractions; /* NULL if not wanted */
    uint32_t window;        /* for the caller; the setup's holds */
} distribution_request;

/* The most that window^2 x the bits of an episode's common denominator may be. */
#define MOST_EXACT_BITS ((uint64_t)1 << 32)

typedef struct {

    const mpq_srcptr *probability; /* by symbol */
    uint32_t window;
    uint32_t threads;
    pool *memory; /* also for the fractions */
} distribution_setup;

/* Sets `denominator` to the least common one of an episode's probabilities. */
void find_denominator(const distribution_setup *setup, episc_text packed, mpz_ptr denominator);

/* For requests with distinct episodes. */
void find_distributions(const distribution_setup *setup, const distribution_request *requests,
                        size_t count);

#endif
