#include "host/job/records.h"

#include <inttypes.h>
#include <math.h>

void episc_put_probability(episc_record *record, const char *name, double log_p) {
    episc_put_literal(record, name, isnan(log_p) ? NULL : episc_probability_digits(log_p, 0).text);
}

static void put_verdict(episc_record *record, const episc_set *set, const episc_result *result) {
    episc_put_real(record, "mean", result->mean);
    episc_put_real(record, "expected_windows", result->expected_windows);
    episc_put_real(record, "expected_mean", result->expected_mean);
    episc_put_real(record, "variance", result->variance);
    episc_put_real(record, "fit_variance", result->fit_variance);
    episc_put_real(record, "z", result->z);
    episc_put_probability(record, "p_short", result->log_p_short);
    episc_put_probability(record, "p_two", result->log_p_two);
    episc_put_probability(record, "q_short", result->log_q_short);
    episc_put_probability(record, "q_two", result->log_q_two);
    episc_put_literal(record, "significant", result->significant ? "true" : "false");
    const bool folded = result->folded_into != EPISC_NOT_FOLDED;
    episc_put_text(record, "folded_into", folded ? set->episodes[result->folded_into].text : NULL);
    episc_put_count(record, "folded", result->folded);
}

static void put_result(episc_record *record, const episc_report *report, uint32_t index) {
    const episc_job *job = report->job;
    const episc_episode *episode =
        record->header ? &(episc_episode){0} : &job->set->episodes[index];
    const episc_result *result =
        record->header ? &(episc_result){.folded_into = EPISC_NOT_FOLDED} : &report->results[index];
    episc_put_text(record, "name", episode->name);
    episc_put_text(record, "episode", episode->text);
    episc_put_text(record, "status", episc_status_name(result->status));
    episc_put_count(record, "windows", result->windows);
    job->null->put_length(record, report, index);
    put_verdict(record, job->set, result);
    job->null->put_columns(record, report, index);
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
    const double *expected = episc_lengths_by_chance(report, episode);
    for (uint32_t i = 0; i < set->window; i++) {
        if (record->format != EPISC_JSON)
            episc_put_text(record, "episode", set->episodes[episode].text);
        put_length(record, i + 1, observed[i], expected[i]);
    }
}

static void open_json(FILE *out, const episc_report *report) {
    const episc_job *job = report->job;
    const episc_tally *tally = &report->scan->tally;

    fprintf(out,
            "{\"window\": %s, \"events\": %" PRIu64 ", \"sequences\": %" PRIu64
            ", \"tested\": %" PRIu32,
            job->window == UINT64_MAX ? "null" : episc_limit_number(job->in_time, job->window).text,
            episc_tally_events(tally), episc_tally_sequences(tally), report->tested);
    if (job->null->names_unit)
        fprintf(out, ", \"unit\": \"%s\"", job->in_time ? "seconds" : "events");
    fputs(", \"episodes\": [", out);
}

static void print_json(const episc_report *report) {
    episc_record record = {.out = report->job->options.out, .format = EPISC_JSON};
    open_json(record.out, report);
    for (uint32_t episode = 0; episode < report->job->set->episode_count; episode++) {
        put_result(&record, report, episode);
        if (report->job->options.histogram) {
            episc_record nested = {.out = record.out, .format = EPISC_JSON};
            episc_put_literal(&record, "histogram", "[");
            put_histogram(&nested, report, episode);
            putc(']', record.out);
        }
        episc_end_row(&record);
    }
    putc(']', record.out);
    if (report->job->report_rules)
        report->job->report_rules(report);
    fputs("}\n", record.out);
}

static void print_delimited(const episc_report *report) {
    const episc_job *job = report->job;
    episc_record record = {.out = job->options.out, .format = job->options.format, .header = true};
    if (job->options.histogram) {
        episc_put_text(&record, "episode", NULL);
        put_length(&record, 0, 0, 0);
        for (uint32_t episode = 0; episode < job->set->episode_count; episode++)
            put_histogram(&record, report, episode);
        return;
    }
    put_result(&record, report, 0);
    episc_end_row(&record);
    for (uint32_t episode = 0; episode < job->set->episode_count; episode++) {
        put_result(&record, report, episode);
        episc_end_row(&record);
    }
}

void episc_print_records(const episc_report *report) {
    if (report->job->options.format == EPISC_JSON)
        print_json(report);
    else
        print_delimited(report);
}
