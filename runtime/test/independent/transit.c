/* Walks the product machine, which is most of the work of a variance. */
#include "test/independent/paths.h"

#include <assert.h>
#include <stdlib.h>

/* A number for each of the episodes. Every instruction set rounds them alike. */
typedef double side_by_side
    __attribute__((vector_size(EPISC_PATHS_AT_ONCE * sizeof(double)), may_alias));

typedef struct {
    episc_paths *paths;
    size_t count;
    side_by_side *mass;        /* by node */
    side_by_side *loop_weight; /* by node */
    side_by_side *step_weight;
    /* In an endless sequence: */
    side_by_side *earlier; /* a series by exit */
    side_by_side *sum;     /* by exit, for the entry at hand */
} product_walk;

/* One shared event, in place: low nodes go first, and edges lead only downward. */
EPISC_INLINE void step_product(const product_walk *walk, const uint32_t *nodes, size_t count) {
    const episc_overlap *overlap = walk->paths->overlap;
    const uint32_t *first_edge = overlap->first_edge.items;
    const uint32_t *target = overlap->edge_target.items;
    const uint32_t *step = overlap->edge_step.items;
    const side_by_side *step_weight = walk->step_weight;
    const side_by_side *loop_weight = walk->loop_weight;
    side_by_side *mass = walk->mass;
    for (size_t i = 0; i < count; i++) {
        const uint32_t node = nodes[i];
        const side_by_side here = mass[node];
        mass[node] = here * loop_weight[node];
        for (uint32_t edge = first_edge[node], end = first_edge[node + 1]; edge < end; edge++)
            mass[target[edge]] += here * step_weight[step[edge]];
    }
}

EPISC_INLINE void keep_exits(const product_walk *walk, const uint32_t *exits, size_t count,
                             size_t place) {
    for (size_t i = 0; i < count; i++, place += walk->paths->stride)
        for (size_t side = 0; side < walk->count; side++)
            walk->paths[side].transit[place] = walk->mass[exits[i]][side];
}

EPISC_INLINE void sum_exits(const product_walk *walk, const uint32_t *exits, size_t count,
                            uint32_t entry, size_t shared) {
    const size_t stride = walk->paths->stride;
    side_by_side later = {0};
    for (size_t side = 0; side < walk->count; side++)
        later[side] = walk->paths[side].spare[entry * stride + shared];
    for (size_t i = 0; i < count; i++)
        walk->sum[exits[i]] +=
            later * walk->mass[exits[i]] * walk->earlier[exits[i] * stride + shared];
}

EPISC_INLINE void close_link(const product_walk *walk, size_t link, uint32_t entry, uint32_t exit) {
    for (size_t side = 0; side < walk->count; side++) {
        episc_paths *own = &walk->paths[side];
        own->link_entry[link] = entry;
        own->link_exit[link] = exit;
        own->endless_overlaps += walk->sum[exit][side] * own->scale[exit];
    }
    walk->sum[exit] = (side_by_side){0};
}

/* Follows an entry's links, from `link` on, and returns how many it has. */
EPISC_INLINE size_t walk_from_entry(const product_walk *walk, uint32_t entry, size_t link) {
    const episc_overlap *overlap = walk->paths->overlap;
    const size_t count =
        overlap->first_reached.items[entry + 1] - overlap->first_reached.items[entry];
    if (count == 0)
        return 0;
    const uint32_t *nodes = overlap->reached.items + overlap->first_reached.items[entry];
    size_t exits = 0;
    while (nodes[exits] < overlap->states)
        exits++;
    for (size_t i = 0; i < count; i++)
        walk->mass[nodes[i]] = (side_by_side){0} + (double)(i + 1 == count);
    for (size_t shared = 1; shared < walk->paths->window; shared++) {
        step_product(walk, nodes + exits, count - exits);
        if (walk->paths->is_endless)
            sum_exits(walk, nodes, exits, entry, shared);
        else
            keep_exits(walk, nodes, exits, link * walk->paths->stride + shared);
        for (size_t i = 0; i < exits; i++)
            walk->mass[nodes[i]] = (side_by_side){0};
    }
    for (size_t i = 0; i < exits; i++)
        close_link(walk, link + i, entry, nodes[i]);
    return exits;
}

EPISC_INLINE void walk_entries(const product_walk *walk) {
    size_t link = 0;
    for (uint32_t entry = EPISC_START; entry < walk->paths->overlap->states; entry++)
        link += walk_from_entry(walk, entry, link);
    assert(link == walk->paths->overlap->links);
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void walk_with_avx2(const product_walk *walk) {
    walk_entries(walk);
}

__attribute__((target("avx512f"))) static void walk_with_avx512(const product_walk *walk) {
    walk_entries(walk);
}
#endif

static void walk_with(episc_kernel kernel, const product_walk *walk) {
#ifdef __x86_64__
    if (!EPISC_SMALL && kernel >= EPISC_AVX2) {
        (kernel == EPISC_AVX2 ? walk_with_avx2 : walk_with_avx512)(walk);
        return;
    }
#endif
    (void)kernel;
    walk_entries(walk);
}

static void load_side(const product_walk *walk, size_t side) {
    episc_paths *own = &walk->paths[side];
    const episc_overlap *overlap = own->overlap;
    const size_t series = overlap->states * own->stride;
    own->endless_overlaps = 0;
    for (size_t step = 0; step < (size_t)overlap->states * overlap->columns; step++)
        walk->step_weight[step][side] = own->weight[step];
    for (uint32_t node = overlap->states; node < overlap->nodes; node++)
        walk->loop_weight[node][side] = episc_loop_weight(own, node);
    for (size_t i = 0; own->is_endless && i < series; i++)
        walk->earlier[i][side] = own->spare[series + i];
}

bool episc_paths_walk_product(episc_paths *paths, size_t count, episc_kernel kernel) {
    const size_t nodes = paths->overlap->nodes;
    const size_t states = paths->overlap->states;
    const size_t steps = states * paths->overlap->columns;
    const size_t series = paths->is_endless ? states * paths->stride : 0;
    void *memory = calloc(2 * nodes + steps + series + states + 1, sizeof(side_by_side));
    if (!memory)
        return false;
    product_walk walk = {.paths = paths, .count = count};
    walk.mass = (void *)((char *)memory + (-(uintptr_t)memory & (sizeof(side_by_side) - 1)));
    walk.loop_weight = walk.mass + nodes;
    walk.step_weight = walk.loop_weight + nodes;
    walk.earlier = walk.step_weight + steps;
    walk.sum = walk.earlier + series;
    for (size_t side = 0; side < count; side++)
        load_side(&walk, side);
    walk_with(kernel, &walk);
    free(memory);
    return true;
}
