/* The paper's null, as a job runs and reports it. */

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "host/job/job.h"
#include "host/job/misfit.h"
#include "host/job/print.h"
#include "host/job/report.h"

/* The tails differ enough to matter only with few windows, and near the usual levels. */
static void advise_on_tail(const episc_report *report) {
    enum { MANY_WINDOWS = 1000, MOST_RETRIED = 100000 };
    const episc_job *job = report->job;
    const uint32_t count = job->set->episode_count;
    if (count == 0 || count > MOST_RETRIED || !job->set->model)
        return;
    episc_result *other = memcpy(POOL_ARRAY(job->memory, episc_result, count), report->results,
                                 count * sizeof *other);
    uint32_t changed = 0;
    for (uint32_t i = 0; i < count; i++)
        if (other[i].status == EPISC_TESTED && other[i].windows < MANY_WINDOWS &&
            other[i].log_p_two < log(4 * job->options.test.alpha))
            episc_saddlepoint(job->set, i, report->places, &other[i]);
    if (!episc_settle_results(job->set, &job->options.test, other,
                              POOL_ARRAY(job->memory, double, count)))
        episc_fail_memory(job->memory);
    for (uint32_t i = 0; i < count; i++)
        changed += other[i].significant != report->results[i].significant;
    if (changed > 0)
        episc_note(job->memory,
                   "with so few windows the normal curve is rough: '--tail saddlepoint' would "
                   "change %" PRIu32 " verdict%s",
                   changed, episc_plural(changed));
}

static const char *explain_lengths(const episc_report *report) {
    (void)report;
    return "Chance explains these window lengths. More data or another window may show more";
}

static void judge_lengths(episc_report *report, episc_scan *scan) {
    const episc_job *job = report->job;
    episc_context *context = episc_context_of(job->memory);
    const episc_crew crew = {job->effort.threads, &context->stopping};
    episc_tail_method *tail = job->options.tail == EPISC_TAIL_UNSET         ? job->set->tail
                              : job->options.tail == EPISC_TAIL_SADDLEPOINT ? episc_saddlepoint
                                                                            : NULL;
    const bool done = episc_test_tally(&scan->tally, &job->options.test, tail, crew,
                                       report->results, report->scores);
    episc_check(context);
    if (!done)
        episc_fail_memory(job->memory);
    episc_end_progress(job->memory);
    episc_note_misfit(job, scan, report->results);
    if (!tail && job->options.tail == EPISC_TAIL_UNSET)
        advise_on_tail(report);
}

static void print_window_size(FILE *out, const episc_report *report) {
    fprintf(out, ", windows of up to %" PRIu32, report->job->set->window);
}

static void print_why_untested(FILE *out, const episc_report *report) {
    const episc_set *set = report->job->set;
    bool few_windows = false;
    for (uint32_t episode = 0; episode < set->episode_count; episode++)
        few_windows |= report->results[episode].status == EPISC_FEW_WINDOWS;
    if (!set->model)
        fputs("the set has no model. Write one, or count one with --train", out);
    else if (episc_tally_events(&report->scan->tally) == 0)
        fputs("the input has no events", out);
    else if (few_windows)
        fprintf(out,
                "too few have %" PRIu64
                " windows. Try more data, a larger window or a lower --min-windows",
                episc_max(report->job->options.test.min_windows, 1));
    else
        fputs("each is impossible or has windows of one length only", out);
}

static void print_mean(FILE *out, double mean) {
    if (isnan(mean))
        fprintf(out, " %8s", "-");
    else
        fprintf(out, " %8.2f", mean);
}

static void print_z_test(const episc_report *report, uint32_t index) {
    FILE *out = report->job->options.out;
    const episc_result *result = &report->results[index];
    print_mean(out, result->mean);
    print_mean(out, result->expected_mean);
    if (result->status != EPISC_TESTED)
        return;
    const bool two = report->job->options.test.side == EPISC_TWO_SIDED;
    fprintf(out, fabs(result->z) < 1e5 ? " %8.1f" : " %8.0e", result->z);
    fprintf(out, " %10s %10s",
            episc_probability_digits(two ? result->log_p_two : result->log_p_short, 2).text,
            episc_probability_digits(two ? result->log_q_two : result->log_q_short, 2).text);
}

static void put_event_total(episc_record *record, const episc_report *report, uint32_t index) {
    episc_put_count(record, "total_length",
                    record->header ? 0 : report->results[index].total_length);
}

static void put_own_limit(episc_record *record, const episc_report *report, uint32_t index) {
    if (report->job->limits)
        episc_put_count(record, "within", record->header ? 0 : report->job->limits[index]);
}

const episc_null_test *episc_independent_null(void) {
    static const episc_null_test null = {.judge = judge_lengths,
                                         .explain_failure = explain_lengths,
                                         .heading =
                                             "     mean expected        z          p          q",
                                         .print_scope = print_window_size,
                                         .print_why_untested = print_why_untested,
                                         .print_figures = print_z_test,
                                         .put_length = put_event_total,
                                         .put_columns = put_own_limit};
    return &null;
}
