#include "report/summary_figures.h"

#include "report/html_page.h"
#include "report/summary_words.h"
#include "scan/unicode.h"

#include <math.h>
#include <string.h>

enum { WIDTH = 880, NODE_HEIGHT = 26, ROW_HEIGHT = 58, LETTER_WIDTH = 8, PADDING = 20, GAP = 10 };
enum { ROW_NODES = 6, RING_LABELS = 18, RING_LINKS = 30, RING_RADIUS = 170, RING_LETTERS = 30 };
enum { COPIES_LETTERS = 5 }; /* "12 × " */

typedef struct {
    double x; /* of the centre */
    double y;
    double width;
} spot;

static size_t size_of_letters(episc_text label, size_t letters) {
    size_t size = 0;
    for (; size < label.size && letters > 0; letters--)
        size += episc_decode(label.bytes + size, label.size - size).size;
    return size;
}

static void print_label(FILE *out, episc_text label, size_t letters) {
    const bool is_cut = size_of_letters(label, letters) < label.size;
    print_html_text(out, (episc_text){label.bytes, size_of_letters(label, letters - is_cut)});
    fputs(is_cut ? "…<title>" : "<title>", out);
    print_html_text(out, label);
    fputs("</title></text>", out);
}

/* A finding in which nodes of one label, with the same arrows, are one. */
typedef struct {
    uint32_t node_count;
    episc_text nodes[EPISC_MAX_NODES];
    uint32_t copies[EPISC_MAX_NODES];
    size_t step_count;
    episc_step steps[EPISC_MAX_NODES * EPISC_MAX_NODES / 4];
} drawing;

static void merge_twins(const episc_finding *found, drawing *drawn) {
    uint64_t neighbours[EPISC_MAX_NODES][2] = {{0}};
    for (size_t i = 0; i < found->step_count; i++) {
        neighbours[found->steps[i].to][0] |= (uint64_t)1 << found->steps[i].from;
        neighbours[found->steps[i].from][1] |= (uint64_t)1 << found->steps[i].to;
    }
    uint32_t number[EPISC_MAX_NODES];
    bool is_first[EPISC_MAX_NODES];
    for (uint32_t node = 0; node < found->node_count; node++) {
        uint32_t twin = 0;
        while (found->nodes[twin].bytes != found->nodes[node].bytes ||
               memcmp(neighbours[twin], neighbours[node], sizeof *neighbours) != 0)
            twin++;
        is_first[node] = twin == node;
        number[node] = is_first[node] ? drawn->node_count++ : number[twin];
        drawn->nodes[number[node]] = found->nodes[node];
        drawn->copies[number[node]]++;
    }
    for (const episc_step *step = found->steps; step < PAST(found->steps, found->step_count);
         step++)
        if (is_first[step->from] && is_first[step->to])
            drawn->steps[drawn->step_count++] =
                (episc_step){number[step->from], number[step->to], step->typical_delay};
}

static size_t letters_for_copies(const drawing *found, uint32_t node) {
    return found->copies[node] > 1 ? COPIES_LETTERS : 0;
}

static double width_for(const drawing *found, uint32_t node, double room) {
    const episc_text label = found->nodes[node];
    size_t letters = letters_for_copies(found, node);
    for (size_t at = 0; at < label.size; letters++)
        at += episc_decode(label.bytes + at, label.size - at).size;
    /* Even a short label leaves room for a delay beside its arrow. */
    return fmin(room, (double)(episc_max(letters, 7) * LETTER_WIDTH + PADDING));
}

/* Centres the nodes of one row. Short labels give their room to long ones. */
static void place_row(const drawing *found, const uint32_t *nodes, size_t count, double y,
                      spot *spots) {
    double total = 0;
    for (int room = WIDTH; total == 0 || total > WIDTH; room -= LETTER_WIDTH) {
        total = 0;
        for (size_t i = 0; i < count; i++)
            total += GAP + (spots[nodes[i]].width = width_for(found, nodes[i], room));
    }
    double left = (WIDTH - total + GAP) / 2;
    for (size_t i = 0; i < count; i++) {
        spot *own = &spots[nodes[i]];
        *own = (spot){left + own->width / 2, y, own->width};
        left += own->width + GAP;
    }
}

