#include "host/job/table.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SHORT_LIST = 30, RUNNERS_UP = 5, WIDEST_LABEL = 64, BAR_WIDTH = 40 };

static void print_findings(FILE *out, const episc_report *report) {
    static const char *const adjustments[] = {"Benjamini-Hochberg", "Benjamini-Yekutieli", "Holm",
                                              "unadjusted"};
    const episc_test_options *test = &report->job->options.test;
    fprintf(out, "%s tested, %s significant at %g (%s)", episc_grouped_digits(report->tested).text,
            report->significant ? episc_grouped_digits(report->significant).text : "none",
            test->alpha, adjustments[test->adjustment]);
    if (report->significant > report->leaders)
        fprintf(out, ", folded into %s finding%s", episc_grouped_digits(report->leaders).text,
                episc_plural(report->leaders));
    if (report->significant == 0)
        fprintf(out, ".\n%s", report->job->null->explain_failure(report));
}

void episc_print_summary(FILE *out, const episc_report *report) {
    const episc_set *set = report->job->set;
    const uint64_t events = episc_tally_events(&report->scan->tally);
    const uint64_t sequences = episc_tally_sequences(&report->scan->tally);
    fprintf(out, "%s event%s in %s sequence%s", episc_grouped_digits(events).text,
            episc_plural(events), episc_grouped_digits(sequences).text, episc_plural(sequences));
    report->job->null->print_scope(out, report);
    fprintf(out, ".\n%s episode%s: ", episc_grouped_digits(set->episode_count).text,
            episc_plural(set->episode_count));
    if (report->tested > 0) {
        print_findings(out, report);
    } else if (set->episode_count == 0) {
        fputs("nothing to test", out);
    } else {
        fputs("none tested, as ", out);
        report->job->null->print_why_untested(out, report);
    }
    fputs(".\n", out);
}

/* Lists the episodes to show, and returns how many there are. */
static uint32_t choose_rows(const episc_report *report, uint32_t *order) {
    memcpy(order, report->order, report->job->set->episode_count * sizeof *order);
    const uint32_t count = report->job->set->episode_count;
    if (report->job->options.all || count <= SHORT_LIST)
        return count;
    if (report->leaders == 0)
        return report->tested > 0 ? RUNNERS_UP : SHORT_LIST;
    uint32_t rows = 0;
    for (uint32_t rank = 0; rows < episc_min(report->leaders, SHORT_LIST); rank++)
        if (report->results[report->order[rank]].folded_into == EPISC_NOT_FOLDED)
            order[rows++] = report->order[rank];
    return rows;
}

static size_t label_width(const episc_episode *episode) {
    return episc_display_width(episode->text) +
           (episode->name ? episc_display_width(episode->name) + 3 : 0);
}

static void print_label(FILE *out, const episc_episode *episode) {
    if (episode->name)
        fprintf(out, "%s = ", episode->name);
    fputs(episode->text, out);
}

static void print_verdict(const episc_report *report, const episc_result *result) {
    FILE *out = report->job->options.out;
    if (result->status != EPISC_TESTED) {
        fprintf(out, "   %s", episc_status_name(result->status));
        return;
    }
    if (result->significant)
        fputs(" *", out);
    if (result->folded > 0)
        fprintf(out, " +%s folded", episc_grouped_digits(result->folded).text);
    if (result->folded_into != EPISC_NOT_FOLDED)
        fprintf(out, " under %s", report->job->set->episodes[result->folded_into].text);
}

static void print_row(const episc_report *report, uint32_t index, size_t width) {
    const bool colour = report->job->options.colour;
    FILE *out = report->job->options.out;
    const episc_episode *episode = &report->job->set->episodes[index];
    const episc_result *result = &report->results[index];
    const bool leads = colour && result->significant && result->folded_into == EPISC_NOT_FOLDED;
    fputs(leads ? "\033[32m" : "", out);
    print_label(out, episode);
    fputs(leads ? "\033[0m" : "", out);
    const size_t used = label_width(episode);
    fprintf(out, "%s%*s %13s", used > width ? "\n" : "", (int)(used > width ? width : width - used),
            "", episc_grouped_digits(result->windows).text);
    report->job->null->print_figures(report, index);
    print_verdict(report, result);
    putc('\n', out);
}

/* '#' up to the observed count, and '|' at the expected one. */
static void print_bar(FILE *out, const episc_length_bin *bin, double tallest) {
    fprintf(out, "%11s %10.0f", bin->lengths, bin->observed);
    fprintf(out, isnan(bin->expected) ? "          -  " : " %10.1f  ", bin->expected);
    const long filled = lround(BAR_WIDTH * bin->observed / tallest);
    const long mark = isnan(bin->expected) ? 0 : lround(BAR_WIDTH * bin->expected / tallest);
    for (long column = 1; column <= filled || column <= mark; column++)
        putc(column == mark ? '|' : column <= filled ? '#' : ' ', out);
    putc('\n', out);
}

static void print_histogram(const episc_report *report, uint32_t index) {
    const episc_set *set = report->job->set;
    FILE *out = report->job->options.out;
    const episc_length_bins bins =
        episc_bin_lengths(report, index, report->scan->histogram + (size_t)index * set->window);
    putc('\n', out);
    print_label(out, &set->episodes[index]);
    fprintf(out, "\n%11s %10s %10s\n", "length", "observed", "expected");
    for (size_t i = 0; i < bins.count; i++)
        print_bar(out, &bins.items[i], bins.tallest);
}

static void print_rows(const episc_report *report) {
    const episc_set *set = report->job->set;
    FILE *out = report->job->options.out;
    const bool colour = report->job->options.colour;
    uint32_t *order = POOL_ARRAY(report->job->memory, uint32_t, set->episode_count);
    const uint32_t rows = choose_rows(report, order);
    size_t width = strlen("episode");
    for (uint32_t row = 0; row < rows; row++) {
        const size_t used = label_width(&set->episodes[order[row]]);
        width = used > width && used <= WIDEST_LABEL ? used : width;
    }
    if (rows > 0)
        fprintf(out, "\n%s%-*s %13s%s%s\n", colour ? "\033[1m" : "", (int)width, "episode",
                "windows", report->job->null->heading, colour ? "\033[0m" : "");
    for (uint32_t row = 0; row < rows; row++)
        print_row(report, order[row], width);
    if (rows < set->episode_count) {
        fprintf(out, "\n%s more episode%s", episc_grouped_digits(set->episode_count - rows).text,
                episc_plural(set->episode_count - rows));
        if (report->leaders > rows)
            fprintf(out, ", %s of them findings",
                    episc_grouped_digits(report->leaders - rows).text);
        fputs("; --all lists them.\n", out);
    }
    for (uint32_t row = 0; report->job->options.histogram && row < rows; row++)
        print_histogram(report, order[row]);
}

void episc_print_table(const episc_report *report) {
    episc_print_summary(report->job->options.out, report);
    print_rows(report);
    if (report->job->report_rules)
        report->job->report_rules(report);
}
