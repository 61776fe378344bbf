/* Adjustment for many tests, in logarithms. */
#include "test/verdict.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    double log_p;
    double *log_q;
} ranked_p;

static int compare_p(const void *left, const void *right) {
    const ranked_p *a = left;
    const ranked_p *b = right;
    if (a->log_p != b->log_p)
        return a->log_p < b->log_p ? -1 : 1;
    return (a->log_q > b->log_q) - (a->log_q < b->log_q);
}

static void step_up(const ranked_p *ranked, size_t count, double penalty) {
    double least = 0;
    for (size_t rank = count; rank > 0; rank--) {
        least = fmin(least, ranked[rank - 1].log_p + log(penalty * (double)count / (double)rank));
        *ranked[rank - 1].log_q = least;
    }
}

static void step_down(const ranked_p *ranked, size_t count) {
    double most = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        most = fmax(most, ranked[i].log_p + log((double)(count - i)));
        *ranked[i].log_q = fmin(most, 0);
    }
}

static void adjust_ranked(ranked_p *ranked, size_t count, episc_adjustment adjustment) {
    qsort(ranked, count, sizeof *ranked, compare_p);
    double harmonic = 0;
    for (size_t i = 0; i < count; i++) {
        *ranked[i].log_q = ranked[i].log_p;
        harmonic += 1 / (double)(i + 1);
    }
    if (adjustment == EPISC_HOLM)
        step_down(ranked, count);
    else if (adjustment != EPISC_UNADJUSTED)
        step_up(ranked, count, adjustment == EPISC_BY ? harmonic : 1);
}

bool episc_is_hypothesis(const episc_set *set, const episc_result *results, uint32_t episode) {
    return results[episode].status == EPISC_TESTED && set->episodes[episode].hypothesis == episode;
}

bool episc_adjust(const episc_set *set, const episc_result *results, episc_adjustment adjustment,
                  double *logs) {
    ranked_p *ranked = malloc(((size_t)set->episode_count + 1) * sizeof *ranked);
    if (!ranked)
        return false;
    size_t count = 0;
    for (uint32_t episode = 0; episode < set->episode_count; episode++)
        if (episc_is_hypothesis(set, results, episode))
            ranked[count++] = (ranked_p){logs[episode], &logs[episode]};
    adjust_ranked(ranked, count, adjustment);
    free(ranked);
    for (uint32_t episode = 0; episode < set->episode_count; episode++)
        logs[episode] = logs[set->episodes[episode].hypothesis];
    return true;
}

episc_result episc_observe(const episc_tally *tally, uint32_t episode) {
    const uint64_t windows = tally->windows[episode];
    const uint64_t total = tally->total_length[episode];
    return (episc_result){.status = EPISC_NO_MODEL,
                          .windows = windows,
                          .total_length = total,
                          .mean = windows ? (double)total / (double)windows : NAN,
                          .expected_windows = NAN,
                          .expected_mean = NAN,
                          .variance = NAN,
                          .fit_variance = NAN,
                          .z = NAN,
                          .log_p_short = NAN,
                          .log_p_two = NAN,
                          .log_q_short = NAN,
                          .log_q_two = NAN,
                          .folded_into = EPISC_NOT_FOLDED};
}
