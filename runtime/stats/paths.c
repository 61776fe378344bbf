#include "stats/paths.h"

#include <math.h>
#include <stdlib.h>

/* The product machine's numbers for one episode. */
typedef struct {
    double *edge_weight;
    double *loop_weight; /* by node */
    double *mass;        /* by node */
} product_weights;

static void bind_probabilities(episc_paths *paths, const episc_set *set, uint32_t episode) {
    const uint32_t first = episc_at(set->first_label, episode);
    const uint32_t labels = paths->overlap->columns - 1;
    for (uint32_t label = 0; label < labels; label++)
        paths->probability[label] =
            set->model->probability[episc_at(set->label_symbol, first + label)];
    paths->probability[labels] = set->model->expectations[episode].other_probability;
}

/* The scales themselves may underflow, so they are worked out as exponents. */
static void weigh_steps(episc_paths *paths) {
    const size_t columns = paths->overlap->columns;
    double *exponent = paths->scale;
    for (size_t state = paths->overlap->states; state-- > EPISC_START;) {
        const uint32_t *next = paths->overlap->next + state * columns;
        double best = -INFINITY;
        for (size_t column = 0; column + 1 < columns; column++)
            if (next[column] != EPISC_REJECT && next[column] != state)
                best = fmax(best, logb(paths->probability[column]) + exponent[next[column]]);
        exponent[state] = best;
        for (size_t column = 0; column < columns; column++)
            if (next[column] != EPISC_REJECT)
                paths->weight[state * columns + column] =
                    ldexp(paths->probability[column], (int)(exponent[next[column]] - best));
    }
    for (size_t state = 0; state < paths->overlap->states; state++)
        paths->scale[state] = ldexp(1, (int)exponent[state]);
}

static double loop_weight_of(const episc_paths *paths, size_t state) {
    const size_t columns = paths->overlap->columns;
    double sum = 0;
    for (size_t step = state * columns; step < (state + 1) * columns; step++)
        sum += paths->overlap->next[step] == state ? paths->weight[step] : 0;
    return sum;
}

/* Adds what one step carries from a series to another. The two may be one, for a loop. */
static void carry(double *to, const double *from, double weight, size_t window) {
    for (size_t steps = 0; steps < window; steps++)
        to[steps + 1] += weight * from[steps];
}

static void walk_forward(episc_paths *paths) {
    const size_t columns = paths->overlap->columns;
    paths->forward[EPISC_START * paths->stride] = 1;
    for (size_t state = EPISC_START; state < paths->overlap->states; state++) {
        double *series = paths->forward + state * paths->stride;
        carry(series, series, loop_weight_of(paths, state), paths->window);
        for (size_t step = state * columns; step < (state + 1) * columns; step++) {
            const size_t next = paths->overlap->next[step];
            if (next != EPISC_REJECT && next != state)
                carry(paths->forward + next * paths->stride, series, paths->weight[step],
                      paths->window);
        }
    }
}

static void walk_backward(episc_paths *paths) {
    const size_t columns = paths->overlap->columns;
    paths->backward[EPISC_ACCEPT * paths->stride] = 1;
    for (size_t state = paths->overlap->states; state-- > EPISC_START;) {
        double *series = paths->backward + state * paths->stride;
        for (size_t step = state * columns; step < (state + 1) * columns; step++) {
            const size_t next = paths->overlap->next[step];
            if (next != EPISC_REJECT && next != state)
                carry(series, paths->backward + next * paths->stride, paths->weight[step],
                      paths->window);
        }
        carry(series, series, loop_weight_of(paths, state), paths->window);
    }
}

