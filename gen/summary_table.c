/* A summary for people, on one screen. */
#include "core/unicode.h"
#include "gen/summary_words.h"

#include <string.h>

enum {
    FINDING_LINES = 32,
    MOST_FINDINGS = 10,
    LINKS = 5,
    LEADING_LINKS = 12,
    BURSTS = 3,
    INDENT = 5
};

typedef struct {
    FILE *out;
    const episc_summary *summary;
    table_style style;
    size_t column;
    size_t lines;
} screen_writer;

static void break_line(screen_writer *page, size_t indent) {
    fprintf(page->out, "\n%*s", (int)indent, "");
    page->column = indent;
    page->lines++;
}

static size_t width_of(episc_text text) {
    size_t width = 0;
    for (size_t at = 0; at < text.size;) {
        char one[8] = "";
        const episc_char next = episc_decode(text.bytes + at, text.size - at);
        width += next.size == 1 ? 1 : episc_display_width(memcpy(one, text.bytes + at, next.size));
        at += next.size;
    }
    return width;
}

/* Text that does not fit in `room` columns loses its end. */
static void put_text(screen_writer *page, episc_text text, size_t room) {
    const bool is_cut = width_of(text) > room;
    for (size_t at = 0, used = 0; at < text.size;) {
        const episc_char next = episc_decode(text.bytes + at, text.size - at);
        const size_t width = width_of((episc_text){text.bytes + at, next.size});
        if (is_cut && (used += width) + 3 > room)
            break;
        fwrite(episc_is_unprintable(next.code) ? " " : text.bytes + at, 1,
               episc_is_unprintable(next.code) ? 1 : next.size, page->out);
        page->column += width;
        at += next.size;
    }
    fputs(is_cut ? "..." : "", page->out);
    page->column += is_cut ? 3 : 0;
}

/* Keeps a piece whole, on a new line if need be. */
static void put_piece(screen_writer *page, episc_text piece, size_t indent) {
    if (page->column > indent && page->column + 1 + width_of(piece) > page->style.width)
        break_line(page, indent);
    else if (page->column > indent)
        put_text(page, text_of(" "), 1);
    put_text(page, piece, page->style.all ? SIZE_MAX : page->style.width - page->column);
}

static void put_words(screen_writer *page, const char *words, size_t indent) {
    for (; *words; words += strspn(words, " ")) {
        put_piece(page, (episc_text){words, strcspn(words, " ")}, indent);
        words += strcspn(words, " ");
    }
}

/* Up to the next arrow, or just past the next comma, outside quotes. */
static size_t piece_size(const char *text) {
    bool quoted = false;
    size_t size = 0;
    for (; text[size]; size++) {
        if (!quoted && text[size] == ' ' && size > 0 &&
            (text[size - 1] == ',' || strncmp(text + size, " -> ", 4) == 0))
            break;
        quoted ^= text[size] == '"';
        size += quoted && text[size] == '\\';
    }
    return size;
}

static void put_episode(screen_writer *page, const char *text) {
    fputs(page->style.colour ? "\033[1m" : "", page->out);
    for (; *text; text += *text == ' ') {
        const size_t size = piece_size(text);
        put_piece(page, (episc_text){text, size}, INDENT);
        text += size;
    }
    fputs(page->style.colour ? "\033[0m" : "", page->out);
}

static void put_finding(screen_writer *page, const char *number, const episc_finding *found) {
    fprintf(page->out, "\n%*s  ", INDENT - 2, number);
    page->column = INDENT;
    put_episode(page, found->episode);
    break_line(page, INDENT);
    put_words(page, describe_figures(page->summary, found).text, INDENT);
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

static void put_findings(screen_writer *page, size_t most_lines) {
    const episc_summary *summary = page->summary;
    size_t shown = 0;
    for (page->lines = 0; shown < summary->finding_count &&
                          (page->style.all || (page->lines < most_lines && shown < MOST_FINDINGS));
         shown++) {
        const episc_finding *found = &summary->findings[shown];
        put_finding(page, episc_grouped_digits(shown + 1).text, found);
        for (size_t i = 0; page->style.all && i < found->variant_count; i++)
            put_finding(page, "or", &found->variants[i]);
    }
    fputs(shown < summary->finding_count ? "\n" : "", page->out);
    put_rest(page, summary->finding_count - shown, "finding");
}

/* Loses its middle, as labels often differ only at the end. */
static void put_label(screen_writer *page, episc_text label, size_t room) {
    episc_text end = label;
    while (width_of(label) > room && width_of(end) > room / 2) {
        const size_t size = episc_decode(end.bytes, end.size).size;
        end = (episc_text){end.bytes + size, end.size - size};
    }
    if (end.size < label.size)
        put_text(page, label, room - room / 2);
    put_text(page, end, SIZE_MAX);
}

static void put_links(screen_writer *page, size_t most) {
    const episc_summary *summary = page->summary;
    const size_t count =
        page->style.all ? summary->link_count : (size_t)episc_min(summary->link_count, most);
    const size_t room = page->style.all ? SIZE_MAX : (page->style.width - 44) / 2;
    if (count > 0)
        fprintf(page->out, "\nWhat sets off what:\n%9s %9s  %s\n", "times", "by chance", "within");
    for (const episc_link *link = summary->links; link < PAST(summary->links, count); link++) {
        fprintf(page->out, "%9s %9s  %-10s", episc_grouped_digits(link->occurrences).text,
                chance_digits(link->by_chance).text, span_digits(summary, link->within).text);
        put_label(page, link->from, room + (page->style.all ? 0 : 5));
        fputs(" -> ", page->out);
        put_label(page, link->to, room + (page->style.all ? 0 : 5));
        putc('\n', page->out);
    }
    put_rest(page, summary->link_count - count, "link");
}

static void put_bursts(screen_writer *page) {
    const episc_summary *summary = page->summary;
    const size_t count =
        page->style.all ? summary->burst_count : (size_t)episc_min(summary->burst_count, BURSTS);
    if (count > 0)
        fprintf(page->out, "\nWhat comes in bursts:\n%9s %9s  %s\n", "bursts", "of about", "in");
    for (const episc_burst *burst = summary->bursts; burst < PAST(summary->bursts, count);
         burst++) {
        fprintf(page->out, "%9s %9s  %-10s", episc_grouped_digits(burst->bursts).text,
                episc_grouped_digits(burst->typical_size).text,
                span_digits(summary, burst->typical_span).text);
        put_text(page, burst->symbol, page->style.all ? SIZE_MAX : page->style.width - 31);
        putc('\n', page->out);
    }
    put_rest(page, summary->burst_count - count, "label");
}

void print_summary_table(FILE *out, const episc_summary *summary, table_style style) {
    screen_writer page = {out, summary, style, 0, 0};
    const bool links_lead = summary->links_lead && summary->link_count > 0;
    put_words(&page, describe_data_size(summary).text, 0);
    break_line(&page, 0);
    put_words(&page, describe_outcome(summary).text, 0);
    if (links_lead)
        put_words(&page, "They overlap, as in a storm, so the links come first.", 0);
    putc('\n', out);
    if (links_lead)
        put_links(&page, LEADING_LINKS);
    put_findings(&page, links_lead ? FINDING_LINES / 2 : FINDING_LINES);
    if (!links_lead)
        put_links(&page, LINKS);
    put_bursts(&page);
}
