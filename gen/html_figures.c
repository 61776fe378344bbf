/* A card's two inline SVG figures. */
#include "gen/html.h"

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
static node_box lay_out(const episode *order, const char *const *spellings, node_box *boxes) {
    size_t height[EPISC_MAX_NODES];
    node_box extent = {MARGIN, 0, 0};
    for (node_set left = all_nodes(order); left;) {
        node_set column = 0;
        size_t widest = 0;
        EACH_NODE (node, left)
            column |= order->before[node] & left ? 0 : only_node(node);
        EACH_NODE (node, column) {
            const size_t chars =
                (size_t)episc_min(episc_display_width(spellings[order->label[node]]), WIDEST_NODE);
            boxes[node] = (node_box){
                extent.x, (size_t)ROW_HEIGHT * count_nodes(column & (only_node(node) - 1)),
                LETTER_WIDTH * chars + 24};
            height[node] = (size_t)ROW_HEIGHT * count_nodes(column);
            widest = (size_t)episc_max(widest, boxes[node].width);
            extent.y = (size_t)episc_max(extent.y, height[node]);
        }
        EACH_NODE (node, column)
            boxes[node].width = widest;
        extent.x += widest + COLUMN_GAP;
        left &= ~column;
    }
    EACH_NODE (node, all_nodes(order))
        boxes[node].y += (extent.y - height[node] + ROW_HEIGHT) / 2;
    extent.x -= COLUMN_GAP - MARGIN;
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

void print_episode_figure(FILE *out, const program *built, uint32_t index) {
    episode order;
    node_box boxes[EPISC_MAX_NODES] = {{0}};
    unpack_episode(built->source->episodes.items[index].packed, &order);
    const node_box extent = lay_out(&order, built->source->spellings, boxes);
    fprintf(out,
            "<svg class=\"graph\" role=\"img\" aria-label=\"The episode as a graph\" width=\"%zu\" "
            "viewBox=\"0 0 %zu %zu\">",
            extent.x, extent.x, extent.y);
    EACH_NODE (node, all_nodes(&order))
        EACH_NODE (earlier, covered_nodes(&order, node))
            fprintf(
                out,
                "<line x1=\"%zu\" y1=\"%zu\" x2=\"%zu\" y2=\"%zu\" marker-end=\"url(#arrow)\"/>",
                boxes[earlier].x + boxes[earlier].width, boxes[earlier].y, boxes[node].x - 1,
                boxes[node].y);
    EACH_NODE (node, all_nodes(&order))
        print_node(out, boxes[node], built->source->spellings[order.label[node]]);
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

void print_length_figure(FILE *out, const episc_report *report, const finding *found) {
    const episc_length_bins bins = episc_bin_lengths(report, found->episode, found->lengths);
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
