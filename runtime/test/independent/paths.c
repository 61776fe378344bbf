#include "test/independent/paths.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

double episc_loop_weight(const episc_paths *paths, uint32_t node) {
    const episc_overlap *overlap = paths->overlap;
    const size_t columns = overlap->columns;
    const uint32_t later = overlap->pair.items[node] / overlap->states;
    const uint32_t earlier = overlap->pair.items[node] % overlap->states;
    double sum = 0;
    for (size_t column = 0; column < columns; column++)
        if (overlap->next[later * columns + column] == later &&
            overlap->next[earlier * columns + column] == earlier)
            sum += paths->weight[later * columns + column];
    return sum;
}

/* Adds what one step carries from a series to another. */
static void carry(double *to, const double *from, double weight, size_t window) {
    typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));
    for (size_t steps = 0; steps + 1 < window; steps += 2)
        *(pair *)(to + steps + 1) += weight * *(const pair *)(from + steps);
    if (window % 2)
        to[window] += weight * from[window - 1];
}

static void carry_loop(const episc_paths *paths, double *series, size_t state) {
    const double weight = episc_loop_weight(paths, (uint32_t)state);
    double carried = series[0];
    for (size_t steps = 1; steps <= paths->window; steps++)
        series[steps] = carried = series[steps] + weight * carried;
}

static void walk_forward(episc_paths *paths) {
    const size_t columns = paths->overlap->columns;
    paths->forward[EPISC_START * paths->stride] = 1;
    for (size_t state = EPISC_START; state < paths->overlap->states; state++) {
        double *series = paths->forward + state * paths->stride;
        carry_loop(paths, series, state);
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
        carry_loop(paths, series, state);
    }
}

size_t episc_paths_size(const episc_overlap *overlap, size_t window) {
    const size_t states = overlap->states;
    return 5 * states * (window + 1) +
           (overlap->by_offset ? (EPISC_OFFSETS_AT_ONCE + 1) * (overlap->nodes + states)
                               : overlap->links * (window + 1));
}

bool episc_paths_init(episc_paths *paths, const episc_overlap *overlap, size_t window,
                      bool is_endless) {
    const size_t states = overlap->states;
    const size_t numbers = overlap->columns * (states + 1) + states;
    const size_t unused = is_endless && !overlap->by_offset ? overlap->links * (window + 1) : 0;
    *paths = (episc_paths){
        .overlap = overlap, .window = window, .stride = window + 1, .is_endless = is_endless};
    paths->probability =
        calloc(numbers + episc_paths_size(overlap, window) - unused, sizeof(double));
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
    return true;
}

void episc_paths_walk(episc_paths *paths, const episc_set *set, uint32_t episode) {
    memset(paths->weight, 0, (size_t)(paths->spare - paths->weight) * sizeof(double));
    bind_probabilities(paths, set, episode);
    weigh_steps(paths);
    walk_forward(paths);
    walk_backward(paths);
}

void episc_paths_free(episc_paths *paths) {
    free(paths->probability);
    free(paths->link_entry);
}
