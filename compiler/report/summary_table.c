/* A summary for people, on one screen. */
#include "report/screen.h"
#include "report/summary_words.h"
#include "report/task_table.h"

#include <string.h>

enum {
    FINDING_LINES = 32,
    MOST_FINDINGS = 10,
    LINKS = 5,
    LEADING_LINKS = 12,
    BURSTS = 3,
    INDENT = 5,
    LABEL_COLUMN = 31,
    SHORTEST_RUN = 3
};

static const char ARROW[] = " -> ";

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* Up to the next arrow, or just past the next comma, outside quotes. */
static size_t piece_size(const char *text) {
    bool quoted = false;
    size_t size = 0;
    for (; text[size]; size++) {
        if (!quoted && text[size] == ' ' && size > 0 &&
            (text[size - 1] == ',' || starts_with(text + size, ARROW)))
            break;
        quoted ^= text[size] == '"';
        size += quoted && text[size] == '\\';
    }
    return size;
}

/* One message in quotes, several times in a chain or side by side. */
typedef struct {
    size_t count;
    const char *first_end;
    const char *end;
} message_run;

static message_run find_run(episc_text piece) {
    const char *message = memchr(piece.bytes, '"', piece.size);
    const char *end = piece.bytes + piece.size - (piece.bytes[piece.size - 1] == ',');
    message_run run = {1, end, end};
    const bool is_chain = starts_with(end, ARROW);
    /* An arrow binds tighter than a comma, so a node with one is not like its neighbours. */
    if (!message || end[-1] != '"' || (!is_chain && message > piece.bytes && message[-1] != '('))
        return run;
    const char *joint = is_chain ? ARROW : ", ";
    for (const size_t size = (size_t)(end - message);
         starts_with(run.end, joint) && strncmp(run.end + strlen(joint), message, size) == 0;
         run.count++) {
        end = run.end + strlen(joint) + size;
        if (*end == '@' || (!is_chain && starts_with(end, ARROW)))
            break;
        run.end = end;
    }
    return run;
}

/* Returns what follows the run and its closing marks. */
static const char *put_run(screen_writer *page, const char *start, message_run run) {
    char times[32 + EPISC_MAX_NODES];
    const size_t closing = strcspn(run.end, " ");
    snprintf(times, sizeof times, "[%zu times]%.*s", run.count, (int)closing, run.end);
    put_piece(page, (episc_text){start, (size_t)(run.first_end - start)}, INDENT);
    put_piece(page, text_of(times), INDENT);
    return run.end + closing;
}

static void put_episode(screen_writer *page, const char *text) {
    fputs(page->has_colour ? "\033[1m" : "", page->out);
    for (; *text; text += *text == ' ') {
        const episc_text piece = {text, piece_size(text)};
        const message_run run = find_run(piece);
        if (run.count < SHORTEST_RUN)
            put_piece(page, piece, INDENT);
        text = run.count < SHORTEST_RUN ? text + piece.size : put_run(page, text, run);
    }
    fputs(page->has_colour ? "\033[0m" : "", page->out);
}

static void put_finding(screen_writer *page, const episc_summary *summary, const char *number,
                        const episc_finding *found) {
    fprintf(page->out, "\n%*s  ", INDENT - 2, number);
    page->column = INDENT;
    put_episode(page, found->episode);
    break_line(page, INDENT);
    put_words(page, describe_figures(summary, found).text, INDENT);
    if (found->caveat != EPISC_NO_CAVEAT) {
        break_line(page, INDENT);
        put_words(page, caveat_words(found->caveat), INDENT);
    }
    putc('\n', page->out);
    page->lines += 2;
}

static void put_rest(const screen_writer *page, size_t left, const char *kind) {
    if (left > 0)
        fprintf(page->out, "%*sand %s more %s%s; --all lists them.\n", INDENT, "",
                episc_grouped_digits(left).text, kind, episc_plural(left));
}

static void put_findings(screen_writer *page, const episc_summary *summary, size_t most_lines) {
    size_t shown = summary->story_count;
    for (page->lines = 0; shown < summary->finding_count &&
                          (page->keeps_all || (page->lines < most_lines &&
                                               shown < summary->story_count + MOST_FINDINGS));
         shown++) {
        const episc_finding *found = &summary->findings[shown];
        put_finding(page, summary, episc_grouped_digits(shown + 1).text, found);
        for (size_t i = 0; page->keeps_all && i < found->variant_count; i++)
            put_finding(page, summary, "or", &found->variants[i]);
    }
    fputs(shown < summary->finding_count ? "\n" : "", page->out);
    put_rest(page, summary->finding_count - shown, "finding");
}

/* The figures before a link or a burst. */
static void start_row(screen_writer *page, const episc_summary *summary, uint64_t count,
                      const char *middle, uint64_t span) {
    page->column = (size_t)fprintf(page->out, "%9s %9s  %-9s ", episc_grouped_digits(count).text,
                                   middle, span_digits(summary, span).text);
}

static void put_link(screen_writer *page, const episc_summary *summary, const episc_link *link) {
    start_row(page, summary, link->occurrences, chance_digits(link->by_chance).text, link->within);
    put_fitted(page, link->from);
    if (!has_room(page, strlen(ARROW) + width_of(link->to)))
        break_line(page, LABEL_COLUMN);
    put_text(page, text_of(ARROW));
    put_fitted(page, link->to);
    putc('\n', page->out);
}

static void put_links(screen_writer *page, const episc_summary *summary, size_t most) {
    const size_t count =
        page->keeps_all ? summary->link_count : (size_t)episc_min(summary->link_count, most);
    if (count > 0)
        fprintf(page->out, "\nWhat sets off what:\n%9s %9s  %s\n", "times", "by chance", "within");
    for (const episc_link *link = summary->links; link < PAST(summary->links, count); link++)
        put_link(page, summary, link);
    put_rest(page, summary->link_count - count, "link");
}

static void put_bursts(screen_writer *page, const episc_summary *summary) {
    const size_t count =
        page->keeps_all ? summary->burst_count : (size_t)episc_min(summary->burst_count, BURSTS);
    if (count > 0)
        fprintf(page->out, "\nWhat comes in bursts:\n%9s %9s  %s\n", "bursts", "of about", "in");
    for (const episc_burst *burst = summary->bursts; burst < PAST(summary->bursts, count);
         burst++) {
        start_row(page, summary, burst->bursts, episc_grouped_digits(burst->typical_size).text,
                  burst->typical_span);
        put_fitted(page, burst->symbol);
        putc('\n', page->out);
    }
    put_rest(page, summary->burst_count - count, "symbol");
}

void print_summary_table(FILE *out, const episc_summary *summary, table_style style) {
    screen_writer page = {.out = out,
                          .width = style.width,
                          .keeps_all = style.all,
                          .has_colour = style.colour,
                          .summary = summary};
    const bool links_lead = summary->links_lead && summary->link_count > 0;
    put_words(&page, describe_data_size(summary).text, 0);
    break_line(&page, 0);
    put_keys(&page);
    put_words(&page, describe_outcome(summary).text, 0);
    if (links_lead)
        put_words(&page, "They overlap, as in a storm, so the links come first.", 0);
    putc('\n', out);
    if (links_lead)
        put_links(&page, summary, LEADING_LINKS);
    put_stories(&page);
    put_troubles(&page);
    put_findings(&page, summary,
                 links_lead || summary->story_count ? FINDING_LINES / 2 : FINDING_LINES);
    if (!links_lead)
        put_links(&page, summary, LINKS);
    put_bursts(&page, summary);
}
