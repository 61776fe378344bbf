/* note [Starts without a machine]
 * M has a state for every beginning of an episode, which is 2^n for n unordered nodes. A timed set
 * keeps one number for each node instead: the latest start from which the events so far cover that
 * node and all before it, with the node on the latest event of its symbol.
 *
 * That is enough once the nodes of each symbol are in one order. Each node then does best on the
 * latest event that its successors leave it, so an occurrence starts at the earliest start along
 * any path. An event sets its node to the minimum of its parents, and the episode's start is the
 * minimum of its sinks. Whenever that moves, a minimal window has closed. For `a -> (b, c)` on "1:a
 * 2:b 3:a 4:c", b holds 1 and c holds 3, which gives [1, 4].
 *
 * Children go before parents, so a node never sees what a parent got in the same instant: tied
 * events never satisfy an arrow. A twin is the exception. Of n tied events of one symbol, a node
 * takes the last, and its chain of twins up to n - 1 of the others.
 *
 * For `a -> not x -> b`, an x clears a's start, after b has looked and before a does. A later b
 * that finds it cleared keeps the start that it had, so a start is only ever raised by an update.
 *
 * A start is any stamp that grows with time, and 0 for never. starts[0] holds the present. */
#ifndef EPISC_SCAN_STEP_H
#define EPISC_SCAN_STEP_H

#include "episc_rules.h"
#include "scan/base.h"

EPISC_INLINE uint64_t episc_earliest_parent(const episc_timed_set *set, const episc_node *node,
                                            const uint64_t *starts) {
    const uint32_t *parents = set->parents + node->first_parent;
    uint64_t start = episc_min(starts[parents[0]], starts[parents[1]]);
    for (uint32_t i = 2; i < node->parents; i++)
        start = episc_min(start, starts[parents[i]]);
    return start;
}

EPISC_INLINE void episc_step_node(const episc_timed_set *set, uint32_t index, uint64_t *starts) {
    const episc_node *node = &set->nodes[index];
    if (__builtin_expect(node->parents == 0, 0))
        starts[node->twin] = 0;
    else
        starts[index] = episc_max(
            starts[index], episc_min(episc_earliest_parent(set, node, starts), starts[node->twin]));
}

/* For an instant of one event: steps every episode. */
EPISC_INLINE void episc_step_symbol(const episc_timed_set *set, uint32_t symbol, uint64_t *starts) {
    const uint32_t end = set->first_update[symbol + 1];
    for (uint32_t i = set->first_update[symbol]; i < end; i++)
        episc_step_node(set, set->updates[i], starts);
}

/* No episode has more nodes of one symbol, so more tied events change nothing. */
enum { EPISC_MOST_TIED = UINT16_MAX };

EPISC_INLINE void episc_add_tie(uint16_t *tied, uint32_t symbol) {
    tied[symbol] = (uint16_t)episc_min(tied[symbol] + 1u, EPISC_MOST_TIED);
}

/* For any instant, given as its number of events by symbol: steps one episode. */
EPISC_INLINE void episc_step_episode(const episc_timed_set *set, const episc_timed_episode *episode,
                                     const uint16_t *tied, uint64_t *starts) {
    for (uint32_t index = episode->first_goal; index-- > episode->first_node;) {
        uint32_t left = tied[set->nodes[index].symbol];
        if (left == 0)
            continue;
        if (left == 1 || set->nodes[index].parents == 0) {
            episc_step_node(set, index, starts);
            continue;
        }
        uint32_t taker = index;
        uint64_t start = UINT64_MAX;
        for (; left > 0 && taker; left--) {
            start = episc_min(start, episc_earliest_parent(set, &set->nodes[taker], starts));
            taker = set->nodes[taker].twin;
        }
        starts[index] = episc_max(starts[index], episc_min(start, starts[taker]));
    }
}

/* The steps that take an event, each of another episode. Without rules that is its own symbol. */
typedef struct {
    const uint32_t *first;
    const uint32_t *end;
} episc_steps;

EPISC_INLINE episc_steps episc_steps_of(const episc_timed_set *set, const uint32_t *route) {
    const episc_rules *rules = set->rules;
    if (!rules)
        return (episc_steps){route, route + (*route != EPISC_OTHER)};
    return (episc_steps){rules->steps + rules->first_step[*route],
                         rules->steps + rules->first_step[*route + 1]};
}

EPISC_INLINE uint32_t episc_routes(const episc_timed_set *set) {
    return (set->set->symbols.count + 1) * (set->rules ? set->rules->key_count : 1);
}

/* The caller keeps the last such start in the slot of the first goal. */
EPISC_INLINE uint64_t episc_latest_start(const episc_timed_set *set,
                                         const episc_timed_episode *episode,
                                         const uint64_t *starts) {
    const episc_node *goals = set->nodes + episode->first_goal;
    uint64_t start = episc_earliest_parent(set, goals, starts);
    for (uint32_t i = 1; i < episode->layouts; i++)
        start = episc_max(start, episc_earliest_parent(set, &goals[i], starts));
    return start;
}

/* Times as stamps, which keep their order and their differences. */
EPISC_INLINE uint64_t episc_stamp_of(int64_t time) {
    return (uint64_t)time ^ (uint64_t)1 << 63;
}

EPISC_INLINE int64_t episc_time_of(uint64_t stamp) {
    return (int64_t)(stamp ^ (uint64_t)1 << 63);
}

/* Where events count one by one, a key has two planes of starts: ordinals, and their times. */
EPISC_INLINE bool episc_has_ordinals(const episc_timed_set *set) {
    return !set->in_time || set->ties_in_order;
}

/* The other kind has one, and then a count of ties for each symbol and a byte for each episode. */
EPISC_INLINE size_t episc_words_per_key(const episc_timed_set *set) {
    return episc_has_ordinals(set) ? 2 * (size_t)set->node_count
                                   : (size_t)set->node_count + set->set->symbols.count / 4 +
                                         set->set->episode_count / 8 + 2;
}

#endif
