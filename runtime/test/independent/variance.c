#include "test/independent/variance.h"

typedef struct {
    const episc_paths *paths;
    const double *places;
    const double *accepted; /* by length: the weight of being a minimal window */
    double windows;
    double mean;
} length_law;

static double places_for(const length_law *law, size_t span) {
    return law->places ? law->places[span] : 1;
}

static double deviation(const length_law *law, size_t length) {
    return (double)length - law->mean;
}

static length_law law_of(const episc_paths *paths, const double *places) {
    length_law law = {paths, places, paths->forward + EPISC_ACCEPT * paths->stride, 0, 0};
    for (size_t length = 1; length <= paths->window; length++) {
        const double windows = places_for(&law, length) * law.accepted[length];
        law.windows += windows;
        law.mean += (double)length * windows;
    }
    law.mean /= law.windows;
    return law;
}

/* Sets sums[shared] to the sum of series[own] * (own + shared - mean), over own >= 1 that fit. */
static void sum_deviations(const length_law *law, const double *series, double *sums) {
    double mass = 0;
    double moment = 0;
    for (size_t own = 1; own < law->paths->window; own++) {
        const size_t shared = law->paths->window - own;
        mass += series[own];
        moment += series[own] * (double)own;
        sums[shared] = moment + mass * deviation(law, shared);
    }
}

/* With every span equally common, the two windows' own parts are independent and factor out. */
static void sum_own_parts(const length_law *law) {
    const episc_paths *paths = law->paths;
    const size_t stride = paths->stride;
    double *later = paths->spare;
    double *earlier = later + paths->overlap->states * stride;
    for (size_t state = EPISC_START + 1; state < paths->overlap->states; state++) {
        sum_deviations(law, paths->forward + state * stride, later + state * stride);
        sum_deviations(law, paths->backward + state * stride, earlier + state * stride);
    }
}

/* The overlaps whose later window has this length. */
static double overlaps_ending_in(const length_law *law, size_t length) {
    const episc_paths *paths = law->paths;
    const size_t stride = paths->stride;
    double *placed = paths->spare;
    double *earlier = placed + paths->overlap->states * stride;
    for (size_t state = EPISC_START + 1; state < paths->overlap->states; state++) {
        for (size_t own = 1; own < paths->window; own++)
            placed[own] = paths->backward[state * stride + own] * law->places[length + own];
        sum_deviations(law, placed, earlier + state * stride);
    }
    double total = 0;
    for (size_t link = 0; link < paths->overlap->links; link++) {
        const double *before = paths->forward + paths->link_entry[link] * stride;
        const double *after = earlier + paths->link_exit[link] * stride;
        double sum = 0;
        for (size_t shared = 1; shared < length; shared++)
            sum += before[length - shared] * paths->transit[link * stride + shared] * after[shared];
        total += sum * paths->scale[paths->link_exit[link]];
    }
    return total * deviation(law, length);
}

/* What all pairs of stretches with a common event would give if they were independent. */
static double independent_pairs(const length_law *law) {
    double total = 0;
    for (size_t longer = 1; longer <= law->paths->window; longer++) {
        double staggered = 0;
        double sum = 0;
        for (size_t shorter = 1; shorter <= longer; shorter++) {
            const double nested = (double)(longer - shorter + 1) * law->places[longer];
            sum += (shorter == longer ? 1 : 2) * (nested + 2 * staggered) *
                   deviation(law, shorter) * law->accepted[shorter];
            staggered += law->places[longer + shorter];
        }
        total += sum * deviation(law, longer) * law->accepted[longer];
    }
    return total * law->paths->scale[EPISC_START];
}

/* note [Three ways to sum overlaps]
 * All three sum, over pairs of overlapping windows, the pair's weight times both deviations from
 * the mean. A pair is three stretches: the later window's own events, the shared ones, and the
 * earlier one's own. With L links and a window of K:
 *   - overlaps_ending_in is the general one, and costs L K^2. In short sequences a pair counts by
 *     the places where its whole span fits, and that ties the three lengths together.
 *   - The endless sum of transit.c costs L K, which is what lets a window be 10,000. Every span is
 *     then equally common, so the two own stretches are summed apart.
 *   - episc_overlaps_by_offset needs no links at all. Both others follow each link, and a chain of
 *     n nodes has about n^4 of them: too many for a long one.
 * overlap.c chooses by size, and the variance test holds each against enumeration. */
static double all_overlaps(const length_law *law) {
    if (law->paths->overlap->by_offset)
        return episc_overlaps_by_offset(law->paths, law->places, law->mean);
    if (!law->places)
        return law->paths->endless_overlaps;
    double total = 0;
    for (size_t length = 1; length <= law->paths->window; length++)
        total += law->accepted[length] > 0 ? overlaps_ending_in(law, length) : 0;
    return total;
}

static double variance_of(const length_law *law) {
    double sum = 2 * all_overlaps(law) - (law->places ? independent_pairs(law) : 0);
    for (size_t length = 1; length <= law->paths->window; length++) {
        const double off = deviation(law, length);
        sum += places_for(law, length) * law->accepted[length] * off * off;
    }
    return sum > 0 ? sum / law->windows : 0;
}

/* Sets pull[column] to its probability times the derivative of the mean by that probability. The
 * sweep runs backwards: outcome[state] is the expected deviation still to come. */
static void find_pulls(const length_law *law, double *pull) {
    const episc_paths *paths = law->paths;
    const size_t columns = paths->overlap->columns;
    double *outcome = paths->spare;
    for (size_t state = 0; state < paths->overlap->states; state++)
        outcome[state] = 0;
    for (size_t length = paths->window; length > 0; length--) {
        outcome[EPISC_ACCEPT] = places_for(law, length) * deviation(law, length) / law->windows;
        for (size_t state = EPISC_START; state < paths->overlap->states; state++) {
            const double arrived = paths->forward[state * paths->stride + length - 1];
            double sum = 0;
            for (size_t column = 0, step = state * columns; column < columns; column++, step++) {
                const double part = paths->weight[step] * outcome[paths->overlap->next[step]];
                pull[column] += arrived * part;
                sum += part;
            }
            outcome[state] = sum;
        }
    }
}

static double fit_variance_of(const length_law *law, double training_events) {
    const size_t columns = law->paths->overlap->columns;
    double pull[EPISC_MAX_NODES + 1] = {0};
    find_pulls(law, pull);
    double common = 0;
    for (size_t column = 0; column < columns; column++)
        common += pull[column];
    double sum = 0;
    for (size_t column = 0; column < columns; column++) {
        const double probability = law->paths->probability[column];
        const double slope = probability > 0 ? pull[column] / probability - common : 0;
        sum += probability * slope * slope;
    }
    return sum / training_events;
}

bool episc_spreads_of(episc_paths *paths, size_t count, const episc_spread_request *request,
                      episc_kernel kernel, episc_spread *spreads) {
    const double training_events = request->set->model->training_events;
    const bool has_links = !paths->overlap->by_offset;
    length_law laws[EPISC_PATHS_AT_ONCE];
    for (size_t i = 0; i < count; i++) {
        laws[i] = law_of(&paths[i], request->places);
        if (has_links && paths->is_endless)
            sum_own_parts(&laws[i]);
    }
    if (has_links && !episc_paths_walk_product(paths, count, kernel))
        return false;
    for (size_t i = 0; i < count; i++)
        spreads[i] =
            (episc_spread){variance_of(&laws[i]),
                           training_events > 0 ? fit_variance_of(&laws[i], training_events) : 0};
    return true;
}
