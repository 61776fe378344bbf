#include "core/episode/episode.h"

#include <assert.h>

void find_successors(const episode *order, node_set *after) {
    for (uint32_t node = 0; node < order->count; node++)
        after[node] = 0;
    for (uint32_t node = 0; node < order->count; node++)
        EACH_NODE (earlier, order->before[node])
            after[earlier] |= only_node(node);
}

static node_set all_before(const episode *order, node_set nodes) {
    node_set before = 0;
    EACH_NODE (node, nodes)
        before |= order->before[node];
    return before;
}

node_set covered_nodes(const episode *order, size_t node) {
    return order->before[node] & ~all_before(order, order->before[node]);
}

node_set sink_nodes(const episode *order) {
    return all_nodes(order) & ~all_before(order, all_nodes(order));
}

uint32_t count_relations(const episode *order) {
    uint32_t relations = 0;
    for (uint32_t node = 0; node < order->count; node++)
        relations += count_nodes(order->before[node]);
    return relations;
}

void close_order(episode *order) {
    for (uint32_t middle = 0; middle < order->count; middle++)
        for (uint32_t node = 0; node < order->count; node++)
            if (order->before[node] & only_node(middle))
                order->before[node] |= order->before[middle];
}

void remove_node(const episode *order, size_t node, episode *rest) {
    assert(node < order->count);
    const node_set below = only_node(node) - 1;
    rest->count = order->count - 1;
    for (uint32_t kept = 0; kept < rest->count; kept++) {
        const uint32_t old = kept + (kept >= node);
        rest->label[kept] = order->label[old];
        rest->before[kept] = (order->before[old] & below) | (order->before[old] >> 1 & ~below);
    }
}

void keep_nodes(const episode *order, node_set kept, episode *part) {
    *part = *order;
    for (uint32_t node = order->count; node-- > 0;)
        if (!(kept & only_node(node)))
            remove_node(part, node, part);
}

node_set independent_part(const episode *order, size_t node) {
    node_set part = only_node(node);
    for (node_set done = 0; done != part;) {
        const uint32_t next = first_node(part & ~done);
        done |= only_node(next);
        part |= order->before[next];
        for (uint32_t other = 0; other < order->count; other++)
            if (order->label[other] == order->label[next] ||
                (order->before[other] & only_node(next)))
                part |= only_node(other);
    }
    return part;
}

bool has_repeated_label(const episode *order) {
    for (uint32_t node = 1; node < order->count; node++) {
        assert(order->label[node - 1] <= order->label[node]);
        if (order->label[node] == order->label[node - 1])
            return true;
    }
    return false;
}

void pack_episode(const episode *order, packed_episode *packed) {
    for (size_t node = 0; node < order->count; node++) {
        packed->words[3 * node] = order->label[node];
        packed->words[3 * node + 1] = (uint32_t)order->before[node];
        packed->words[3 * node + 2] = (uint32_t)(order->before[node] >> 32);
    }
    packed->size = 3 * sizeof(uint32_t) * order->count;
}

void unpack_episode(episc_text packed, episode *order) {
    const uint32_t *words = (const uint32_t *)(const void *)packed.bytes;
    order->count = (uint32_t)(packed.size / (3 * sizeof(uint32_t)));
    assert(order->count <= EPISC_MAX_NODES && packed.size % (3 * sizeof(uint32_t)) == 0);
    for (size_t node = 0; node < order->count; node++) {
        order->label[node] = words[3 * node];
        order->before[node] = words[3 * node + 1] | (node_set)words[3 * node + 2] << 32;
    }
}
