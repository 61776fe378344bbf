#include "core/model/nearest.h"

#include <assert.h>
#include <float.h>
#include <math.h>

enum { GUARD_BITS = 3, LEADING_BITS = 128, LONG_PRODUCT_LIMBS = 48 };

void init_rounder(rounder *scratch) {
    mpz_inits(scratch->product, scratch->factor, scratch->quotient, scratch->remainder, NULL);
}

void clear_rounder(rounder *scratch) {
    mpz_clears(scratch->product, scratch->factor, scratch->quotient, scratch->remainder, NULL);
}

static long bit_length(mpz_srcptr number) {
    return (long)mpz_sizeinbase(number, 2);
}

/* Rounds numerator / denominator * 2^exponent. */
static double round_scaled(rounder *scratch, mpz_srcptr numerator, mpz_srcptr denominator,
                           long exponent) {
    assert(mpz_sgn(numerator) >= 0 && mpz_sgn(denominator) > 0);
    const long shift = DBL_MANT_DIG + GUARD_BITS + bit_length(denominator) - bit_length(numerator);
    if (mpz_sgn(numerator) == 0 || exponent - shift < 2 * DBL_MIN_EXP)
        return 0;
    mpz_mul_2exp(scratch->remainder, shift > 0 ? numerator : denominator,
                 (mp_bitcnt_t)(shift > 0 ? shift : -shift));
    mpz_tdiv_qr(scratch->quotient, scratch->remainder, shift > 0 ? scratch->remainder : numerator,
                shift > 0 ? denominator : scratch->remainder);
    const long for_precision = bit_length(scratch->quotient) - DBL_MANT_DIG;
    const long for_range = DBL_MIN_EXP - DBL_MANT_DIG - (exponent - shift); /* subnormals */
    const mp_bitcnt_t dropped =
        (mp_bitcnt_t)(for_precision > for_range ? for_precision : for_range);
    const int above_half =
        mpz_sgn(scratch->remainder) || mpz_scan1(scratch->quotient, 0) < dropped - 1;
    const int up = mpz_tstbit(scratch->quotient, dropped - 1) &&
                   (above_half || mpz_tstbit(scratch->quotient, dropped));
    mpz_tdiv_q_2exp(scratch->quotient, scratch->quotient, dropped);
    return ldexp(mpz_get_d(scratch->quotient) + up, (int)(exponent - shift + (long)dropped));
}

double nearest_ratio(rounder *scratch, mpz_srcptr numerator, mpz_srcptr denominator) {
    return round_scaled(scratch, numerator, denominator, 0);
}

/* Keeps the leading bits, plus `slack`, and returns how many bits were cut. */
static long take_leading(mpz_ptr leading, mpz_srcptr number, unsigned long slack) {
    const long cut = bit_length(number) > LEADING_BITS ? bit_length(number) - LEADING_BITS : 0;
    mpz_tdiv_q_2exp(leading, number, (mp_bitcnt_t)cut);
    mpz_add_ui(leading, leading, cut ? slack : 0);
    return cut;
}

static double round_bound(rounder *scratch, mpz_srcptr a, mpz_srcptr b, mpz_srcptr denominator,
                          unsigned long slack) {
    const long cut =
        take_leading(scratch->product, a, slack) + take_leading(scratch->factor, b, slack);
    mpz_mul(scratch->product, scratch->product, scratch->factor);
    const long exponent = cut - take_leading(scratch->factor, denominator, 1 - slack);
    return round_scaled(scratch, scratch->product, scratch->factor, exponent);
}

double nearest_product(rounder *scratch, mpz_srcptr a, mpz_srcptr b, mpz_srcptr denominator) {
    if (mpz_size(a) + mpz_size(b) > LONG_PRODUCT_LIMBS) {
        const double lower = round_bound(scratch, a, b, denominator, 0);
        if (lower == round_bound(scratch, a, b, denominator, 1))
            return lower;
    }
    mpz_mul(scratch->product, a, b);
    return nearest_ratio(scratch, scratch->product, denominator);
}
