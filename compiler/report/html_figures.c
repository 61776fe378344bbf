#include "report/html_figures.h"

#include "report/html_page.h"

#include <inttypes.h>
#include <math.h>

enum {
    NODE_HEIGHT = 30,
    ROW_HEIGHT = 44,
    COLUMN_GAP = 44,
    LETTER_WIDTH = 8,
    WIDEST_NODE = 22,
    MARGIN = 4
};
enum { PLOT_WIDTH = 360, PLOT_HEIGHT = 110, AXIS = 44, TOP = 24 };

typedef struct {
    size_t x;
    size_t y;
    size_t width;
} node_box;

/* Columns by the longest chain before a node, each centred. Returns the picture's size. */
static node_box lay_out(const graph *picture, node_box *boxes) {
    const size_t count = picture->nodes.count;
    size_t column[EPISC_MAX_NODES] = {0};
    size_t rows[EPISC_MAX_NODES] = {0};
    size_t widest[EPISC_MAX_NODES] = {0};
    size_t left[EPISC_MAX_NODES + 1] = {MARGIN};
    for (size_t round = 1; round < count; round++)
        for (const graph_edge *line = picture->edges.items;
             line < PAST(picture->edges.items, picture->edges.count); line++)
            column[line->to] = (size_t)episc_max(column[line->to], column[line->from] + 1);
    node_box extent = {0, 0, 0};
    for (size_t node = 0; node < count; node++) {
        const size_t chars =
            (size_t)episc_min(episc_display_width(picture->nodes.items[node].label), WIDEST_NODE);
        widest[column[node]] = (size_t)episc_max(widest[column[node]], LETTER_WIDTH * chars + 24);
        boxes[node].y = ROW_HEIGHT * rows[column[node]]++;
        extent.y = (size_t)episc_max(extent.y, boxes[node].y + ROW_HEIGHT);
    }
    for (size_t i = 0; i < count && rows[i] > 0; i++) {
        left[i + 1] = left[i] + widest[i] + COLUMN_GAP;
        extent.x = left[i] + widest[i] + MARGIN;
    }
    for (size_t node = 0; node < count; node++)
        boxes[node] =
            (node_box){left[column[node]],
                       boxes[node].y + (extent.y - ROW_HEIGHT * (rows[column[node]] - 1)) / 2,
                       widest[column[node]]};
    return extent;
}

static void print_node(FILE *out, node_box box, const char *label) {
    size_t size = 0;
    for (size_t chars = 0; label[size] && chars < WIDEST_NODE; chars++)
        size += episc_decode(label + size, 4).size;
    fprintf(out,
            "<rect x=\"%zu\" y=\"%zu\" width=\"%zu\" height=\"%d\" rx=\"15\"/><text x=\"%zu\" "
            "y=\"%zu\">",
            box.x, box.y - NODE_HEIGHT / 2, box.width, NODE_HEIGHT, box.x + box.width / 2,
            box.y + 4);
    print_html_text(out, (episc_text){label, size});
    fputs(label[size] ? "…</text>" : "</text>", out);
}

void print_graph_figure(FILE *out, const graph *picture) {
    node_box boxes[EPISC_MAX_NODES] = {{0}};
    const node_box extent = lay_out(picture, boxes);
    fprintf(out,
            "<svg class=\"graph\" role=\"img\" aria-label=\"The episode as a graph\" width=\"%zu\" "
            "viewBox=\"0 0 %zu %zu\">",
            extent.x, extent.x, extent.y);
    for (size_t i = 0; i < picture->edges.count; i++) {
        const node_box from = boxes[picture->edges.items[i].from];
        const node_box to = boxes[picture->edges.items[i].to];
        fprintf(out,
                "<line x1=\"%zu\" y1=\"%zu\" x2=\"%zu\" y2=\"%zu\" marker-end=\"url(#arrow)\"/>",
                from.x + from.width, from.y, to.x - 1, to.y);
    }
    for (size_t node = 0; node < picture->nodes.count; node++)
        print_node(out, boxes[node], picture->nodes.items[node].label);
    fputs("</svg>\n", out);
}

static void print_length_bar(FILE *out, const episc_length_bin *bin, double x, double width,
                             double scale, bool labelled) {
    const double floor = TOP + PLOT_HEIGHT;
    fprintf(out, "<g><title>length %s: %.0f observed", bin->lengths, bin->observed);
    fprintf(out, isnan(bin->expected) ? "</title>" : ", %.1f expected</title>", bin->expected);
    fprintf(out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>", x + 0.12 * width,
            floor - bin->observed * scale, 0.76 * width, bin->observed * scale);
    if (!isnan(bin->expected))
        fprintf(out, "<path class=\"chance\" d=\"M%.1f %.1fh%.1f\"/>", x,
                floor - bin->expected * scale, width);
    if (labelled)
        fprintf(out, "<text x=\"%.1f\" y=\"%.0f\">%s</text>", x + width / 2, floor + 14,
                bin->lengths);
    fputs("</g>", out);
}

