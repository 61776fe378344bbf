/* A summary as one HTML file. */
#include "report/html_figures.h"
#include "report/html_page.h"
#include "report/summary_figures.h"
#include "report/summary_words.h"
#include "report/task_page.h"

#include <inttypes.h>

enum { DRAWN_FINDINGS = 100, LISTED_ROWS = 200 };

#define NUMBER_CELL "<td class=\"whole\">%s</td>"

static void print_cell(FILE *out, episc_text text) {
    fputs("<td>", out);
    print_html_text(out, text);
    fputs("</td>", out);
}

static void print_facts(FILE *out, const episc_summary *summary, const episc_finding *found) {
    fprintf(out, "<p>%s.</p>\n", describe_figures(summary, found).text);
    if (found->caveat != EPISC_NO_CAVEAT)
        fprintf(out, "<p class=\"caveat\">%s</p>\n", caveat_words(found->caveat));
}

static void print_episode_text(FILE *out, const episc_finding *found) {
    fputs("<p><code>", out);
    print_html_text(out, text_of(found->episode));
    fputs("</code></p>\n", out);
}

static void print_timeline(FILE *out, const episc_summary *summary, const episc_finding *found) {
    const episc_clock clock = clock_of_summary(summary);
    const int64_t whole = clock.style == EPISC_NUMBERS ? 1 : EPISC_SECOND;
    const episc_digits first = episc_time_digits(summary->first_time / whole * whole, clock);
    const episc_digits last = episc_time_digits(summary->last_time / whole * whole, clock);
    print_bar_chart(out, &(bar_chart){"occurrences", summary->in_time ? "time" : "place in the log",
                                      summary->in_time ? first.text : "start",
                                      summary->in_time ? last.text : "end", found->periods,
                                      EPISC_PERIODS, EPISC_PERIODS});
}

static void print_example(FILE *out, const episc_summary *summary, const episc_finding *found,
                          const episc_example *example) {
    fputs("<details class=\"example\"><summary>", out);

    print_html_text(out, text_of(example->place));
    fprintf(out, "</summary><table><tr>%s%s<th>event</th></tr>\n",
            example->lines ? "<th>line</th>" : "", example->times ? "<th>time</th>" : "");
    for (uint32_t i = 0; i < found->node_count; i++) {
        fputs("<tr>", out);
        if (example->lines)
            fprintf(out, "<td class=\"whole\">%" PRIu32 "</td>", example->lines[i]);
        if (example->times)
            fprintf(out, NUMBER_CELL,
                    episc_time_digits(example->times[i], clock_of_summary(summary)).text);
        print_cell(out, found->nodes[example->nodes[i]]);
        fputs("</tr>\n", out);
    }
    fputs("</table></details>\n", out);
}

static void print_variants(FILE *out, const episc_summary *summary, const episc_finding *found) {
    if (found->variant_count == 0)
        return;
    fprintf(out, "<details class=\"variants\"><summary>%zu variant%s</summary>\n",
            found->variant_count, episc_plural(found->variant_count));
    for (size_t i = 0; i < found->variant_count; i++) {
        print_episode_text(out, &found->variants[i]);
        print_facts(out, summary, &found->variants[i]);
    }
    fputs("</details>\n", out);
}

static void print_findings(FILE *out, const episc_summary *summary) {
    for (size_t i = 0; i < summary->finding_count; i++) {
        const episc_finding *found = &summary->findings[i];
        fprintf(out, "<article class=\"finding\" id=\"finding%zu\"><h2>%s %zu</h2>\n", i + 1,
                found->turns ? "Story" : "Finding", i + 1);
        print_facts(out, summary, found);
        if (found->turns)
            print_steps(out, summary, found, NULL);
        else if (i < DRAWN_FINDINGS)
            print_finding_figure(out, summary, found);
        fputs("<div class=\"pair\"><div>", out);
        if (i < DRAWN_FINDINGS)
            print_timeline(out, summary, found);
        fputs("</div><div>", out);
        if (!found->turns)
            print_episode_text(out, found);
        fputs("</div></div>\n", out);
        for (size_t k = 0; k < found->example_count; k++)
            print_example(out, summary, found, &found->examples[k]);
        print_variants(out, summary, found);
        fputs("</article>\n", out);
    }
}

static void close_table(FILE *out, size_t count) {
    fputs("</table>\n", out);
    if (count > LISTED_ROWS)
        fprintf(out, "<p>The JSON report has %zu more.</p>\n", count - LISTED_ROWS);
}

static void print_links(FILE *out, const episc_summary *summary) {
    if (summary->link_count == 0)
        return;
    fputs("<h2>What sets off what</h2>\n", out);
    print_links_figure(out, summary);
    fputs("<table class=\"links\"><tr><th>first</th><th>then</th>"
          "<th>within</th><th>times</th><th>by chance</th></tr>\n",
          out);
    for (size_t i = 0; i < episc_min(summary->link_count, LISTED_ROWS); i++) {
        const episc_link *link = &summary->links[i];
        fputs("<tr>", out);
        print_cell(out, link->from);
        print_cell(out, link->to);
        fprintf(out, NUMBER_CELL NUMBER_CELL NUMBER_CELL "</tr>\n",
                span_digits(summary, link->within).text,
                episc_grouped_digits(link->occurrences).text, chance_digits(link->by_chance).text);
    }
    close_table(out, summary->link_count);
}

static void print_bursts(FILE *out, const episc_summary *summary) {
    if (summary->burst_count == 0)
        return;
    fputs("<h2>What comes in bursts</h2>\n<table class=\"bursts\"><tr><th>event</th>"
          "<th>bursts</th><th>of about</th><th>in</th></tr>\n",
          out);
    for (size_t i = 0; i < episc_min(summary->burst_count, LISTED_ROWS); i++) {
        const episc_burst *burst = &summary->bursts[i];
        fputs("<tr>", out);
        print_cell(out, burst->symbol);
        fprintf(out, NUMBER_CELL NUMBER_CELL NUMBER_CELL "</tr>\n",
                episc_grouped_digits(burst->bursts).text,
                episc_grouped_digits(burst->typical_size).text,
                span_digits(summary, burst->typical_span).text);
    }
    close_table(out, summary->burst_count);
}

void print_summary_page(FILE *out, const episc_summary *summary) {
    open_page(out, summary->title);
    fprintf(out, "<p>%s %s</p>\n", describe_data_size(summary).text,
            describe_outcome(summary).text);
    print_keys(out, summary);
    print_branches(out, summary);
    print_troubles(out, summary);
    if (summary->finding_count > summary->story_count)
        fputs("<p>“By chance” is the count when the parts are slid apart within each sequence. "
              "These findings come from a search: to confirm them, test them on other data.</p>\n",
              out);
    if (summary->links_lead)
        print_links(out, summary);
    print_findings(out, summary);
    if (!summary->links_lead)
        print_links(out, summary);
    print_bursts(out, summary);
    close_page(out);
}