/* One shared event, in place: low nodes go first, and edges lead only downward. */
static void step_product(const episc_overlap *overlap, const product_weights *weights,
                         const uint32_t *nodes, size_t count) {
    const uint32_t *first_edge = overlap->first_edge.items;
    const uint32_t *target = overlap->edge_target.items;
    double *mass = weights->mass;
    for (size_t i = 0; i < count; i++) {
        const uint32_t node = nodes[i];
        const double here = mass[node];
        mass[node] = here * weights->loop_weight[node];
        for (uint32_t edge = first_edge[node]; edge < first_edge[node + 1]; edge++)
            mass[target[edge]] += here * weights->edge_weight[edge];
    }
}

/* Fills the series of an entry's links, from `link` on, and returns how many it has. */
static size_t walk_from_entry(episc_paths *paths, const product_weights *weights, uint32_t entry,
                              size_t link) {
    const episc_overlap *overlap = paths->overlap;
    const size_t count =
        overlap->first_reached.items[entry + 1] - overlap->first_reached.items[entry];
    if (count == 0)
        return 0;
    const uint32_t *nodes = overlap->reached.items + overlap->first_reached.items[entry];
    size_t exits = 0;
    for (; nodes[exits] < overlap->states; exits++) {
        paths->link_entry[link + exits] = entry;
        paths->link_exit[link + exits] = nodes[exits];
    }
    for (size_t i = 0; i < count; i++)
        weights->mass[nodes[i]] = i + 1 == count;
    for (size_t shared = 1; shared < paths->window; shared++) {
        step_product(overlap, weights, nodes + exits, count - exits);
        for (size_t i = 0; i < exits; i++) {
            paths->transit[(link + i) * paths->stride + shared] = weights->mass[nodes[i]];
            weights->mass[nodes[i]] = 0;
        }
    }
    return exits;
}

static bool walk_product(episc_paths *paths) {
    const episc_overlap *overlap = paths->overlap;
    double *block = calloc(2 * (size_t)overlap->nodes + overlap->edge_step.count, sizeof *block);
    if (!block)
        return false;
    const product_weights weights = {block + 2 * (size_t)overlap->nodes, block + overlap->nodes,
                                     block};
    for (size_t edge = 0; edge < overlap->edge_step.count; edge++)
        weights.edge_weight[edge] = paths->weight[overlap->edge_step.items[edge]];
    for (size_t loop = 0; loop < overlap->loop_step.count; loop++)
        weights.loop_weight[overlap->loop_node.items[loop]] +=
            paths->weight[overlap->loop_step.items[loop]];
    size_t link = 0;
    for (uint32_t entry = EPISC_START; entry < overlap->states; entry++)
        link += walk_from_entry(paths, &weights, entry, link);
    free(block);
    return true;
}

size_t episc_paths_size(const episc_overlap *overlap, size_t window) {
    return (5 * (size_t)overlap->states + overlap->links) * (window + 1);
}

bool episc_paths_build(episc_paths *paths, const episc_overlap *overlap, const episc_set *set,
                       uint32_t episode, size_t window) {
    const size_t states = overlap->states;
    const size_t numbers = overlap->columns * (states + 1) + states;
    *paths = (episc_paths){.overlap = overlap, .window = window, .stride = window + 1};
    paths->probability = calloc(numbers + episc_paths_size(overlap, window), sizeof(double));
    paths->link_entry = calloc(2 * overlap->links + 1, sizeof(uint32_t));
    if (!paths->probability || !paths->link_entry)
        return false;
    paths->link_exit = paths->link_entry + overlap->links;
    paths->weight = paths->probability + overlap->columns;
    paths->scale = paths->weight + overlap->columns * states;
    paths->forward = paths->scale + states;
    paths->backward = paths->forward + states * paths->stride;
    paths->spare = paths->backward + states * paths->stride;
    paths->transit = paths->spare + 3 * states * paths->stride;
    bind_probabilities(paths, set, episode);
    weigh_steps(paths);
    walk_forward(paths);
    walk_backward(paths);
    return walk_product(paths);
}

void episc_paths_free(episc_paths *paths) {
    free(paths->probability);
    free(paths->link_entry);
}