static void align_under_parents(const drawing *found, uint32_t node, spot *spots) {
    double sum = 0;
    double parents = 0;
    for (size_t i = 0; i < found->step_count; i++) {
        sum += found->steps[i].to == node ? spots[found->steps[i].from].x : 0;
        parents += found->steps[i].to == node;
    }
    const double half = spots[node].width / 2;
    spots[node].x = parents > 0 ? fmin(fmax(sum / parents, half), WIDTH - half) : spots[node].x;
}

/* A node's row follows the longest chain before it. Returns the picture's height. */
static double place_nodes(const drawing *found, spot *spots) {
    uint32_t depth[EPISC_MAX_NODES] = {0};
    for (uint32_t round = 1; round < found->node_count; round++)
        for (const episc_step *step = found->steps; step < PAST(found->steps, found->step_count);
             step++)
            depth[step->to] = (uint32_t)episc_max(depth[step->to], depth[step->from] + 1);
    double y = NODE_HEIGHT / 2.0 + 2;
    for (uint32_t level = 0; level < found->node_count; level++) {
        uint32_t nodes[EPISC_MAX_NODES];
        size_t count = 0;
        for (uint32_t node = 0; node < found->node_count; node++)
            if (depth[node] == level)
                nodes[count++] = node;
        for (size_t first = 0; first < count; first += ROW_NODES) {
            place_row(found, nodes + first, (size_t)episc_min(count - first, ROW_NODES), y, spots);
            y += first + ROW_NODES < count ? NODE_HEIGHT + GAP : ROW_HEIGHT;
        }
        if (count == 1)
            align_under_parents(found, nodes[0], spots);
    }
    return y - ROW_HEIGHT + NODE_HEIGHT / 2.0 + 2;
}

/* Where many arrows meet between two rows, their delays would cover each other. */
static bool has_room_for_delay(const drawing *found, const spot *spots, size_t index) {
    const episc_step *own = &found->steps[index];
    for (const episc_step *other = found->steps; other < own; other++)
        if (fabs(spots[other->from].y + spots[other->to].y - spots[own->from].y -
                 spots[own->to].y) < NODE_HEIGHT &&
            fabs(spots[other->from].x + spots[other->to].x - spots[own->from].x -
                 spots[own->to].x) < 12 * LETTER_WIDTH)
            return false;
    return true;
}

static void print_steps(FILE *out, const episc_summary *summary, const drawing *found,
                        const spot *spots) {
    for (size_t i = 0; i < found->step_count; i++) {
        spot from = spots[found->steps[i].from];
        const spot to = spots[found->steps[i].to];
        const double bend =
            fmax(from.y, to.y - ROW_HEIGHT); /* An arrow passes rows straight down. */
        const double label_y = from.y + ROW_HEIGHT / 2.0 + 3;
        const double label_x = bend > from.y ? from.x : (from.x + to.x) / 2;
        if (bend > from.y)
            fprintf(out, "<path class=\"stem\" d=\"M%.0f %.0fV%.0f\"/>", from.x, from.y,
                    bend + NODE_HEIGHT / 2.0);
        from.y = bend;
        const episc_digits delay = span_digits(summary, found->steps[i].typical_delay);
        fprintf(out,
                "<line x1=\"%.0f\" y1=\"%.0f\" x2=\"%.0f\" y2=\"%.0f\" "
                "marker-end=\"url(#arrow)\"><title>%s</title></line>",
                from.x, from.y + NODE_HEIGHT / 2.0, to.x, to.y - NODE_HEIGHT / 2.0 - 1, delay.text);
        if (has_room_for_delay(found, spots, i))
            fprintf(out, "<text class=\"delay\" x=\"%.0f\" y=\"%.0f\">%s</text>", label_x + 7,
                    label_y, delay.text);
    }
}

