/* What the candidates of a batch have in common. */
#include "analysis/mine/batch.h"

enum { MOST_PREFIXES = 1 << 15 };

/* Ordering interchangeable nodes changes no support, and spares a prefix for each subset. */
static void chain_twins(episode *order, const node_set *after) {
    for (uint32_t node = order->count; node-- > 0;) {
        node_set twins = 0;
        for (uint32_t other = 0; other < node; other++)
            if (order->label[other] == order->label[node] &&
                order->before[other] == order->before[node] && after[other] == after[node])
                twins |= only_node(other);
        order->before[node] |= twins;
    }
}

static node_set renumber(node_set nodes, const uint32_t *rank) {
    node_set renumbered = 0;
    EACH_NODE (node, nodes)
        renumbered |= only_node(rank[node]);
    return renumbered;
}

void strip_labels(episode *order, shape_node *shape, uint32_t *labels) {
    node_set after[EPISC_MAX_NODES];
    node_set part[EPISC_MAX_NODES];
    uint64_t role[EPISC_MAX_NODES];
    uint32_t rank[EPISC_MAX_NODES] = {0};
    find_successors(order, after);
    chain_twins(order, after);
    find_successors(order, after);
    for (uint32_t node = 0; node < order->count; node++) {
        part[node] = independent_part(order, node);
        role[node] = (uint64_t)count_nodes(part[node]) << 56 |
                     (uint64_t)count_nodes(order->before[node]) << 48 |
                     (uint64_t)count_nodes(after[node]) << 32;
        EACH_NODE (other, after[node] | order->before[node])
            role[node] += count_nodes(order->before[other]) << 16 | count_nodes(after[other]);
        for (uint32_t other = 0; other < node; other++)
            rank[role[other] <= role[node] ? node : other]++;
    }
    for (uint32_t node = 0; node < order->count; node++) {
        labels[rank[node]] = order->label[node];
        shape[rank[node]] =
            (shape_node){renumber(order->before[node], rank), renumber(part[node], rank)};
    }
}

/* Lists the edges into a prefix, and adds the prefixes that are one node longer. */
static void visit_prefix(prefix_lattice *lattice, interner *prefixes, const shape_node *shape,
                         node_set part, node_set prefix) {
    EACH_NODE (node, part) {
        const node_set other = prefix ^ only_node(node);
        const uint32_t shorter =
            other < prefix ? episc_interner_find(prefixes, &other, sizeof other) : NOT_FOUND;
        if (other > prefix && (shape[node].before & ~prefix) == 0)
            episc_intern(prefixes, &other, sizeof other);
        if (shorter != NOT_FOUND) {
            PUSH(prefixes->memory, lattice->edge_node, (uint32_t)node);
            PUSH(prefixes->memory, lattice->edge_source, shorter);
        }
    }
}

prefix_lattice build_lattice(pool *memory, const shape_node *shape, uint32_t nodes) {
    prefix_lattice lattice = {.nodes = nodes, .states = 1};
    interner prefixes = {.memory = memory};
    episc_intern(&prefixes, &(node_set){0}, sizeof(node_set));
    PUSH(memory, lattice.first_edge, 0);
    PUSH(memory, lattice.first_edge, 0);
    for (uint32_t node = 0; node < nodes; node++) {
        if (first_node(shape[node].part) != node)
            continue;
        visit_prefix(&lattice, &prefixes, shape, shape[node].part, 0);
        for (; lattice.states < interner_count(&prefixes); lattice.states++) {
            const void *prefix = interner_key(&prefixes, lattice.states).bytes;
            visit_prefix(&lattice, &prefixes, shape, shape[node].part, *(const node_set *)prefix);
            PUSH(memory, lattice.first_edge, (uint32_t)lattice.edge_node.count);
            if (lattice.states == MOST_PREFIXES)
                episc_fail(memory, "episodes of %u nodes are too large to count; lower --max-nodes",
                           (unsigned)nodes);
        }
        PUSH(memory, lattice.whole_parts, lattice.states - 1);
    }
    return lattice;
}
