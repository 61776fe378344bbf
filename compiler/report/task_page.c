#include "report/task_page.h"

#include <inttypes.h>

#include "base/text.h"
#include "core/episode/episode.h"
#include "host/job/windows.h"
#include "report/html_page.h"
#include "report/summary_words.h"

/* A longer stretch of the tree is folded, but for its ends. */
enum { OPEN_STEPS = 8, END_STEPS = 3, LISTED_TROUBLES = 50, LISTED_KEYS = 30 };

static void print_code(FILE *out, episc_text text) {
    fputs("<code>", out);
    print_html_text(out, text);
    fputs("</code>", out);
}

void print_keys(FILE *out, const episc_summary *summary) {
    for (size_t i = 0; i < summary->key_count && summary->keys[i].is_found; i++) {
        fprintf(out, "<p>%s go by ", summary->tasks ? "Tasks" : "Events");
        print_code(out, text_of(summary->keys[i].name));
        fputs(", such as ", out);
        print_code(out, summary->keys[i].example);
        fprintf(out, ": %s</p>\n", describe_key(&summary->keys[i]).text);
    }
    if (describe_lack_of_keys(summary))
        fprintf(out, "<p>%s</p>\n", describe_lack_of_keys(summary));
}

static void print_step(FILE *out, const episc_summary *summary, const episc_finding *found,
                       uint32_t node, bool is_missing) {
    const episc_turn *turn = &found->turns[node];
    fprintf(out, "<div class=\"step%s\"><small>%s</small><span>", is_missing ? " missing" : "",
            is_missing ? "missing" : delay_digits(summary, turn).text);
    print_html_text(out, found->nodes[node]);
    fprintf(out, " <i>%s%s</i></span></div>\n", repeat_digits(turn).text,
            turn->is_unordered ? " or earlier" : "");
}

static void print_stretch(FILE *out, const episc_summary *summary, const episc_finding *found,
                          uint32_t first, uint32_t end) {
    const bool folds = end - first > OPEN_STEPS;
    for (uint32_t node = first; node < end; node++) {
        if (folds && node == first + END_STEPS)
            fprintf(out, "<details><summary>%" PRIu32 " more steps</summary>\n",
                    end - first - 2 * END_STEPS);
        fputs(folds && node == end - END_STEPS ? "</details>\n" : "", out);
        print_step(out, summary, found, node, false);
    }
}

static bool agree_at(const episc_finding *a, const episc_finding *b, uint32_t node) {
    return a->by == b->by && node < a->node_count && node < b->node_count &&
           compare_texts(a->nodes[node], b->nodes[node]) == 0;
}

/* Those of some stories, a bit for each, that have the first one's step at a node. */
static uint64_t find_companions(const episc_finding *stories, uint64_t some, uint32_t node) {
    uint64_t alike = only_node(first_node(some));
    EACH_NODE (other, some)
        alike |= agree_at(&stories[first_node(some)], &stories[other], node) ? only_node(other) : 0;
    return alike;
}

static void print_forks(FILE *out, const episc_summary *summary, uint64_t some, uint32_t node) {
    fputs("<div class=\"forks\">\n", out);
    for (uint64_t alike; some; some &= ~alike) {
        const episc_finding *first = &summary->findings[first_node(some)];
        uint64_t tasks = 0;
        uint32_t end = node;
        alike = find_companions(summary->findings, some, node);
        while (end < first->node_count && find_companions(summary->findings, alike, end) == alike)
            end++;
        EACH_NODE (number, alike)
            tasks += summary->findings[number].occurrences;
        fprintf(out, "<div class=\"fork\"><b>%s tasks</b>", episc_grouped_digits(tasks).text);
        if (count_nodes(alike) == 1)
            fprintf(out, " <a href=\"#finding%" PRIu32 "\">story %" PRIu32 "</a>",
                    first_node(alike) + 1, first_node(alike) + 1);
        print_stretch(out, summary, first, node, end);
        if (count_nodes(alike) > 1)
            print_forks(out, summary, alike, end);
        fputs("</div>\n", out);
    }
    fputs("</div>\n", out);
}

