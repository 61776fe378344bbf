/* Lays M out for the two scan kernels. */
#include "lower/tables.h"

enum { UNREAD_ROW = 1, FIRST_FREE_ROW };

typedef struct {
    pool *memory;
    pool *scratch;
    const machine *m;
    uint32_t *number; /* by state of M: its number in the tables */
    id_vector order;  /* the reverse */
} machine_layout;

static void number_ancestors_first(machine_layout *layout, uint32_t state) {
    if (layout->number[state] || state == 0)
        return;
    const edge_span edges = edges_into(layout->m, state);
    for (size_t i = 0; i < edges.count; i++)
        number_ancestors_first(layout, edges.items[i].source);
    layout->number[state] = (uint32_t)layout->order.count;
    PUSH(layout->scratch, layout->order, state);
}

typedef struct {
    id_span key;
    uint32_t state;
} keyed_state;

/* By labels, in dictionary order. A packed episode has three words for each node. */
static int compare_by_labels(const void *left, const void *right) {
    const keyed_state *a = left;
    const keyed_state *b = right;
    for (size_t i = 0; i < a->key.count && i < b->key.count; i += 3)
        if (a->key.items[i] != b->key.items[i])
            return COMPARE(a->key.items[i], b->key.items[i]);
    return a->key.count != b->key.count ? COMPARE(a->key.count, b->key.count)
                                        : COMPARE(a->state, b->state);
}

/* States with the same labels share parents, so this order keeps the lane kernel's rows in cache.
 */
static void number_states(machine_layout *layout) {
    const uint32_t count = count_states(layout->m);
    keyed_state *sorted = POOL_ARRAY(layout->scratch, keyed_state, count);
    for (uint32_t state = 0; state < count; state++)
        sorted[state] = (keyed_state){interner_ids(&layout->m->states, state), state};
    sort_items(sorted, count, sizeof *sorted, compare_by_labels);
    layout->number = POOL_ARRAY(layout->scratch, uint32_t, count);
    PUSH(layout->scratch, layout->order, 0);
    for (uint32_t i = 0; i < count; i++)
        number_ancestors_first(layout, sorted[i].state);
}

typedef struct {
    uint32_t symbol;
    uint32_t source;
    uint32_t target;
} move;

typedef VECTOR(move) move_vector;

/* Returns the number of spare slots that the state takes. */
static uint32_t list_moves(const machine_layout *layout, uint32_t target, uint32_t spare,
                           move_vector *moves) {
    const edge_span edges = edges_into(layout->m, layout->order.items[target]);
    uint32_t taken = 0;
    for (size_t first = 0, end = 0; first < edges.count; first = end) {
        const uint32_t symbol = edges.items[first].symbol;
        while (end < edges.count && edges.items[end].symbol == symbol)
            end++;
        const uint32_t meeting = end - first > 1 ? spare + taken++ : target;
        for (size_t i = first; i < end; i++)
            PUSH(layout->scratch, *moves,
                 (move){symbol, layout->number[edges.items[i].source], meeting});
        if (meeting != target)
            PUSH(layout->scratch, *moves, (move){symbol, meeting, target});
    }
    return taken;
}

static void lower_moves(const machine_layout *layout, uint32_t symbols, episc_machine *tables) {
    move_vector moves = {0};
    tables->slots = tables->states;
    for (uint32_t target = tables->states - 1; target > 0; target--)
        tables->slots += list_moves(layout, target, tables->slots, &moves);
    uint32_t *first = POOL_ARRAY(layout->scratch, uint32_t, symbols + 3);
    uint32_t *source = POOL_ARRAY(layout->scratch, uint32_t, moves.count);
    uint32_t *target = POOL_ARRAY(layout->scratch, uint32_t, moves.count);
    for (size_t i = 0; i < moves.count; i++)
        first[moves.items[i].symbol + 2]++;
    for (uint32_t symbol = 0; symbol <= symbols; symbol++)
        first[symbol + 2] += first[symbol + 1];
    for (size_t i = 0; i < moves.count; i++) {
        const uint32_t at = first[moves.items[i].symbol + 1]++;
        source[at] = moves.items[i].source;
        target[at] = moves.items[i].target;
    }
    tables->first_move = narrow_array(layout->memory, first, symbols + 2, 0);
    tables->move_source = narrow_array(layout->memory, source, moves.count, tables->slots - 1);
    tables->move_target = narrow_array(layout->memory, target, moves.count, tables->slots - 1);
}

/* A row is free again once the last child of its state has read it. */
static void lower_edges(const machine_layout *layout, episc_machine *tables) {
    pool *scratch = layout->scratch;
    const size_t count = layout->m->edges.count;
    uint32_t *readers = POOL_ARRAY(scratch, uint32_t, tables->states);
    uint32_t *row = POOL_ARRAY(scratch, uint32_t, tables->states);
    uint32_t *first = POOL_ARRAY(scratch, uint32_t, tables->states + 1);
    uint32_t *edge_symbol = POOL_ARRAY(scratch, uint32_t, count);
    uint32_t *edge_row = POOL_ARRAY(scratch, uint32_t, count);
    id_vector free_rows = {0};
    for (size_t i = 0; i < count; i++)
        readers[layout->number[layout->m->edges.items[i].source]]++;
    tables->rows = FIRST_FREE_ROW;
    for (uint32_t state = 1, at = 0; state < tables->states; first[++state] = at) {
        row[state] = !readers[state]   ? UNREAD_ROW
                     : free_rows.count ? free_rows.items[--free_rows.count]
                                       : tables->rows++;
        const edge_span edges = edges_into(layout->m, layout->order.items[state]);
        for (size_t i = 0; i < edges.count; i++, at++) {
            const uint32_t parent = layout->number[edges.items[i].source];
            edge_symbol[at] = edges.items[i].symbol;
            edge_row[at] = row[parent];
            if (--readers[parent] == 0 && parent != 0)
                PUSH(scratch, free_rows, row[parent]);
        }
    }
    tables->state_row = narrow_array(layout->memory, row, tables->states, 0);
    tables->first_edge = narrow_array(layout->memory, first, tables->states + 1, 0);
    tables->edge_symbol = narrow_array(layout->memory, edge_symbol, count, 0);
    tables->edge_row = narrow_array(layout->memory, edge_row, count, 0);
}

episc_machine lower_machine(pool *memory, const program *built, episc_episode *episodes) {
    machine_layout layout = {.memory = memory, .scratch = pool_new(), .m = &built->all->m};
    episc_machine tables = {.states = count_states(layout.m)};
    number_states(&layout);
    uint32_t *state_episode = POOL_ARRAY(layout.scratch, uint32_t, tables.states);
    for (uint32_t i = (uint32_t)built->source->episodes.count; i-- > 0;) {
        episodes[i].state = layout.number[built->state_of[i]];
        episodes[i].next_of_state = state_episode[episodes[i].state];
        state_episode[episodes[i].state] = i + 1;
    }
    tables.state_episode = narrow_array(memory, state_episode, tables.states, 0);
    lower_moves(&layout, interner_count(&built->source->symbols) - 1, &tables);
    lower_edges(&layout, &tables);
    pool_free(layout.scratch);
    return tables;
}
