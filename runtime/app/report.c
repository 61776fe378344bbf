/* The report as TSV, CSV and JSON. */
#include "app/report.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

episc_report episc_new_report(const episc_job *job, const episc_scan *scan,
                              const episc_result *results) {
    const episc_set *set = job->set;
    episc_report report = {.job = job,
                           .scan = scan,
                           .results = results,
                           .order = episc_allocate(set->episode_count, sizeof(uint32_t)),
                           .places = episc_allocate(episc_run_in(set) + 1, sizeof(double)),
                           .expected = episc_allocate(set->window, sizeof(double))};
    if (!episc_rank(set, results, job->test.side, report.order))
        episc_fail_memory();
    episc_tally_places(&scan->tally, report.places);
    for (uint32_t episode = 0; episode < set->episode_count; episode++) {
        const episc_result *result = &results[episode];
        report.tested += episc_is_hypothesis(set, results, episode);
        report.significant += episc_is_hypothesis(set, results, episode) && result->significant;
        report.leaders += result->significant && result->folded_into == EPISC_NOT_FOLDED;
    }
    return report;
}

void episc_free_report(episc_report *report) {
    free(report->order);
    free(report->places);
    free(report->expected);
}

const char *episc_status_name(episc_status status) {
    static const char *const names[] = {"no_model", "impossible", "constant_length", "few_windows",
                                        "tested"};
    return names[status];
}

static const double *expected_lengths(const episc_report *report, uint32_t episode) {
    episc_expected_lengths(report->job->set, episode, &report->results[episode], report->places,
                           report->expected);
    return report->expected;
}

episc_length_bins episc_bin_lengths(const episc_report *report, uint32_t episode,
                                    const uint64_t *observed) {
    const episc_set *set = report->job->set;
    const double *expected = expected_lengths(report, episode);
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

static void put_probability(episc_record *record, const char *name, double log_p) {
    episc_put_literal(record, name, isnan(log_p) ? NULL : episc_probability_digits(log_p, 0).text);
}

static void put_result(episc_record *record, const episc_set *set, const episc_episode *episode,
                       const episc_result *result) {
    episc_put_text(record, "name", episode->name);
    episc_put_text(record, "episode", episode->text);
    episc_put_text(record, "status", episc_status_name(result->status));
    episc_put_count(record, "windows", result->windows);
    episc_put_count(record, "total_length", result->total_length);
    episc_put_real(record, "mean", result->mean);
    episc_put_real(record, "expected_windows", result->expected_windows);
    episc_put_real(record, "expected_mean", result->expected_mean);
    episc_put_real(record, "variance", result->variance);
    episc_put_real(record, "fit_variance", result->fit_variance);
    episc_put_real(record, "z", result->z);
    put_probability(record, "p_short", result->log_p_short);
    put_probability(record, "p_two", result->log_p_two);
    put_probability(record, "q_short", result->log_q_short);
    put_probability(record, "q_two", result->log_q_two);
    episc_put_literal(record, "significant", result->significant ? "true" : "false");
    const bool folded = result->folded_into != EPISC_NOT_FOLDED;
    episc_put_text(record, "folded_into", folded ? set->episodes[result->folded_into].text : NULL);
    episc_put_count(record, "folded", result->folded);
}

static void put_length(episc_record *record, uint32_t length, uint64_t observed, double expected) {
    episc_put_count(record, "length", length);
    episc_put_count(record, "observed", observed);
    episc_put_real(record, "expected", expected);
    episc_end_row(record);
}

/* JSON nests these rows in the episode's object. The other formats name the episode in each. */
static void put_histogram(episc_record *record, const episc_report *report, uint32_t episode) {
    const episc_set *set = report->job->set;
    const uint64_t *observed = report->scan->histogram + (size_t)episode * set->window;
    const double *expected = expected_lengths(report, episode);
    for (uint32_t i = 0; i < set->window; i++) {
        if (record->format != EPISC_JSON)
            episc_put_text(record, "episode", set->episodes[episode].text);
        put_length(record, i + 1, observed[i], expected[i]);
    }
}

static void print_json(const episc_report *report) {
    const episc_set *set = report->job->set;
    const episc_tally *tally = &report->scan->tally;
    episc_record record = {.out = report->job->out, .format = EPISC_JSON};
    fprintf(record.out,
            "{\"window\": %" PRIu32 ", \"events\": %" PRIu64 ", \"sequences\": %" PRIu64
            ", \"tested\": %" PRIu32 ", \"episodes\": [",
            set->window, episc_tally_events(tally), episc_tally_sequences(tally), report->tested);
    for (uint32_t episode = 0; episode < set->episode_count; episode++) {
        put_result(&record, set, &set->episodes[episode], &report->results[episode]);
        if (report->job->histogram) {
            episc_record nested = {.out = record.out, .format = EPISC_JSON};
            episc_put_literal(&record, "histogram", "[");
            put_histogram(&nested, report, episode);
            putc(']', record.out);
        }
        episc_end_row(&record);
    }
    fputs("]}\n", record.out);
}

static void print_delimited(const episc_report *report) {
    const episc_job *job = report->job;
    episc_record record = {.out = job->out, .format = job->format, .header = true};
    if (job->histogram) {
        episc_put_text(&record, "episode", NULL);
        put_length(&record, 0, 0, 0);
        for (uint32_t episode = 0; episode < job->set->episode_count; episode++)
            put_histogram(&record, report, episode);
        return;
    }
    put_result(&record, job->set, &(episc_episode){0},
               &(episc_result){.folded_into = EPISC_NOT_FOLDED});
    episc_end_row(&record);
    for (uint32_t episode = 0; episode < job->set->episode_count; episode++) {
        put_result(&record, job->set, &job->set->episodes[episode], &report->results[episode]);
        episc_end_row(&record);
    }
}

void episc_print_report(const episc_job *job, const episc_scan *scan, const episc_result *results) {
    episc_report report = episc_new_report(job, scan, results);
    if (job->format == EPISC_TABLE)
        episc_print_table(&report);
    else if (job->format == EPISC_JSON)
        print_json(&report);
    else
        print_delimited(&report);
    episc_free_report(&report);
}
