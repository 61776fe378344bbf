#include "report/html.h"

#include "gen/embedded.h"
#include "host/job/table.h"
#include "report/html_figures.h"
#include "report/html_page.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { LISTED_FOLDS = 20, LONGEST_EVENT = 80 };

static void print_title(FILE *out, const episc_episode *listed) {
    if (listed->name) {
        print_html_text(out, text_of(listed->name));
        fputs(" = ", out);
    }
    print_html_text(out, text_of(listed->text));
}

static void print_sentence(FILE *out, const html_page *page, const episc_result *result) {
    const bool two = page->report->job->options.test.side == EPISC_TWO_SIDED;
    const double gap = fabs(result->mean - result->expected_mean);
    const int decimals = gap >= 0.3 ? 1 : gap >= 0.03 ? 2 : 3;
    fprintf(out,
            "<p class=\"claim\">%s window%s, %.*f events long on average; chance gives %.*f.</p>\n",
            episc_grouped_digits(result->windows).text, episc_plural(result->windows), decimals,
            result->mean, decimals, result->expected_mean);
    fprintf(out, "<p class=\"score\">z = %.1f, adjusted P = %s%s</p>\n", result->z,
            episc_probability_digits(two ? result->log_q_two : result->log_q_short, 2).text,
            result->significant ? "" : ": not significant");
}

static void print_slide_sentence(FILE *out, const episc_report *report, uint32_t index) {
    const episc_timed_set *timed = report->job->timed;
    const episc_result *result = &report->results[index];
    const episc_slide_result *slide = &report->slides[index];
    fprintf(out,
            "<p class=\"claim\">%s window%s within %s%s. Of these, %s lie inside the test's "
            "blocks, where chance gives %.1f.</p>\n",
            episc_grouped_digits(result->windows).text, episc_plural(result->windows),
            episc_limit_digits(timed->in_time, timed->limits[index]).text,
            timed->in_time ? "" : " events", episc_grouped_digits(slide->block_windows).text,
            result->expected_windows);
    fprintf(out, "<p class=\"score\">%.1f times chance, adjusted P = %s%s</p>\n",
            isnan(slide->lift) ? 0 : slide->lift, episc_probability_digits(slide->log_q, 2).text,
            result->significant ? "" : ": not significant");
}

static void print_event(FILE *out, const shown_event *event) {
    size_t size = 0;
    while (size < event->text.size && size < LONGEST_EVENT)
        size += episc_decode(event->text.bytes + size, event->text.size - size).size;
    fputs(event->matches ? "<mark>" : event->inside ? "<span class=\"inside\">" : "<span>", out);
    print_html_text(out, (episc_text){event->text.bytes, size});
    fputs(size == 0 || size < event->text.size ? "…" : "", out);
    if (event->delay)
        fprintf(out, "<small> +%s</small>", event->delay);
    fputs(event->matches ? "</mark> " : "</span> ", out);
}

static void print_occurrences(FILE *out, const finding *found) {
    fputs("<ul class=\"occurrences\">\n", out);
    for (size_t i = 0; i < found->occurrence_count; i++) {
        const occurrence *shown = &found->occurrences[i];
        fputs("<li><small>", out);
        print_html_text(out, text_of(shown->place));
        fputs("</small><div>", out);
        for (size_t j = 0; j < shown->events.count; j++)
            print_event(out, &shown->events.items[j]);
        fputs("</div></li>\n", out);
    }
    fputs("</ul>\n", out);
}

static void print_folds(FILE *out, const html_page *page, uint32_t leader) {
    const episc_report *report = page->report;
    const uint32_t folded = report->results[leader].folded;
    if (folded == 0)
        return;
    fprintf(out, "<details><summary>%s episode%s folded under this one</summary><ul>\n",
            episc_grouped_digits(folded).text, episc_plural(folded));
    for (uint32_t rank = 0, shown = 0; shown < episc_min(folded, LISTED_FOLDS); rank++) {
        const uint32_t index = report->order[rank];
        if (report->results[index].folded_into != leader)
            continue;
        fputs("<li><code>", out);
        print_title(out, &page->report->job->set->episodes[index]);
        fprintf(out,
                report->slides ? "</code> <small>%.1f times chance</small></li>\n"
                               : "</code> <small>z = %.1f</small></li>\n",
                report->slides ? report->slides[index].lift : report->results[index].z);
        shown++;
    }
    fputs(folded > LISTED_FOLDS ? "<li>The rest are in the table.</li></ul></details>\n"
                                : "</ul></details>\n",
          out);
}

static void print_card(FILE *out, const html_page *page, const finding *found) {
    fputs("<article>\n<h3>", out);
    print_title(out, &page->report->job->set->episodes[found->episode]);
    fputs("</h3>\n<div class=\"figures\"><div>\n", out);
    if (page->report->slides)
        print_slide_sentence(out, page->report, found->episode);
    else
        print_sentence(out, page, &page->report->results[found->episode]);
    print_graph_figure(out, &found->picture);
    fputs("</div>\n", out);
    if (page->report->slides)
        print_slide_figures(out, page->report, found->episode, found->lengths);
    else
        print_length_figure(out, page->report, found->episode, found->lengths);
    fputs("</div>\n", out);
    print_occurrences(out, found);
    print_folds(out, page, found->episode);
    fputs("</article>\n", out);
}

