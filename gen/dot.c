#include "gen/dot.h"

#include <inttypes.h>

/* Graphviz reads backslashes and HTML entities even in a plain label. */
static void print_label(FILE *out, const char *text) {
    fputs("label=\"", out);
    for (; text && *text; text++) {
        if (*text == '&' || *text == '\n')
            fputs(*text == '&' ? "&amp;" : "\\n", out);
        else if (*text == '"' || *text == '\\')
            fprintf(out, "\\%c", *text);
        else
            putc(*text, out);
    }
    putc('"', out);
}

static void print_dot_node(FILE *out, size_t number, const graph_node *node) {
    static const char *const styles[] = {
        [PLAIN_NODE] = "",
        [SET_NODE] = ", fillcolor=\"#e3eefc\"",
        [PAIR_NODE] = ", style=filled, fillcolor=\"#e3eefc\"",
        [RING_NODE] = ", shape=ellipse, peripheries=2",
        [START_NODE] = ", shape=circle, style=filled, fillcolor=\"#333333\", fontcolor=white"};
    fprintf(out, "    s%zu [", number);
    print_label(out, node->label);
    fprintf(out, "%s%s];\n",
            node->is_listed ? ", fillcolor=\"#ffd76a\", color=\"#8a6400\", penwidth=2" : "",
            styles[node->shape]);
}

void print_dot(FILE *out, const graph *picture) {
    fputs("digraph episc {\n    graph [rankdir=LR, pad=0.2, fontname=Helvetica, fontsize=11, ",
          out);
    print_label(out, picture->caption);
    fputs("];\n    node [shape=box, style=\"rounded,filled\", fillcolor=white, color=\"#666666\", "
          "fontname=Helvetica, fontsize=12];\n"
          "    edge [color=\"#666666\", arrowsize=0.7, fontname=Helvetica, fontsize=11];\n",
          out);
    for (size_t i = 0; i < picture->nodes.count; i++)
        print_dot_node(out, i, &picture->nodes.items[i]);
    for (size_t i = 0; i < picture->edges.count; i++) {
        const graph_edge *line = &picture->edges.items[i];
        fprintf(out, "    s%" PRIu32 " -> s%" PRIu32 " [", line->from, line->to);
        print_label(out, line->label);
        fputs(line->is_dashed ? ", style=dashed, color=\"#b3402a\", fontcolor=\"#b3402a\"];\n"
                              : "];\n",
              out);
    }
    fputs("}\n", out);
}
