/* note [The tail of a sum of rows]
 * Tilting weighs each count c by exp(t c), with t chosen so that the tilted sum S has the total T
 * as its mean. The tail is then exp(K(t) - t T) times the sum over j >= 0 of exp(-t j) P(S = T +
 * j). The first factor is Chernoff's bound, and holds all the depth. The second is never small.
 *
 * S lies within some H of T, so a discrete Fourier transform of length 2 H gives that sum. A row
 * that many blocks share is a power there, and nearly all frequencies die after a few rows. That
 * keeps millions of blocks cheap, with no normal curve. */
#include "test/tail.h"

#include "base/message.h"

#include <math.h>

enum { BISECTIONS = 48, WIDEST_SUM = 1 << 26 };

static const double NEGLIGIBLE_SQUARE = 1e-28;

typedef struct {
    double real;
    double imaginary;
} phasor;

typedef struct {
    double log_bound;
    double mean;
    double variance;
} tilted_sum;

typedef struct {
    const episc_row *rows;
    size_t count;
    double (*chance)[EPISC_SHIFTS]; /* by row and shift, under the last tilt */
    uint64_t shortfall;             /* the greatest sum, less the total */
} row_sum;

/* Counts are measured down from their row's greatest, so that no weight overflows. */
static uint64_t drop_of(const episc_row *row, size_t shift) {
    return row->counts[row->size - 1] - row->counts[shift];
}

static tilted_sum tilt_rows(const row_sum *sum, double tilt) {
    tilted_sum tilted = {tilt * (double)sum->shortfall, 0, 0};
    for (size_t i = 0; i < sum->count; i++) {
        const episc_row *row = &sum->rows[i];
        double *chance = sum->chance[i];
        double moments[3] = {0, 0, 0};
        for (size_t shift = 0; shift < row->size; shift++) {
            const double drop = (double)drop_of(row, shift);
            const bool repeats = shift > 0 && row->counts[shift] == row->counts[shift - 1];
            chance[shift] = repeats ? chance[shift - 1] : exp(-tilt * drop);
            moments[0] += chance[shift];
            moments[1] += chance[shift] * drop;
            moments[2] += chance[shift] * drop * drop;
        }
        for (size_t shift = 0; shift < row->size; shift++)
            chance[shift] /= moments[0];
        const double mean = moments[1] / moments[0];
        tilted.log_bound += (double)row->blocks * log(moments[0] / (double)row->size);
        tilted.mean += (double)row->blocks * mean;
        tilted.variance += (double)row->blocks * fmax(moments[2] / moments[0] - mean * mean, 0);
    }
    return tilted;
}

/* Any tilt gives the right answer. A good one keeps its digits. */
static double choose_tilt(const row_sum *sum) {
    double low = 0;
    double high = 64;
    for (int step = 0; step < BISECTIONS; step++) {
        const double tilt = step == 0 ? 0 : (low + high) / 2;
        const tilted_sum tilted = tilt_rows(sum, tilt);
        const double excess = tilted.mean - (double)sum->shortfall;
        if (excess * excess <= 0.01 * tilted.variance + 1e-4 || (step == 0 && excess < 0))
            return tilt;
        *(excess > 0 ? &low : &high) = tilt;
    }
    return high;
}

static phasor multiply_phasors(phasor a, phasor b) {
    return (phasor){a.real * b.real - a.imaginary * b.imaginary,
                    a.real * b.imaginary + a.imaginary * b.real};
}

static double square_of(phasor a) {
    return a.real * a.real + a.imaginary * a.imaginary;
}

static phasor raise_phasor(phasor base, uint64_t exponent) {
    phasor power = {1, 0};
    for (; exponent > 0 && square_of(power) > NEGLIGIBLE_SQUARE; exponent /= 2) {
        power = exponent % 2 ? multiply_phasors(power, base) : power;
        base = square_of(base) > NEGLIGIBLE_SQUARE ? multiply_phasors(base, base) : (phasor){0, 0};
    }
    return power;
}