void print_branches(FILE *out, const episc_summary *summary) {
    if (summary->story_count < 2)
        return;
    fputs("<h2>How the stories branch</h2>\n<article class=\"scroll\">", out);
    print_forks(out, summary, UINT64_MAX >> (64 - episc_min(summary->story_count, 64)), 0);
    fputs("</article>\n", out);
}

void print_steps(FILE *out, const episc_summary *summary, const episc_finding *found,
                 const episc_broken_task *broken) {
    for (uint32_t node = 0; node < found->node_count; node++) {
        bool is_missing = broken != NULL;
        for (size_t i = 0; broken && i < broken->line_count; i++)
            is_missing &= compare_texts(broken->lines[i].symbol, found->nodes[node]) != 0;
        print_step(out, summary, found, node, is_missing);
    }
    if (found->omitted > 0)
        fprintf(out,
                "<p class=\"help\">An episode has no room for %" PRIu32
                " more steps, which other stories have too.</p>\n",
                found->omitted);
}

static void print_task(FILE *out, const episc_summary *summary, const episc_breakage *trouble,
                       const episc_broken_task *broken) {
    episc_key_buffer key;
    fprintf(out, "<details class=\"task\"%s><summary>",
            broken == trouble->tasks && trouble < summary->troubles + END_STEPS ? " open" : "");
    print_html_text(out, text_of(trouble->by));
    putc(' ', out);
    print_code(out, text_of(episc_shown_key(&key, broken->key, EPISC_TABLE)));
    fputs("</summary><div class=\"pair\"><div class=\"lines\"><h4>Its lines</h4>\n", out);
    size_t fault = 0;
    while (fault + 1 < broken->line_count && !broken->lines[fault].is_at_fault)
        fault++;
    const size_t folded = fault > OPEN_STEPS ? fault - END_STEPS : 0;
    if (folded > 0)
        fprintf(out, "<details><summary>%zu earlier lines</summary>\n", folded);
    for (const episc_task_line *line = broken->lines; line < broken->lines + broken->line_count;
         line++) {
        fputs(folded > 0 && line == broken->lines + folded ? "</details>\n" : "", out);
        fprintf(out, "<div class=\"step%s\"><small>%s</small><span>",
                line->is_at_fault || line->is_rare ? " fault" : "",
                line->line ? episc_grouped_digits(line->line).text : "");
        print_html_text(out, line->text);
        fputs("</span></div>\n", out);
    }
    if (trouble->story) {
        fprintf(out, "</div><div class=\"lines\"><h4>Story %td, which it is most like</h4>\n",
                trouble->story - summary->findings + 1);
        print_steps(out, summary, trouble->story, broken);
    }
    fputs("</div></div></details>\n", out);
}

static void print_trouble(FILE *out, const episc_summary *summary, const episc_breakage *trouble) {
    episc_key_buffer key;
    fprintf(out, "<article class=\"trouble\"><p><b>%s task%s</b> ",
            episc_grouped_digits(trouble->task_count).text, episc_plural(trouble->task_count));
    print_html_text(out, text_of(trouble->reason));
    fputs(".</p>\n", out);
    for (size_t i = 0; i < episc_min(trouble->task_count, LISTED_KEYS); i++) {
        if (trouble->tasks[i].line_count > 0) {
            print_task(out, summary, trouble, &trouble->tasks[i]);
            continue;
        }
        fputs(i == EPISC_MOST_EXAMPLES ? "Also " : ", ", out);
        print_code(out, text_of(episc_shown_key(&key, trouble->tasks[i].key, EPISC_TABLE)));
    }
    fprintf(out, "%s</article>\n",
            trouble->task_count > LISTED_KEYS ? ", and more in the JSON report" : "");
}

void print_troubles(FILE *out, const episc_summary *summary) {
    fputs(summary->trouble_count ? "<h2>What went wrong</h2>\n" : "", out);
    for (size_t i = 0; i < episc_min(summary->trouble_count, LISTED_TROUBLES); i++)
        print_trouble(out, summary, &summary->troubles[i]);
    if (summary->trouble_count > LISTED_TROUBLES)
        fprintf(out, "<p>The JSON report has %zu more.</p>\n",
                summary->trouble_count - LISTED_TROUBLES);
}
