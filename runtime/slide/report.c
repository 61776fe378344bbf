#include "slide/report.h"

#include "job/records.h"
#include "job/table.h"

#include <inttypes.h>
#include <math.h>

episc_digits episc_limit_digits(const episc_timed_set *set, uint64_t limit) {
    return set->in_time ? episc_duration_digits(limit) : episc_decimal_digits((int64_t)limit, 1);
}

episc_digits episc_limit_number(const episc_timed_set *set, uint64_t limit) {
    return episc_decimal_digits((int64_t)limit, set->in_time ? EPISC_SECOND : 1);
}

void episc_print_slide_summary(FILE *out, const episc_report *report) {
    const episc_timed_set *set = report->job->timed;
    const uint64_t events = episc_tally_events(&report->scan->tally);
    const uint64_t sequences = episc_tally_sequences(&report->scan->tally);
    const uint32_t count = set->set->episode_count;
    fprintf(
        out,
        "%s event%s in %s sequence%s; chance slides the labels against each other.\n%s episode%s: ",
        episc_grouped_digits(events).text, episc_plural(events),
        episc_grouped_digits(sequences).text, episc_plural(sequences),
        episc_grouped_digits(count).text, episc_plural(count));
    if (report->tested > 0)
        episc_print_findings(out, report);
    else
        fputs(count == 0 ? "nothing to test"
                         : "none tested, as each has too few windows or a single label",
              out);
    fputs(".\n", out);
}

static void print_slide_figures(const episc_report *report, uint32_t index) {
    FILE *out = report->job->options.out;
    const episc_result *result = &report->results[index];
    const episc_slide_result *slide = &report->slides[index];
    fprintf(out, " %8s", episc_limit_digits(report->job->timed, report->job->limits[index]).text);
    if (result->status != EPISC_TESTED)
        return;
    fprintf(out, " %10.1f", result->expected_windows);
    fprintf(out, isnan(slide->lift) ? "      -" : " %6.1f", slide->lift);
    fprintf(out, " %10s %10s", episc_probability_digits(slide->log_p, 2).text,
            episc_probability_digits(slide->log_q, 2).text);
    if (!result->significant && slide->log_q <= log(report->job->options.test.alpha))
        fputs("   lift too low", out);
}

static void put_slide(episc_record *record, const episc_report *report, uint32_t index) {
    const episc_job *job = report->job;
    const bool blank = record->header;
    const episc_result *result =
        blank ? &(episc_result){.folded_into = EPISC_NOT_FOLDED} : &report->results[index];
    const episc_slide_result *slide = blank ? &(episc_slide_result){0} : &report->slides[index];
    episc_put_identity(record, blank ? &(episc_episode){0} : &job->set->episodes[index], result);
    episc_put_real(record, "total_length", slide->total_length);
    episc_put_verdict(record, job->set, result);
    episc_put_literal(record, "within",
                      episc_limit_number(job->timed, blank ? 0 : job->limits[index]).text);
    episc_put_count(record, "block_windows", slide->block_windows);
    episc_put_real(record, "lift", slide->lift);
    episc_put_probability(record, "p_slide", slide->log_p);
    episc_put_probability(record, "q_slide", slide->log_q);
    episc_end_row(record);
}

void episc_print_slides(const episc_report *report) {
    const episc_timed_set *set = report->job->timed;
    const episc_tally *tally = &report->scan->tally;
    const episc_format format = report->job->options.format;
    episc_record record = {
        .out = report->job->options.out, .format = format, .header = format != EPISC_JSON};
    if (format == EPISC_TABLE) {
        episc_print_slide_summary(record.out, report);
        episc_print_rows(report, "   within  by chance   lift          p          q",
                         print_slide_figures);
        return;
    }
    if (record.header)
        put_slide(&record, report, 0);
    else
        fprintf(record.out,
                "{\"window\": %s, \"events\": %" PRIu64 ", \"sequences\": %" PRIu64
                ", \"tested\": %" PRIu32 ", \"unit\": \"%s\", \"episodes\": [",
                set->window == EPISC_NO_WINDOW ? "null" : episc_limit_number(set, set->window).text,
                episc_tally_events(tally), episc_tally_sequences(tally), report->tested,
                set->in_time ? "seconds" : "events");
    for (uint32_t episode = 0; episode < set->set->episode_count; episode++)
        put_slide(&record, report, episode);
    fputs(format == EPISC_JSON ? "]}\n" : "", record.out);
}
