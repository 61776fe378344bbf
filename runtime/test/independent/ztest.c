#include "test/independent/ztest.h"

#include "test/independent/variance.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The endless sequence's variance serves when sequences x window is under 1% of the events. */
static const double NEGLIGIBLE_EDGES = 0.01;

episc_test_options episc_default_options(const episc_set *set) {
    return (episc_test_options){set->min_windows, EPISC_DEFAULT_ALPHA, EPISC_SHORT, EPISC_BH};
}

double episc_log_normal_cdf(double z) {
    const double tail = 0.5 * erfc(fabs(z) / sqrt(2));
    if (z > -35)
        return z > 0 ? log1p(-tail) : log(tail);
    const double x = 1 / (z * z); /* Mills' ratio, by its asymptotic series */
    const double series = x * (-1 + x * (3 + x * (-15 + x * (105 - x * 945))));
    return fmax(-0.5 * z * z, -DBL_MAX) - log(-z) - 0.91893853320467274178 + log1p(series);
}

static double unpack_double(const char *digits) {
    uint64_t bits = 0;
    for (size_t i = 0; i < 2 * sizeof bits; i++)
        bits = bits << 4 | (uint64_t)((digits[i] & 15) + 9 * (digits[i] >> 6));
    double value;
    __builtin_memcpy(&value, &bits, sizeof value);
    return value;
}

double episc_length_probability(const episc_set *set, uint32_t episode, size_t length) {
    const size_t row = set->model->expectations[episode].distribution;
    if (set->model->distributions)
        return set->model->distributions[row * set->window + length - 1];
    const episc_packed_model *packed = (const episc_packed_model *)set->model;
    return unpack_double(packed->rows[row] + (2 * sizeof(double) + 1) * (length - 1));
}

void episc_expected_lengths(const episc_set *set, uint32_t episode, const episc_result *result,
                            const double *places, double *expected) {
    double mass = 0;
    for (uint32_t i = 0; i < set->window; i++) {
        expected[i] = isnan(result->expected_mean)
                          ? NAN
                          : episc_length_probability(set, episode, i + 1) * places[i + 1];
        mass += expected[i];
    }
    for (uint32_t i = 0; i < set->window; i++)
        expected[i] *= (double)result->windows / mass;
}

/* Works with the excess over the shortest length, which may be too small to survive a sum.
 * Returns the observed mean minus the expected one. */
static double compare_means(const episc_set *set, uint32_t episode, const double *places,
                            episc_result *result) {
    const uint32_t nodes = set->episodes[episode].nodes;
    double mass = 0;
    double excess = 0;
    for (uint32_t length = nodes; length <= set->window; length++) {
        const double weight = episc_length_probability(set, episode, length) * places[length];
        mass += weight;
        excess += weight * (length - nodes);
    }
    result->expected_windows = set->model->expectations[episode].window_probability * mass;
    result->expected_mean = nodes + excess / mass;
    const double observed = (double)(result->total_length - nodes * result->windows);
    return observed / (double)result->windows - excess / mass;
}

static episc_status status_of(const episc_set *set, uint32_t episode, const double *places,
                              bool enough_windows) {
    const episc_expectation *expected = &set->model->expectations[episode];
    if (!expected->possible)
        return EPISC_IMPOSSIBLE;
    if (places[set->episodes[episode].nodes] == 0)
        return places[1] > 0 ? EPISC_IMPOSSIBLE : EPISC_FEW_WINDOWS;
    if (places[expected->second_length] == 0)
        return EPISC_CONSTANT_LENGTH;
    return enough_windows ? EPISC_TESTED : EPISC_FEW_WINDOWS;
}

static void test_episode(const episc_set *set, uint32_t episode, const double *places,
                         episc_spread spread, uint64_t min_windows, episc_result *result) {
    result->status = status_of(set, episode, places, result->windows >= episc_max(min_windows, 1));
    result->expected_windows = 0;
    if (result->status == EPISC_IMPOSSIBLE || places[1] == 0)
        return;
    const double difference = compare_means(set, episode, places, result);
    result->variance = spread.variance;
    result->fit_variance = spread.fit_variance;
    if (result->status != EPISC_TESTED)
        return;
    const double noise = spread.variance / (double)result->windows + spread.fit_variance;
    result->z = difference / sqrt(fmax(noise, DBL_MIN));
    result->log_p_short = episc_log_normal_cdf(result->z);
    result->log_p_two = fmin(log(2) + episc_log_normal_cdf(-fabs(result->z)), 0);
}

