#include "host/job/report.h"

#include <inttypes.h>
#include <math.h>

const episc_report *episc_judge(const episc_job *job, episc_scan *scan) {
    const episc_set *set = job->set;
    episc_result *results = POOL_ARRAY(job->memory, episc_result, set->episode_count);
    episc_report *report = POOL_ARRAY(job->memory, episc_report, 1);
    *report =
        (episc_report){.job = job,
                       .scan = scan,
                       .results = results,
                       .scores = POOL_ARRAY(job->memory, double, set->episode_count),
                       .order = episc_allocate(job->memory, set->episode_count, sizeof(uint32_t)),
                       .places = episc_allocate(job->memory, episc_run_in(set) + 1, sizeof(double)),
                       .expected = episc_allocate(job->memory, set->window, sizeof(double))};
    episc_tally_places(&scan->tally, report->places);
    job->null->judge(report, scan);
    if (!episc_rank(set, results, report->scores, report->order))
        episc_fail_memory(job->memory);

    for (uint32_t episode = 0; episode < set->episode_count; episode++) {
        const episc_result *result = &results[episode];
        report->tested += episc_is_hypothesis(set, results, episode);
        report->significant += episc_is_hypothesis(set, results, episode) && result->significant;
        report->leaders += result->significant && result->folded_into == EPISC_NOT_FOLDED;
    }
    return report;
}

const char *episc_status_name(episc_status status) {
    static const char *const names[] = {"no_model", "impossible", "constant_length", "few_windows",
                                        "tested",   "one_label",  "no_order"};
    return names[status];
}

const double *episc_lengths_by_chance(const episc_report *report, uint32_t episode) {
    episc_expected_lengths(report->job->set, episode, &report->results[episode], report->places,
                           report->expected);
    return report->expected;
}

episc_length_bins episc_bin_lengths(const episc_report *report, uint32_t episode,
                                    const uint64_t *observed) {
    const episc_set *set = report->job->set;
    const double *expected = episc_lengths_by_chance(report, episode);
    const uint32_t step = (set->window - set->episodes[episode].nodes) / EPISC_MOST_BINS + 1;
    episc_length_bins bins = {.tallest = 1};
    for (uint32_t first = set->episodes[episode].nodes; first <= set->window; first += step) {
        episc_length_bin *bin = &bins.items[bins.count++];
        const uint32_t last = (uint32_t)episc_min(first + step - 1, set->window);
        snprintf(bin->lengths, sizeof bin->lengths,
                 last > first ? "%" PRIu32 "-%" PRIu32 : "%" PRIu32, first, last);
        for (uint32_t length = first; length <= last; length++) {
            bin->observed += (double)observed[length - 1];
            bin->expected += expected[length - 1];
        }
        bins.tallest = fmax(bins.tallest, fmax(bin->observed, bin->expected));
    }
    return bins;
}
