/* Correctly rounded doubles from exact numbers. GMP's own conversions truncate. */
#ifndef EPISC_MODEL_NEAREST_H
#define EPISC_MODEL_NEAREST_H

#include <gmp.h>

/* Scratch numbers, to spare allocations. */
typedef struct {
    mpz_t product;
    mpz_t factor;
    mpz_t quotient;
    mpz_t remainder;
} rounder;

void init_rounder(rounder *scratch);
void clear_rounder(rounder *scratch);

/* For numbers that are not negative. Ties go to even. */
double nearest_ratio(rounder *scratch, mpz_srcptr numerator, mpz_srcptr denominator);

/* The same for a * b / denominator, mostly without multiplying long numbers. */
double nearest_product(rounder *scratch, mpz_srcptr a, mpz_srcptr b, mpz_srcptr denominator);

#endif