static bool are_edges_negligible(const episc_tally *tally, double sequences, uint32_t episode) {
    return sequences * (double)(tally->limits ? tally->limits[episode] : tally->set->window) <
           NEGLIGIBLE_EDGES * (double)episc_tally_events(tally);
}

static bool find_spreads(const episc_tally *tally, const double *places, episc_crew crew,
                         episc_spread *spreads) {
    const episc_set *set = tally->set;
    const double sequences = (double)episc_tally_sequences(tally);
    bool has_edges = false;
    for (uint32_t episode = 0; episode < set->episode_count; episode++)
        has_edges |= !are_edges_negligible(tally, sequences, episode);
    episc_spread_request request = {set, places, set->window, crew, tally->limits};
    while (request.window > 0 && places[request.window] == 0)
        request.window--;
    if (has_edges && !episc_spread_all(&request, spreads))
        return false;
    for (uint32_t episode = 0; episode < set->episode_count; episode++) {
        const episc_expectation *expected = &set->model->expectations[episode];
        if (are_edges_negligible(tally, sequences, episode))
            spreads[episode] = (episc_spread){expected->variance, expected->fit_variance};
    }
    return true;
}

bool episc_settle_results(const episc_set *set, const episc_test_options *options,
                          episc_result *results, double *scores) {
    for (episc_side side = EPISC_SHORT; side <= EPISC_TWO_SIDED; side++) {
        for (uint32_t i = 0; i < set->episode_count; i++)
            scores[i] = side == EPISC_SHORT ? results[i].log_p_short : results[i].log_p_two;
        if (!episc_adjust(set, results, options->adjustment, scores))
            return false;
        for (uint32_t i = 0; i < set->episode_count; i++) {
            *(side == EPISC_SHORT ? &results[i].log_q_short : &results[i].log_q_two) = scores[i];
            results[i].significant =
                side == options->side ? scores[i] <= log(options->alpha) : results[i].significant;
        }
    }
    for (uint32_t i = 0; i < set->episode_count; i++)
        scores[i] = results[i].significant || options->side == EPISC_TWO_SIDED ? -fabs(results[i].z)
                                                                               : results[i].z;
    return true;
}

bool episc_test_tally(const episc_tally *tally, const episc_test_options *options,
                      episc_tail_method *tail, episc_crew crew, episc_result *results,
                      double *scores) {
    const episc_set *set = tally->set;
    for (uint32_t episode = 0; episode < set->episode_count; episode++)
        results[episode] = episc_observe(tally, episode);
    if (!set->model)
        return true;
    double *places = malloc((episc_run_in(set) + 1) * sizeof *places);
    episc_spread *spreads = calloc((size_t)set->episode_count + 1, sizeof *spreads);
    if (places)
        episc_tally_places(tally, places);
    const bool ready = places && spreads && find_spreads(tally, places, crew, spreads);
    for (uint32_t episode = 0; ready && episode < set->episode_count; episode++) {
        test_episode(set, episode, places, spreads[episode], options->min_windows,
                     &results[episode]);
        if (tail && results[episode].status == EPISC_TESTED)
            tail(set, episode, places, &results[episode]);
    }
    free(places);
    free(spreads);
    return ready && episc_settle_results(set, options, results, scores) &&
           episc_fold(set, scores, results);
}

bool episc_test(const episc_scanner *scanner, const episc_test_options *options,
                episc_result *results) {
    const episc_test_options defaults = episc_default_options(scanner->set);
    episc_tally tally;
    if (!episc_tally_init(&tally, scanner->set))
        return false;
    episc_tally_add(&tally, scanner);
    double *scores = calloc((size_t)scanner->set->episode_count + 1, sizeof *scores);
    const bool done =
        scores && episc_test_tally(&tally, options ? options : &defaults, scanner->set->tail,
                                   (episc_crew){1, NULL}, results, scores);
    free(scores);
    episc_tally_free(&tally);
    return done;
}
