/* An episode's printed form: series and parallel parts as far as they go, and then chains of
 * tagged nodes. Saved counts are tied to this text, so it must not change between releases. */
#include "core/episode/episode.h"

#include <inttypes.h>

typedef struct {
    text_buffer *out;
    const episode *order;
    const char *const *spellings;
    node_set related[EPISC_MAX_NODES];
    uint32_t tag[EPISC_MAX_NODES];
    uint32_t mentions[EPISC_MAX_NODES];
    uint32_t mention_count;
    node_set mentioned;
} episode_printer;

static void print_part(episode_printer *printer, node_set nodes, bool in_series);

/* The nodes that a seed reaches through related pairs, or through unrelated ones. */
static node_set component_of(const episode_printer *printer, node_set nodes, bool related) {
    node_set sources = 0;
    EACH_NODE (node, nodes)
        sources |= printer->order->before[node] & nodes ? 0 : only_node(node);
    node_set reached = only_node(first_node(sources));
    for (node_set done = 0; done != reached;) {
        const uint32_t node = first_node(reached & ~done);
        done |= only_node(node);
        reached |= nodes & (related ? printer->related[node] : ~printer->related[node]);
    }
    return reached;
}

static void print_node(episode_printer *printer, size_t node, bool tagged) {
    const episode *order = printer->order;
    if (!(printer->mentioned & only_node(node)))
        printer->mentions[printer->mention_count++] = (uint32_t)node;
    printer->mentioned |= only_node(node);
    append_string(printer->out, printer->spellings[order->label[node]]);
    if (!tagged)
        return;
    uint32_t last_tag = 0;
    for (uint32_t other = 0; other < order->count; other++)
        last_tag += order->label[other] == order->label[node] && printer->tag[other] > 0;
    if (printer->tag[node] == 0)
        printer->tag[node] = last_tag + 1;
    append_format(printer->out, "@%" PRIu32, printer->tag[node]);
}

static node_set chain_starts(const node_set *next, node_set nodes) {
    node_set sources = 0;
    node_set targets = 0;
    EACH_NODE (node, nodes) {
        sources |= next[node] ? only_node(node) : 0;
        targets |= next[node];
    }
    return sources & ~targets;
}

/* Covers the direct relations with chains. A node in more than one chain needs a tag. */
static void print_chains(episode_printer *printer, node_set nodes) {
    node_set next[EPISC_MAX_NODES] = {0};
    node_set tagged = 0;
    EACH_NODE (node, nodes) {
        const node_set covered = covered_nodes(printer->order, node) & nodes;
        tagged |= count_nodes(covered) > 1 ? only_node(node) : 0;
        EACH_NODE (earlier, covered) {
            tagged |= next[earlier] ? only_node(earlier) : 0;
            next[earlier] |= only_node(node);
        }
    }
    const char *separator = "";
    for (node_set starts; (starts = chain_starts(next, nodes)) != 0; separator = ", ") {
        append_string(printer->out, separator);
        for (uint32_t node = first_node(starts);;) {
            print_node(printer, node, tagged & only_node(node));
            if (!next[node])
                break;
            append_string(printer->out, " -> ");
            const uint32_t following = first_node(next[node]);
            next[node] &= ~only_node(following);
            node = following;
        }
    }
}

static void print_components(episode_printer *printer, node_set nodes, bool parallel) {
    while (nodes) {
        const node_set part = component_of(printer, nodes, parallel);
        print_part(printer, part, !parallel);
        nodes &= ~part;
        append_string(printer->out, !nodes ? "" : parallel ? ", " : " -> ");
    }
}

static void print_part(episode_printer *printer, node_set nodes, bool in_series) {
    if (count_nodes(nodes) == 1) {
        print_node(printer, first_node(nodes), false);
        return;
    }
    append_string(printer->out, in_series ? "(" : "");
    if (component_of(printer, nodes, true) != nodes)
        print_components(printer, nodes, true);
    else if (component_of(printer, nodes, false) != nodes)
        print_components(printer, nodes, false);
    else
        print_chains(printer, nodes);
    append_string(printer->out, in_series ? ")" : "");
}

void append_listing_nodes(text_buffer *out, const episode *order, const char *const *spellings,
                          uint32_t *nodes) {
    episode_printer printer = {.out = out, .order = order, .spellings = spellings};
    find_successors(order, printer.related);
    for (uint32_t node = 0; node < order->count; node++)
        printer.related[node] |= order->before[node];
    if (order->count > 0)
        print_part(&printer, all_nodes(order), false);
    for (uint32_t i = 0; nodes && i < printer.mention_count; i++)
        nodes[i] = printer.mentions[i];
}

void append_episode(text_buffer *out, const episode *order, const char *const *spellings) {
    append_listing_nodes(out, order, spellings, NULL);
}