/* With '<' escaped, nothing in a string can end the script element. */
static void print_script_string(FILE *out, const char *text) {
    putc('"', out);
    for (; *text; text++)
        fprintf(out, strchr("\"\\<", *text) ? "\\u%04x" : "%c", *text);
    putc('"', out);
}

static void print_script_number(FILE *out, double value) {
    fprintf(out, isfinite(value) ? ",%.10g" : ",null", value);
}

static void print_script_figures(FILE *out, const episc_report *report, uint32_t index) {
    const episc_result *result = &report->results[index];
    const bool two = report->job->options.test.side == EPISC_TWO_SIDED;
    if (report->slides) {
        const episc_slide_result *slide = &report->slides[index];
        fprintf(out, ",%s",
                episc_limit_number(report->job->timed->in_time, report->job->limits[index]).text);
        print_script_number(out, result->expected_windows);
        print_script_number(out, slide->lift);
        print_script_number(out, slide->log_p / log(10));
        print_script_number(out, slide->log_q / log(10));
        return;
    }
    print_script_number(out, result->mean);
    print_script_number(out, result->expected_mean);
    print_script_number(out, result->z);
    print_script_number(out, (two ? result->log_p_two : result->log_p_short) / log(10));
    print_script_number(out, (two ? result->log_q_two : result->log_q_short) / log(10));
}

/* The columns are those that report.js names. */
static void print_table_data(FILE *out, const html_page *page) {
    const episc_report *report = page->report;
    fprintf(out, "<script type=\"application/json\" id=\"episodes\" data-unit=\"%s\">[",
            !report->slides        ? ""
            : report->job->in_time ? "seconds"
                                   : "events");
    for (uint32_t rank = 0; rank < page->report->job->set->episode_count; rank++) {
        const uint32_t index = report->order[rank];
        const episc_episode *listed = &page->report->job->set->episodes[index];
        const episc_result *result = &report->results[index];
        const bool folded = result->folded_into != EPISC_NOT_FOLDED;
        fputs(rank > 0 ? ",\n[" : "\n[", out);
        print_script_string(out, listed->text);
        fprintf(out, ",%" PRIu64, result->windows);
        print_script_figures(out, report, index);
        fprintf(out, ",\"%s\",",
                result->significant ? "significant" : episc_status_name(result->status));
        print_script_string(out, folded ? page->report->job->set->episodes[result->folded_into].text
                                        : "");
        putc(',', out);
        print_script_string(out, listed->name ? listed->name : "");
        putc(']', out);
    }
    fputs("]</script>\n", out);
}

static void print_introduction(FILE *out, const html_page *page) {
    fputs("<p class=\"summary\">", out);
    episc_print_summary(out, page->report);
    fputs("</p>\n<p class=\"help\">A window is a shortest stretch of events that holds an episode. "
          "In an episode, <code>a -&gt; b</code> means a before b, and <code>a, b</code> both in "
          "any order. ",
          out);
    fputs(
        page->report->slides
            ? "Chance means rearranging the episode's own events within each key: by sliding some "
              "of its symbols against the rest, or under 'null shuffle' by dealing them anew."
            : "Chance means independent events, so bursts and drift also make windows short.",
        out);
    if (page->is_half)
        fputs(" The episodes were mined in half of the input. All counts on this page "
              "are those of the other half.",
              out);
    fputs("</p>\n", out);
    if (page->tied_events > 0 && !page->report->job->in_time)
        fprintf(out,
                "<p class=\"warning\">Of the %s events read, %s tie in time and keep the file's "
                "order. That can pass for a finding: check with <code>--shuffle-ties SEED</code>."
                "</p>\n",
                episc_grouped_digits(page->timed_events).text,
                episc_grouped_digits(page->tied_events).text);
}

void print_html(FILE *out, const html_page *page) {
    open_page(out, page->title);
    print_introduction(out, page);
    if (page->findings.count > 0)
        fprintf(out, "<h2>%s</h2>\n",
                page->report->leaders ? "Findings" : "The closest to significance");
    for (size_t i = 0; i < page->findings.count; i++)
        print_card(out, page, &page->findings.items[i]);
    if (page->report->leaders > page->findings.count)
        fprintf(out, "<p>%s weaker findings are in the table.</p>\n",
                episc_grouped_digits(page->report->leaders - page->findings.count).text);
    fputs("<h2>All episodes</h2>\n<noscript>This table needs JavaScript; <code>--format csv</code> "
          "gives the same.</noscript>\n"
          "<p><input id=\"filter\" type=\"search\" placeholder=\"Filter episodes\" "
          "aria-label=\"Filter episodes\"> "
          "<span id=\"count\"></span></p>\n<div "
          "class=\"scroll\"><table><thead><tr></tr></thead><tbody></tbody></table></div>\n"
          "<p><button id=\"more\">Show more</button></p>\n",
          out);
    print_table_data(out, page);
    fputs("<script>\n", out);
    print_embedded(&(embedding){.out = out}, report_script);
    fputs("</script>\n", out);
    close_page(out);
}
