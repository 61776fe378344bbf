/* An episode: a labelled partial order. */
#ifndef EPISC_EPISODE_EPISODE_H
#define EPISC_EPISODE_EPISODE_H

#include "base/ids.h"
#include "base/interner.h"
#include "base/text.h"

/* One bit for each node. */
typedef uint64_t node_set;

typedef struct {
    uint32_t count;
    uint32_t label[EPISC_MAX_NODES];
    node_set before[EPISC_MAX_NODES]; /* transitively closed */
} episode;

static inline node_set only_node(size_t node) {
    return (node_set)1 << node;
}

static inline node_set all_nodes(const episode *order) {
    return order->count ? UINT64_MAX >> (64 - order->count) : 0;
}

static inline uint32_t first_node(node_set nodes) {
    return (uint32_t)__builtin_ctzll(nodes);
}

static inline uint32_t count_nodes(node_set nodes) {
    return (uint32_t)__builtin_popcountll(nodes);
}

#define EACH_NODE(node, nodes)                                                                     \
    for (node_set node##_rest = (nodes), (node) = 0;                                               \
         node##_rest && ((node) = first_node(node##_rest), true); node##_rest &= node##_rest - 1)

/* Sets after[node] to the nodes that follow it. */
void find_successors(const episode *order, node_set *after);

/* The nodes directly before a node, with none between. */
node_set covered_nodes(const episode *order, size_t node);
node_set sink_nodes(const episode *order);
uint32_t count_relations(const episode *order);
void close_order(episode *order);
void remove_node(const episode *order, size_t node, episode *rest);
void keep_nodes(const episode *order, node_set kept, episode *part);

/* The nodes tied to one by relations and common labels. The rest are covered independently. */
node_set independent_part(const episode *order, size_t node);

/* Renumbers the nodes so that isomorphic episodes become equal, with labels rising. Returns a
 * measure of the work done, which is 0 when no label repeats. */
size_t make_canonical(episode *order);

/* For a canonical episode. */
bool has_repeated_label(const episode *order);

/* A compact key. The bytes must be aligned for integers. */
typedef struct {
    size_t size;
    uint32_t words[3 * EPISC_MAX_NODES];
} packed_episode;

void pack_episode(const episode *order, packed_episode *packed);
void unpack_episode(episc_text packed, episode *order);

/* Appends a canonical episode's printed form. `spellings` holds the printed symbols by label. */
void append_episode(text_buffer *out, const episode *order, const char *const *spellings);

/* The same, and lists the nodes in the order in which that first mentions them. */
void append_listing_nodes(text_buffer *out, const episode *order, const char *const *spellings,
                          uint32_t *nodes);

#endif
