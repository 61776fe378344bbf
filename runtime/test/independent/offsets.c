/* The overlap term, one offset between the two windows' ends at a time. The work grows with the
 * square of the window, but not with the number of entries, so this serves long episodes. */
#include "test/independent/paths.h"

#include <string.h>

/* Against the weight of the likeliest window, which is about 1. */
static const double NEGLIGIBLE_MASS = 1e-250;

typedef struct {
    double of[EPISC_OFFSETS_AT_ONCE];
} by_offset;

typedef struct {
    const episc_paths *paths;
    const double *places;
    double mean;
    size_t offset;   /* the first of those at hand */
    by_offset *mass; /* by node */
    by_offset *tail; /* by state of the earlier window, once the later is complete */
    double *loop_weight;
} offset_walk;

EPISC_INLINE void add_scaled(by_offset *to, const by_offset *from, double weight) {
    for (size_t i = 0; i < EPISC_OFFSETS_AT_ONCE; i++)
        to->of[i] += weight * from->of[i];
}

static void step_pairs(const offset_walk *walk) {
    const episc_overlap *overlap = walk->paths->overlap;
    const uint32_t *first_edge = overlap->first_edge.items;
    for (uint32_t node = overlap->states; node < overlap->nodes; node++) {
        const by_offset here = walk->mass[node];
        double total = 0;
        for (size_t i = 0; i < EPISC_OFFSETS_AT_ONCE; i++)
            total += here.of[i];
        if (total < NEGLIGIBLE_MASS)
            continue;
        for (size_t i = 0; i < EPISC_OFFSETS_AT_ONCE; i++)
            walk->mass[node].of[i] = here.of[i] * walk->loop_weight[node];
        for (uint32_t edge = first_edge[node]; edge < first_edge[node + 1]; edge++)
            add_scaled(&walk->mass[overlap->edge_target.items[edge]], &here,
                       walk->paths->weight[overlap->edge_step.items[edge]]);
    }
}

static void step_tails(const offset_walk *walk) {
    const episc_overlap *overlap = walk->paths->overlap;
    walk->tail[EPISC_ACCEPT] = (by_offset){{0}};
    for (size_t state = overlap->states; state-- > EPISC_START;) {
        const by_offset here = walk->tail[state];
        walk->tail[state] = (by_offset){{0}};
        add_scaled(&walk->tail[state], &here, walk->loop_weight[state]);
        for (size_t step = state * overlap->columns; step < (state + 1) * overlap->columns; step++)
            if (overlap->next[step] != EPISC_REJECT && overlap->next[step] != state)
                add_scaled(&walk->tail[overlap->next[step]], &here, walk->paths->weight[step]);
    }
}

static void complete_later_windows(const offset_walk *walk, size_t shared) {
    for (size_t exit = EPISC_START; exit < walk->paths->overlap->states; exit++) {
        for (size_t i = 0, length = walk->offset + shared;
             i < EPISC_OFFSETS_AT_ONCE && length <= walk->paths->window; i++, length++)
            walk->tail[exit].of[i] +=
                walk->mass[exit].of[i] * ((double)length - walk->mean) * walk->paths->scale[exit];
        walk->mass[exit] = (by_offset){{0}};
    }
}

static size_t count_offsets(const offset_walk *walk) {
    return (size_t)episc_min(EPISC_OFFSETS_AT_ONCE, walk->paths->window - walk->offset);
}

static void start_offsets(const offset_walk *walk) {
    const episc_paths *paths = walk->paths;
    memset(walk->mass, 0, (paths->overlap->nodes + paths->overlap->states) * sizeof(by_offset));
    for (size_t entry = EPISC_START; entry < paths->overlap->states; entry++) {
        const uint32_t node = paths->overlap->entry_node.items[entry];
        for (size_t i = 0; node && i < count_offsets(walk); i++)
            walk->mass[node].of[i] = paths->forward[entry * paths->stride + walk->offset + i];
    }
}

static double sum_offsets(const offset_walk *walk) {
    double total = 0;
    start_offsets(walk);
    for (size_t length = 1; length <= walk->paths->window; length++) { /* of the earlier window */
        step_tails(walk);
        for (size_t i = 0; i < count_offsets(walk); i++)
            total += walk->tail[EPISC_ACCEPT].of[i] * ((double)length - walk->mean) *
                     (walk->places ? walk->places[walk->offset + i + length] : 1);
        if (walk->offset + length <= walk->paths->window) {
            step_pairs(walk);
            complete_later_windows(walk, length);
        }
    }
    return total;
}

double episc_overlaps_by_offset(const episc_paths *paths, const double *places, double mean) {
    const episc_overlap *overlap = paths->overlap;
    offset_walk walk = {paths, places, mean, 1, (by_offset *)paths->transit, NULL, NULL};
    walk.tail = walk.mass + overlap->nodes;
    walk.loop_weight = (double *)(walk.tail + overlap->states);
    for (uint32_t node = EPISC_START; node < overlap->nodes; node++)
        walk.loop_weight[node] = episc_loop_weight(paths, node);
    double total = 0;
    for (; walk.offset < paths->window; walk.offset += EPISC_OFFSETS_AT_ONCE)
        total += sum_offsets(&walk);
    return total;
}