/* The transform of the sum of drops at one frequency. `roots` has mask + 1 items. */
static phasor transform_at(const row_sum *sum, const phasor *roots, uint64_t mask,
                           uint64_t frequency) {
    phasor product = {1, 0};
    for (size_t i = 0; i < sum->count && square_of(product) > NEGLIGIBLE_SQUARE; i++) {
        phasor own = {0, 0};
        for (size_t shift = 0; shift < sum->rows[i].size; shift++) {
            const phasor root = roots[frequency * drop_of(&sum->rows[i], shift) & mask];
            own.real += sum->chance[i][shift] * root.real;
            own.imaginary += sum->chance[i][shift] * root.imaginary;
        }
        product = multiply_phasors(product, raise_phasor(own, sum->rows[i].blocks));
    }
    return product;
}

/* The sum of exp(-tilt j) P(drops = shortfall - j), for j below half of `length`. */
static double discounted_mass(pool *memory, const row_sum *sum, double tilt, uint64_t length) {
    phasor *roots = POOL_ARRAY(memory, phasor, length);
    for (uint64_t i = 0; i < length; i++)
        roots[i] = (phasor){cos(2 * M_PI * (double)i / (double)length),
                            sin(2 * M_PI * (double)i / (double)length)};
    const double half = (double)length / 2;
    double mass = tilt > 0 ? expm1(-tilt * half) / expm1(-tilt) : half;
    for (uint64_t frequency = 1; frequency <= length / 2; frequency++) {
        const phasor shifted =
            multiply_phasors(transform_at(sum, roots, length - 1, frequency),
                             roots[-(frequency * sum->shortfall) & (length - 1)]);
        const phasor divisor = {1 - exp(-tilt) * roots[frequency].real,
                                -exp(-tilt) * roots[frequency].imaginary};
        const double series =
            (1 - exp(-tilt * half) * (frequency % 2 ? -1 : 1)) / square_of(divisor);
        const double term =
            series * (shifted.real * divisor.real + shifted.imaginary * divisor.imaginary);
        mass += frequency < length / 2 ? 2 * term : term;
    }
    return mass / (double)length;
}

typedef struct {
    uint64_t most;
    uint64_t range;
    uint64_t widest; /* range of a row */
} sum_extent;

static sum_extent extent_of(const episc_row *rows, size_t count) {
    sum_extent extent = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        extent.most += rows[i].blocks * rows[i].counts[rows[i].size - 1];
        extent.range += rows[i].blocks * drop_of(&rows[i], 0);
        extent.widest = episc_max(extent.widest, drop_of(&rows[i], 0));
    }
    return extent;
}

/* The second factor as if the tilted sum were normal, after Bahadur and Rao. */
double episc_rough_log_tail(const episc_row *rows, size_t count, uint64_t total,
                            double (*room)[EPISC_SHIFTS]) {
    const sum_extent extent = extent_of(rows, count);
    if (total <= extent.most - extent.range || total > extent.most)
        return 0;
    const row_sum sum = {rows, count, room, extent.most - total};
    const double tilt = choose_tilt(&sum);
    const tilted_sum tilted = tilt_rows(&sum, tilt);
    const double spread = sqrt(2 * M_PI * tilted.variance) * -expm1(-tilt * (double)extent.widest) /
                          (double)extent.widest;
    return fmin(tilted.log_bound - log(fmax(spread, 1)), 0);
}

double episc_log_tail(pool *memory, const episc_row *rows, size_t count, uint64_t total) {
    const sum_extent extent = extent_of(rows, count);
    const uint64_t most = extent.most;
    const uint64_t range = extent.range;
    if (total <= most - range || total > most)
        return total > most ? -INFINITY : 0;
    pool *scratch = episc_pool_new(memory);
    const row_sum sum = {rows, count, episc_allocate(scratch, count, sizeof *sum.chance),
                         most - total};
    const double tilt = choose_tilt(&sum);
    const tilted_sum tilted = tilt_rows(&sum, tilt);
    /* By Bernstein's inequality, under 1e-12 of the mass lies farther from the mean. */
    const double reach = 8 * sqrt(tilted.variance) + 20 * (double)extent.widest;
    const double offset = fabs(tilted.mean - (double)sum.shortfall);
    const double needed = fmin(reach + offset, (double)range) + 1;
    uint64_t length = 2;
    while ((double)length < 2 * needed && length < WIDEST_SUM)
        length *= 2;
    const bool is_bounded =
        offset > reach || (double)length < 2 * needed; /* The bound then serves. */
    const double mass = is_bounded ? 1 : discounted_mass(scratch, &sum, tilt, length);
    episc_pool_free(scratch);
    return fmin(tilted.log_bound + log(fmax(mass, 1e-12)), 0);
}
