/* note [Canonical episodes]
 * Canonical numbering, by colour refinement.
 *
 * Nodes get colours from their labels and their neighbours' colours. While nodes that are not
 * interchangeable share a colour, the one whose marking gives the least outcome is marked. There
 * is no backtracking, so the time is polynomial. On large, very regular orders this may leave two
 * numberings of one episode. They then cost two states of M, and no result changes. */
#include "core/episode/episode.h"

typedef struct {
    uint64_t of[EPISC_MAX_NODES];
} colouring;

typedef struct {
    const episode *order;
    node_set after[EPISC_MAX_NODES];
    size_t work;
} refiner;

static uint32_t count_colours(const colouring *colours, uint32_t count) {
    uint32_t distinct = 0;
    for (uint32_t node = 0; node < count; node++) {
        uint32_t first = 0;
        while (colours->of[first] != colours->of[node])
            first++;
        distinct += first == node;
    }
    return distinct;
}

static uint64_t sum_colours(const colouring *colours, node_set nodes) {
    uint64_t sum = 0;
    EACH_NODE (node, nodes)
        sum += colours->of[node];
    return sum;
}

static void refine(refiner *state, colouring *colours) {
    const uint32_t count = state->order->count;
    for (uint32_t before = 0, distinct;
         (distinct = count_colours(colours, count)) > before && distinct < count;
         before = distinct) {
        uint64_t next[EPISC_MAX_NODES];
        for (uint32_t node = 0; node < count; node++) {
            const uint64_t below = sum_colours(colours, state->order->before[node]);
            const uint64_t above = sum_colours(colours, state->after[node]);
            next[node] = episc_mix(episc_mix(episc_mix(colours->of[node], 1), below), above);
        }
        for (uint32_t node = 0; node < count; node++)
            colours->of[node] = next[node];
        state->work += (size_t)count * count;
    }
}

/* Of the least colour whose nodes are not all twins: one node for each set of twins. */
static node_set find_tie(const refiner *state, const colouring *colours) {
    const episode *order = state->order;
    node_set tie = 0;
    for (node_set rest = all_nodes(order); rest;) {
        const uint64_t colour = colours->of[first_node(rest)];
        node_set cell = 0;
        EACH_NODE (node, rest) {
            if (colours->of[node] != colour)
                continue;
            bool is_twin = false;
            EACH_NODE (other, cell)
                is_twin |= order->before[other] == order->before[node] &&
                           state->after[other] == state->after[node];
            cell |= is_twin ? 0 : only_node(node);
            rest &= ~only_node(node);
        }
        if (count_nodes(cell) > 1 && (!tie || colour < colours->of[first_node(tie)]))
            tie = cell;
    }
    return tie;
}

static void break_tie(refiner *state, colouring *colours, node_set tie) {
    const node_set everything = all_nodes(state->order);
    const colouring tied = *colours;
    EACH_NODE (node, tie) {
        colouring marked = tied;
        marked.of[node] = episc_mix(marked.of[node], 2);
        refine(state, &marked);
        if (node == first_node(tie) ||
            sum_colours(&marked, everything) < sum_colours(colours, everything))
            *colours = marked;
    }
}

/* Colours that sort by depth first, so that a printed episode reads from its sources on. A label
 * counts by its rank in the episode, since its number depends on the set's other symbols. */
static size_t colour_nodes(const episode *order, colouring *colours) {
    refiner state = {.order = order, .work = order->count};
    find_successors(order, state.after);
    uint64_t degrees[EPISC_MAX_NODES];
    for (uint32_t node = 0, rank = 0; node < order->count; node++) {
        rank += node > 0 && order->label[node] != order->label[node - 1];
        degrees[node] = count_nodes(order->before[node]) << 8 | count_nodes(state.after[node]);
        colours->of[node] = episc_mix(episc_mix(degrees[node], 3), rank);
    }
    refine(&state, colours);
    for (node_set tie; (tie = find_tie(&state, colours)) != 0;)
        break_tie(&state, colours, tie);
    for (uint32_t node = 0; node < order->count; node++)
        colours->of[node] = degrees[node] << 48 | colours->of[node] >> 16;
    return state.work;
}

static void sort_nodes(episode *order, const colouring *colours) {
    const uint32_t count = order->count;
    uint32_t rank[EPISC_MAX_NODES];
    uint32_t label[EPISC_MAX_NODES];
    node_set before[EPISC_MAX_NODES];
    for (uint32_t node = 0; node < count; node++) {
        label[node] = order->label[node];
        before[node] = order->before[node];
        rank[node] = 0;
        for (uint32_t other = 0; other < node; other++) {
            const bool other_first = label[other] != label[node]
                                         ? label[other] < label[node]
                                         : !colours || colours->of[other] <= colours->of[node];
            rank[other_first ? node : other]++;
        }
    }
    for (uint32_t node = 0; node < count; node++) {
        order->label[rank[node]] = label[node];
        order->before[rank[node]] = 0;
        EACH_NODE (earlier, before[node])
            order->before[rank[node]] |= only_node(rank[earlier]);
    }
}

size_t make_canonical(episode *order) {
    bool rising = true;
    for (uint32_t node = 1; node < order->count; node++)
        rising &= order->label[node - 1] <= order->label[node];
    if (!rising)
        sort_nodes(order, NULL);
    if (!has_repeated_label(order))
        return 0;
    colouring colours = {{0}};
    const size_t work = colour_nodes(order, &colours);
    sort_nodes(order, &colours);
    return work;
}
