/* A tail from the whole distribution of lengths: Barndorff-Nielsen's r*, with a correction for
 * whole numbers. docs/statistics.md has the formulas. */

#include <math.h>

#include "test/independent/ztest.h"

enum { MOST_NEWTON_STEPS = 60 };

/* Nearer to the mean than this, r* divides by next to nothing, and z is as good. */
static const double NEAR_THE_MEAN = 0.1;

typedef struct {
    const episc_set *set;
    uint32_t episode;
    const double *places;
    double shortest;
    double longest;
} window_law;

/* The logarithm of the sum of p(k) exp(t (k - x)), up to a constant, and the tilted moments of k -
 * x. */
typedef struct {
    double log_mass;
    double mean;
    double variance;
} tilted_law;

static tilted_law tilt_law(const window_law *law, double tilt, double x) {
    const double edge = tilt > 0 ? law->longest : law->shortest;
    double sums[3] = {0, 0, 0};
    for (uint32_t length = (uint32_t)law->shortest; length <= law->longest; length++) {
        const double weight = episc_length_probability(law->set, law->episode, length) *
                              law->places[length] * exp(tilt * (length - edge));
        sums[0] += weight;
        sums[1] += weight * (length - x);
        sums[2] += weight * (length - x) * (length - x);
    }
    const double mean = sums[1] / sums[0];
    return (tilted_law){log(sums[0]) + tilt * (edge - x), mean, sums[2] / sums[0] - mean * mean};
}

/* Newton's steps, kept inside what is known of the root. Returns the tilt. */
static double solve_tilt(const window_law *law, double x, tilted_law *tilted) {
    double bounds[2] = {-700, 700};
    double tilt = 0;
    for (int step = 0;
         step < MOST_NEWTON_STEPS && tilted->mean * tilted->mean > 1e-20 * tilted->variance;
         step++) {
        bounds[tilted->mean > 0] = tilt;
        tilt -= fmax(fmin(tilted->mean / tilted->variance, 2 + fabs(tilt)), -2 - fabs(tilt));
        tilt = tilt > bounds[0] && tilt < bounds[1] ? tilt : (bounds[0] + bounds[1]) / 2;
        *tilted = tilt_law(law, tilt, x);
    }
    return tilt;
}

/* `side` is 1 for a total this short or shorter, and -1 for one this long or longer. */
static double log_side(const window_law *law, const episc_result *result, double side) {
    const double windows = (double)result->windows;
    const double x = ((double)result->total_length + side / 2) / windows;
    if (x <= law->shortest || x >= law->longest)
        return 0;
    const tilted_law plain = tilt_law(law, 0, x);
    tilted_law tilted = plain;
    const double inflation = (result->variance + windows * result->fit_variance) / plain.variance;
    const double independent = windows / inflation;
    const double tilt = solve_tilt(law, x, &tilted);
    const double r =
        copysign(sqrt(2 * independent * fmax(plain.log_mass - tilted.log_mass, 0)), tilt);
    const double u =
        2 * inflation * sinh(tilt / (2 * inflation)) * sqrt(independent * tilted.variance);
    return episc_log_normal_cdf(side * (fabs(r) > NEAR_THE_MEAN && isfinite(u) && u / r > 0
                                            ? r + log(u / r) / r
                                            : result->z));
}

void episc_saddlepoint(const episc_set *set, uint32_t episode, const double *places,
                       episc_result *result) {
    uint32_t longest = set->window;
    while (longest > 1 && episc_length_probability(set, episode, longest) * places[longest] == 0)
        longest--;
    const window_law law = {set, episode, places, set->episodes[episode].nodes, longest};
    result->log_p_short = log_side(&law, result, 1);
    result->log_p_two =
        fmin(log(2) + (result->z <= 0 ? result->log_p_short : log_side(&law, result, -1)), 0);
}
