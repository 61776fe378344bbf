#include "analysis/summary/order.h"

#include <assert.h>
#include <math.h>

#include "analysis/summary/tuning.h"

/* The logarithm of the odds that a pair is an arrow, and not a coin. */
static double odds_of_arrow(const order_counts *counts, size_t a, size_t b) {
    return counts->before[a][b] * log(2 * USUAL_OBEDIENCE) +
           (counts->seen[a][b] - counts->before[a][b]) * log(2 * (1 - USUAL_OBEDIENCE));
}

static size_t sort_by_earliness(const order_counts *counts, node_set nodes, uint32_t *sorted) {
    double lateness[EPISC_MAX_NODES] = {0};
    size_t count = 0;
    EACH_NODE (node, nodes) {
        EACH_NODE (other, nodes)
            lateness[node] += (counts->before[other][node] - counts->before[node][other]) /
                              fmax(counts->seen[node][other], 1);
        size_t at = count++;
        for (; at > 0 && lateness[sorted[at - 1]] > lateness[node]; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = (uint32_t)node;
    }
    return count;
}

/* Sets stage[node], rising with time. The best cut of each beginning builds on shorter ones. */
static void cut_into_stages(const order_counts *counts, node_set nodes, size_t *stage) {
    uint32_t sorted[EPISC_MAX_NODES];
    double best[EPISC_MAX_NODES + 1] = {0};
    size_t start[EPISC_MAX_NODES + 1] = {0}; /* of the last stage */
    const size_t count = sort_by_earliness(counts, nodes, sorted);
    for (size_t end = 1; end <= count; end++) {
        for (size_t first = 1; first < end; first++) {
            double odds = best[first];
            for (size_t i = 0; i < first; i++)
                for (size_t j = first; j < end; j++)
                    odds += odds_of_arrow(counts, sorted[i], sorted[j]);
            start[end] = odds > best[end] ? first : start[end];
            best[end] = fmax(best[end], odds);
        }
    }
    for (size_t end = count; end > 0; end = start[end])
        for (size_t i = start[end]; i < end; i++)
            stage[sorted[i]] = start[end];
}

void choose_order(const order_counts *counts, node_set nodes, double strictness, episode *order) {
    assert(strictness >= 0 && strictness <= 1);
    size_t stage[EPISC_MAX_NODES] = {0};
    cut_into_stages(counts, nodes, stage);
    const double share = ARROW_SHARE + (1 - ARROW_SHARE) * strictness - 1e-9;
    EACH_NODE (b, nodes) {
        order->before[b] = 0;
        EACH_NODE (a, nodes & ~only_node(b)) {
            const bool is_usual =
                counts->seen[a][b] > 0 && counts->before[a][b] >= share * counts->seen[a][b];
            const bool is_excused = strictness == 0 && counts->seen[a][b] < MANY;
            if (stage[a] < stage[b] ? is_usual || is_excused
                                    : is_usual && odds_of_arrow(counts, a, b) >= NO_DOUBT)
                order->before[b] |= only_node(a);
        }
    }
    close_order(order);
}

/* The nodes in an N: a -> c, b -> c and b -> d, with no other arrow among the four. Only an order
 * with none can be written as series and parallel parts. */
static node_set find_knot(const episode *order, node_set nodes) {
    const node_set *before = order->before;
    node_set after[EPISC_MAX_NODES];
    node_set knot = 0;
    find_successors(order, after);
    EACH_NODE (c, nodes) {
        EACH_NODE (d, nodes & ~(before[c] | after[c])) {
            EACH_NODE (b, before[c] & before[d]) {
                const node_set a = before[c] & ~(before[d] | after[b]);
                knot |= a ? a | only_node(b) | only_node(c) | only_node(d) : 0;
            }
        }
    }
    return knot;
}

void untangle_repeats(episode *order, node_set nodes, const node_set *twins) {
    const node_set knot = find_knot(order, nodes);
    bool repeats = false;
    EACH_NODE (node, knot)
        repeats |= count_nodes(twins[node] & knot) > 1;
    EACH_NODE (node, repeats ? knot : 0)
        order->before[node] &= ~knot;
    close_order(order);
}
