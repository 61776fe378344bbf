/* note [Coverage in integers]
 * Algorithms 1 and 2 of the paper: the probability that k random events cover a state of a simple
 * machine, for k = 0, 1, ... With every probability over one denominator D, that is an integer
 * over D^k, so the work is multiplying and adding, with no gcd. */
#ifndef EPISC_MODEL_COVERAGE_H
#define EPISC_MODEL_COVERAGE_H

#include "core/machine/machine.h"

#include <gmp.h>

/* Zeroed numbers that are cleared with the pool. */
mpz_ptr pool_numbers(pool *memory, size_t count);

typedef struct {
    const mpq_srcptr *probability; /* by symbol */
    mpz_srcptr denominator;        /* common to all symbols on the way to the wanted states */
} exact_model;

typedef struct {
    uint32_t count;
    id_vector first_term; /* by state */
    id_vector source;     /* by term */
    mpz_ptr weight;       /* by term */
    mpz_ptr now;          /* by state: the coverage times D^k */
    mpz_ptr next;
} coverage;

/* Starts at k = 0, for some distinct states and their ancestors. Those states keep their order as
 * the first items of `now`. */
coverage start_coverage(pool *memory, const machine *graph, id_span wanted,
                        const exact_model *null);

/* Makes room for values of so many bits, which would otherwise grow a word at a time. */
void reserve_coverage(const coverage *values, mp_bitcnt_t bits);

/* Goes from k to k + 1. `next` then holds the values for k. */
void advance_coverage(coverage *values);

#endif
