#include "core/machine/window.h"

#include <assert.h>

void find_shape(const episode *order, label_list *labels, episode *shape) {
    node_set after[EPISC_MAX_NODES];
    uint64_t role[EPISC_MAX_NODES];
    uint32_t first[EPISC_MAX_NODES];
    uint32_t count = 0;
    find_successors(order, after);
    for (uint32_t node = 0; node < order->count; node++) {
        if (node == 0 || order->label[node] != order->label[node - 1]) {
            role[count] = 0;
            first[count++] = node;
        }
        role[count - 1] +=
            episc_mix(count_nodes(order->before[node]) << 8 | count_nodes(after[node]), 1);
    }
    *shape = *order;
    labels->count = count;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t end = i + 1 < count ? first[i + 1] : order->count;
        uint32_t rank = 0;
        for (uint32_t j = 0; j < count; j++)
            rank += role[j] < role[i] || (role[j] == role[i] && j < i);
        labels->symbol[rank] = order->label[first[i]];
        labels->nodes[rank] = end - first[i];
        for (uint32_t node = first[i]; node < end; node++)
            shape->label[node] = rank;
    }
    make_canonical(shape);
}

/* A depth-first walk. A state gets its number once all that follow it have theirs, so the numbers
 * fall along every path; they are reversed at the end. */
typedef struct {
    const machines *all;
    const label_list *labels;
    pool *scratch;
    interner visited;
    id_vector number; /* by visit */
    id_vector rows;
} window_walk;

/* In a row under construction: the state itself. */
#define STAYS UINT32_MAX

static uint32_t visit(window_walk *walk, uint32_t state);

static uint32_t enter(window_walk *walk, uint32_t state) {
    const co_key pair = co_key_of(walk->all, state);
    if (pair.kind != CO_PAIR || pair.first == pair.second || pair.first == 0)
        return EPISC_REJECT;
    return pair.second == 0 ? EPISC_ACCEPT : visit(walk, state);
}

/* A state from which nothing is accepted becomes EPISC_REJECT. */
static uint32_t visit(window_walk *walk, uint32_t state) {
    const uint32_t seen = episc_intern(&walk->visited, &state, sizeof state);
    if (seen < walk->number.count)
        return walk->number.items[seen];
    PUSH(walk->scratch, walk->number, EPISC_REJECT);
    const uint32_t columns = walk->labels->count + 1;
    uint32_t row[EPISC_MAX_NODES + 1];
    bool accepts = false;
    for (uint32_t column = 0; column < columns; column++) {
        const uint32_t symbol = column + 1 < columns ? walk->labels->symbol[column] : EPISC_OTHER;
        const uint32_t next = step_back(&walk->all->co, state, symbol);
        row[column] = next == state ? STAYS : enter(walk, next);
        accepts |= row[column] != STAYS && row[column] != EPISC_REJECT;
    }
    if (!accepts)
        return EPISC_REJECT;
    const uint32_t number = EPISC_START + (uint32_t)(walk->rows.count / columns);
    for (uint32_t column = 0; column < columns; column++)
        PUSH(walk->scratch, walk->rows, row[column] == STAYS ? number : row[column]);
    return walk->number.items[seen] = number;
}

uint32_t append_window_machine(const machines *all, uint32_t state, const label_list *labels,
                               pool *memory, id_vector *steps) {
    pool *scratch = episc_pool_new(memory);
    window_walk walk = {all, labels, scratch, {.memory = scratch}, {0}, {0}};
    const uint32_t last = visit(&walk, all->co_of.items[state]);
    const size_t columns = labels->count + 1;
    assert(last >= EPISC_START && walk.rows.count == (last + 1 - EPISC_START) * columns);
    for (size_t row = walk.rows.count / columns; row-- > 0;) {
        for (size_t column = 0; column < columns; column++) {
            const uint32_t next = walk.rows.items[row * columns + column];
            PUSH(memory, *steps, next < EPISC_START ? next : last + EPISC_START - next);
        }
    }
    episc_pool_free(scratch);
    return last + 1;
}