void print_length_figure(FILE *out, const episc_report *report, uint32_t episode,
                         const uint64_t *lengths) {
    const episc_length_bins bins = episc_bin_lengths(report, episode, lengths);
    fprintf(
        out,
        "<svg class=\"lengths\" role=\"img\" aria-label=\"Observed and expected window lengths\" "
        "viewBox=\"0 0 %d %d\">",
        AXIS + PLOT_WIDTH + 8, TOP + PLOT_HEIGHT + 32);
    fprintf(out,
            "<rect x=\"236\" y=\"3\" width=\"10\" height=\"10\"/><text class=\"key\" x=\"250\" "
            "y=\"12\">observed</text>"
            "<path class=\"chance\" d=\"M316 8h14\"/><text class=\"key\" x=\"334\" y=\"12\">by "
            "chance</text>"
            "<path class=\"axis\" d=\"M%d %dv%dh%d\"/><text class=\"tick\" x=\"%d\" "
            "y=\"%d\">%.0f</text>"
            "<text class=\"tick\" x=\"%d\" y=\"%d\">0</text><text class=\"key\" x=\"%d\" "
            "y=\"12\">windows</text>"
            "<text x=\"%d\" y=\"%d\">window length, in events</text>",
            AXIS, TOP, PLOT_HEIGHT, PLOT_WIDTH, AXIS - 4, TOP + 4, bins.tallest, AXIS - 4,
            TOP + PLOT_HEIGHT, AXIS, AXIS + PLOT_WIDTH / 2, TOP + PLOT_HEIGHT + 29);
    const double width = (double)PLOT_WIDTH / (double)bins.count;
    const size_t label_step = (size_t)ceil(
        (double)(LETTER_WIDTH * text_of(bins.items[bins.count - 1].lengths).size + 6) / width);
    for (size_t i = 0; i < bins.count; i++)
        print_length_bar(out, &bins.items[i], AXIS + (double)i * width, width,
                         PLOT_HEIGHT / bins.tallest, i % label_step == 0);
    fputs("</svg>\n", out);
}

void print_bar_chart(FILE *out, const bar_chart *chart) {
    uint64_t tallest = 1;
    for (size_t i = 0; i < chart->count; i++)
        tallest = episc_max(tallest, chart->counts[i]);
    const int floor = TOP + PLOT_HEIGHT;
    fprintf(out,
            "<svg class=\"lengths\" role=\"img\" aria-label=\"%s by %s\" viewBox=\"0 0 %d "
            "%d\"><path class=\"axis\" d=\"M%d %dv%dh%d\"/>",
            chart->name, chart->axis, AXIS + PLOT_WIDTH + 8, floor + 32, AXIS, TOP, PLOT_HEIGHT,
            PLOT_WIDTH);
    fprintf(out,
            "<text class=\"key\" x=\"%d\" y=\"12\">%s</text><text class=\"tick\" x=\"%d\" "
            "y=\"%d\">%s</text><text class=\"tick\" x=\"%d\" y=\"%d\">0</text>",
            AXIS, chart->name, AXIS - 4, TOP + 4, episc_grouped_digits(tallest).text, AXIS - 4,
            floor);
    fprintf(out,
            "<text class=\"key\" x=\"%d\" y=\"%d\">%s</text><text class=\"tick\" x=\"%d\" "
            "y=\"%d\">%s</text><text x=\"%d\" y=\"%d\">%s</text>",
            AXIS, floor + 14, chart->left, AXIS + PLOT_WIDTH, floor + 14, chart->right,
            AXIS + PLOT_WIDTH / 2, floor + 29, chart->axis);
    const double width = (double)PLOT_WIDTH / (double)chart->count;
    for (size_t i = 0; i < chart->count; i++) {
        const double height =
            chart->counts[i] ? fmax(PLOT_HEIGHT * (double)chart->counts[i] / (double)tallest, 1)
                             : 0;
        fprintf(out,
                "<rect%s x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"><title>%" PRIu64
                "</title></rect>",
                i < chart->marked ? "" : " class=\"slid\"", AXIS + ((double)i + 0.12) * width,
                floor - height, 0.76 * width, height, chart->counts[i]);
    }
    fputs("</svg>\n", out);
}

uint64_t span_bin_width(const episc_timed_set *timed, uint32_t episode) {
    return (timed->limits[episode] / timed->tick / SPAN_BINS + 1) * timed->tick;
}

void print_slide_figures(FILE *out, const episc_report *report, uint32_t episode,
                         const uint64_t *spans) {
    const episc_timed_set *timed = report->job->timed;
    const size_t bins = (size_t)(timed->limits[episode] / span_bin_width(timed, episode)) + 1;
    const episc_digits limit = episc_limit_digits(timed->in_time, timed->limits[episode]);
    fputs("<section>", out);
    print_bar_chart(out, &(bar_chart){"windows inside blocks", "arrangement", "real", "by chance",
                                      report->slides[episode].slid, EPISC_SHIFTS, 1});
    print_bar_chart(out, &(bar_chart){"windows", timed->in_time ? "span" : "length, in events", "0",
                                      limit.text, spans, bins, bins});
    fputs("</section>\n", out);
}
