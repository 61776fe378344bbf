/* Walks the product machine, which is most of the work of a variance. */
#include "stats/paths.h"

#include <assert.h>
#include <stdlib.h>

typedef double double_pair __attribute__((vector_size(16), aligned(8)));

/* A number for each of the episodes, in vectors that every target has. */
typedef union {
    double of[EPISC_PATHS_AT_ONCE];
    double_pair pairs[2];
} side_by_side;

typedef struct {
    episc_paths *paths;
    size_t count;
    side_by_side *mass;        /* by node */
    side_by_side *loop_weight; /* by node */
    side_by_side *step_weight;
} product_walk;

/* One shared event, in place: low nodes go first, and edges lead only downward. */
static void step_product(const product_walk *walk, const uint32_t *nodes, size_t count) {
    const episc_overlap *overlap = walk->paths->overlap;
    const uint32_t *first_edge = overlap->first_edge.items;
    const uint32_t *target = overlap->edge_target.items;
    const uint32_t *step = overlap->edge_step.items;
    const side_by_side *step_weight = walk->step_weight;
    const side_by_side *loop_weight = walk->loop_weight;
    side_by_side *mass = walk->mass;
    for (size_t i = 0; i < count; i++) {
        const uint32_t node = nodes[i];
        const double_pair low = mass[node].pairs[0];
        const double_pair high = mass[node].pairs[1];
        mass[node].pairs[0] = low * loop_weight[node].pairs[0];
        mass[node].pairs[1] = high * loop_weight[node].pairs[1];
        for (uint32_t edge = first_edge[node]; edge < first_edge[node + 1]; edge++) {
            side_by_side *next = &mass[target[edge]];
            next->pairs[0] += low * step_weight[step[edge]].pairs[0];
            next->pairs[1] += high * step_weight[step[edge]].pairs[1];
        }
    }
}

static void drain_exit(const product_walk *walk, uint32_t exit, size_t place) {
    for (size_t side = 0; side < walk->count; side++)
        walk->paths[side].transit[place] = walk->mass[exit].of[side];
    walk->mass[exit] = (side_by_side){{0}};
}

/* Fills the series of an entry's links, from `link` on, and returns how many it has. */
static size_t walk_from_entry(const product_walk *walk, uint32_t entry, size_t link) {
    const episc_overlap *overlap = walk->paths->overlap;
    const size_t count =
        overlap->first_reached.items[entry + 1] - overlap->first_reached.items[entry];
    if (count == 0)
        return 0;
    const uint32_t *nodes = overlap->reached.items + overlap->first_reached.items[entry];
    size_t exits = 0;
    for (; nodes[exits] < overlap->states; exits++) {
        for (size_t side = 0; side < walk->count; side++) {
            walk->paths[side].link_entry[link + exits] = entry;
            walk->paths[side].link_exit[link + exits] = nodes[exits];
        }
    }
    for (size_t i = 0; i < count; i++)
        for (size_t side = 0; side < walk->count; side++)
            walk->mass[nodes[i]].of[side] = i + 1 == count;
    for (size_t shared = 1; shared < walk->paths->window; shared++) {
        step_product(walk, nodes + exits, count - exits);
        for (size_t i = 0; i < exits; i++)
            drain_exit(walk, nodes[i], (link + i) * walk->paths->stride + shared);
    }
    return exits;
}

bool episc_paths_walk_product(episc_paths *paths, size_t count) {
    const episc_overlap *overlap = paths->overlap;
    const size_t nodes = overlap->nodes;
    const size_t steps = (size_t)overlap->states * overlap->columns;
    side_by_side *block = calloc(2 * nodes + steps, sizeof *block);
    if (!block)
        return false;
    const product_walk walk = {paths, count, block, block + nodes, block + 2 * nodes};
    for (size_t side = 0; side < count; side++) {
        for (size_t step = 0; step < steps; step++)
            walk.step_weight[step].of[side] = paths[side].weight[step];
        for (uint32_t node = overlap->states; node < nodes; node++)
            walk.loop_weight[node].of[side] = episc_loop_weight(&paths[side], node);
    }
    size_t link = 0;
    for (uint32_t entry = EPISC_START; entry < overlap->states; entry++)
        link += walk_from_entry(&walk, entry, link);
    assert(link == overlap->links);
    free(block);
    return true;
}