void print_finding_figure(FILE *out, const episc_summary *summary, const episc_finding *found) {
    drawing drawn = {0};
    merge_twins(found, &drawn);
    spot spots[EPISC_MAX_NODES] = {{0, 0, 0}};
    const double height = place_nodes(&drawn, spots);
    fprintf(out,
            "<svg class=\"graph story\" role=\"img\" aria-label=\"The episode as a graph\" "
            "viewBox=\"0 0 %d %.0f\">",
            WIDTH, height);
    print_steps(out, summary, &drawn, spots);
    for (uint32_t node = 0; node < drawn.node_count; node++) {
        const spot own = spots[node];
        fprintf(out,
                "<rect x=\"%.0f\" y=\"%.0f\" width=\"%.0f\" height=\"%d\" rx=\"13\"/>"
                "<text x=\"%.0f\" y=\"%.0f\">",
                own.x - own.width / 2, own.y - NODE_HEIGHT / 2.0, own.width, NODE_HEIGHT, own.x,
                own.y + 4);
        if (drawn.copies[node] > 1)
            fprintf(out, "%u × ", (unsigned)drawn.copies[node]);
        print_label(out, drawn.nodes[node],
                    (size_t)(own.width - PADDING) / LETTER_WIDTH -
                        letters_for_copies(&drawn, node));
    }
    fputs("</svg>\n", out);
}

typedef struct {
    episc_text labels[RING_LABELS];
    size_t label_count;
    size_t ends[RING_LINKS][2];
    size_t link_count;
} ring;

static size_t seat_of(ring *seats, episc_text label) {
    for (size_t i = 0; i < seats->label_count; i++)
        if (seats->labels[i].bytes == label.bytes)
            return i;
    seats->labels[seats->label_count] = label;
    return seats->label_count++;
}

/* No seat is at the very top or bottom, where its label would run into its neighbours'. */
static spot seat_at(const ring *seats, size_t seat) {
    const size_t side = (seats->label_count + 1) / 2;
    const double y = ((double)(seat % side) + 0.5) / (double)side * 2 - 1;
    const double x = sqrt(1 - y * y) * (seat < side ? -1 : 1);
    return (spot){WIDTH / 2.0 + RING_RADIUS * x, (double)side * 20 * (1 + (seat < side ? y : -y)),
                  0};
}

static void print_link(FILE *out, const episc_summary *summary, const ring *seats, size_t index) {
    const episc_link *link = &summary->links[index];
    const spot from = seat_at(seats, seats->ends[index][0]);
    const spot to = seat_at(seats, seats->ends[index][1]);
    const spot bend = {(from.x + to.x + WIDTH / 2.0) / 3, (from.y + to.y) / 2, 0};
    const double short_of = 8 / hypot(to.x - bend.x, to.y - bend.y);
    fprintf(out,
            "<path class=\"link\" d=\"M%.0f %.0fQ%.0f %.0f %.0f %.0f\" "
            "marker-end=\"url(#arrow)\"><title>%s times within %s</title></path>",
            from.x, from.y, bend.x, bend.y, to.x + (bend.x - to.x) * short_of,
            to.y + (bend.y - to.y) * short_of, episc_grouped_digits(link->occurrences).text,
            span_digits(summary, link->within).text);
}

void print_links_figure(FILE *out, const episc_summary *summary) {
    ring seats = {0};
    for (; seats.link_count < episc_min(summary->link_count, RING_LINKS) &&
           seats.label_count + 2 <= RING_LABELS;
         seats.link_count++) {
        seats.ends[seats.link_count][0] = seat_of(&seats, summary->links[seats.link_count].from);
        seats.ends[seats.link_count][1] = seat_of(&seats, summary->links[seats.link_count].to);
    }
    fprintf(out,
            "<svg class=\"graph story\" role=\"img\" aria-label=\"The links as a graph\" "
            "viewBox=\"0 0 %d %zu\">",
            WIDTH, (seats.label_count + 1) / 2 * 40);
    for (size_t i = 0; i < seats.link_count; i++)
        print_link(out, summary, &seats, i);
    for (size_t i = 0; i < seats.label_count; i++) {
        const spot own = seat_at(&seats, i);
        const bool is_left = own.x < WIDTH / 2.0;
        fprintf(
            out,
            "<circle cx=\"%.0f\" cy=\"%.0f\" r=\"5\"/><text class=\"%s\" x=\"%.0f\" y=\"%.0f\">",
            own.x, own.y, is_left ? "left" : "right", own.x + (is_left ? -12 : 12), own.y + 4);
        print_label(out, seats.labels[i], RING_LETTERS);
    }
    fputs("</svg>\n", out);
}
