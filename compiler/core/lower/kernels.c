#include "core/lower/kernels.h"

#include "core/lower/lanes.h"

#include <assert.h>

static void number_ancestors_first(machine_layout *layout, uint32_t state) {
    if (layout->number[state] || state == 0)
        return;
    const edge_span edges = edges_into(layout->m, state);
    for (size_t i = 0; i < edges.count; i++)
        number_ancestors_first(layout, edges.items[i].source);
    layout->number[state] = (uint32_t)layout->order.count;
    PUSH(layout->scratch, layout->order, state);
}

/* A state hangs in the tree by its last edge. */
typedef struct {
    edge in;
    uint32_t state;
} branch;

static int compare_branches(const void *left, const void *right) {
    const branch *a = left;
    const branch *b = right;
    if (a->in.source != b->in.source)
        return COMPARE(a->in.source, b->in.source);
    return a->in.symbol != b->in.symbol ? COMPARE(a->in.symbol, b->in.symbol)
                                        : COMPARE(a->state, b->state);
}

static void number_subtree(machine_layout *layout, const branch *branches,
                           const uint32_t *first_branch, uint32_t state) {
    number_ancestors_first(layout, state);
    for (uint32_t i = first_branch[state]; i < first_branch[state + 1]; i++)
        number_subtree(layout, branches, first_branch, branches[i].state);
}

/* Children follow soon after a parent, so this order keeps the lane kernel's rows in cache. */
static void number_states(machine_layout *layout) {
    const uint32_t count = count_states(layout->m);
    pool *scratch = episc_pool_new(layout->scratch);
    branch *branches = POOL_ARRAY(scratch, branch, count);
    uint32_t *first_branch = POOL_ARRAY(scratch, uint32_t, count + 1);
    for (uint32_t state = 1; state < count; state++) {
        const edge_span edges = edges_into(layout->m, state);
        branches[state - 1] = (branch){edges.items[edges.count - 1], state};
        first_branch[branches[state - 1].in.source + 1]++;
    }
    for (uint32_t state = 0; state < count; state++)
        first_branch[state + 1] += first_branch[state];
    episc_sort(branches, count - 1, sizeof *branches, compare_branches);
    layout->number = POOL_ARRAY(layout->m->states.memory, uint32_t, count);
    PUSH(layout->scratch, layout->order, 0);
    number_subtree(layout, branches, first_branch, 0);
    assert(layout->order.count == count);
    episc_pool_free(scratch);
}

/* Whether a state is one node whose symbol is in no larger episode. */
static bool is_lone_symbol(const machine_layout *layout, uint32_t number) {
    return layout->letter[edges_into(layout->m, layout->order.items[number]).items->symbol] == 0;
}

static void assign_letters(machine_layout *layout, uint32_t symbols, episc_machine *tables) {
    layout->letter = POOL_ARRAY(layout->scratch, uint32_t, symbols);
    for (uint32_t state = 1; state < tables->states; state++) {
        episode order;
        unpack_episode(interner_key(&layout->m->states, state), &order);
        for (uint32_t node = 0; order.count > 1 && node < order.count; node++)
            layout->letter[order.label[node]] = 1;
    }
    for (uint32_t id = 1; id < symbols; id++)
        layout->letter[id] = layout->letter[id] ? ++tables->letters : 0;
    tables->symbol_letter =
        narrow_array(layout->memory, layout->letter, symbols, tables->letters + 1);
}

typedef struct {
    uint32_t letter;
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
                 (move){layout->letter[symbol], layout->number[edges.items[i].source], meeting});
        if (meeting != target)
            PUSH(layout->scratch, *moves, (move){layout->letter[symbol], meeting, target});
    }
    return taken;
}

static void lower_moves(const machine_layout *layout, episc_machine *tables) {
    const uint32_t letters = tables->letters;
    move_vector moves = {0};
    tables->slots = tables->states;
    for (uint32_t target = tables->states - 1; target > 0; target--)
        if (!is_lone_symbol(layout, target))
            tables->slots += list_moves(layout, target, tables->slots, &moves);
    uint32_t *first = POOL_ARRAY(layout->scratch, uint32_t, letters + 3);
    uint32_t *source = POOL_ARRAY(layout->scratch, uint32_t, moves.count);
    uint32_t *target = POOL_ARRAY(layout->scratch, uint32_t, moves.count);
    for (size_t i = 0; i < moves.count; i++)
        first[moves.items[i].letter + 2]++;
    for (uint32_t letter = 0; letter <= letters; letter++)
        first[letter + 2] += first[letter + 1];
    for (size_t i = 0; i < moves.count; i++) {
        const uint32_t at = first[moves.items[i].letter + 1]++;
        source[at] = moves.items[i].source;
        target[at] = moves.items[i].target;
    }
    assert(first[letters + 1] == moves.count);
    tables->first_move = narrow_array(layout->memory, first, letters + 2, 0);
    tables->move_source = narrow_array(layout->memory, source, moves.count, tables->slots - 1);
    tables->move_target = narrow_array(layout->memory, target, moves.count, tables->slots - 1);
}

static void link_episodes(const machine_layout *layout, const program *built,
                          episc_episode *episodes, episc_machine *tables) {
    const uint32_t symbols = interner_count(&built->source->symbols);
    uint32_t *by_state = POOL_ARRAY(layout->scratch, uint32_t, tables->states);
    uint32_t *by_symbol = POOL_ARRAY(layout->scratch, uint32_t, symbols);
    for (uint32_t i = (uint32_t)built->source->episodes.count; i-- > 0;) {
        episodes[i].state = layout->number[built->state_of[i]];
        uint32_t *first = episodes[i].nodes > 1
                              ? &by_state[episodes[i].state]
                              : &by_symbol[edges_into(layout->m, built->state_of[i]).items->symbol];
        episodes[i].next_of_state = *first;
        *first = i + 1;
    }
    tables->state_episode = narrow_array(layout->memory, by_state, tables->states, 0);
    tables->symbol_episode = narrow_array(layout->memory, by_symbol, symbols, 0);
}

episc_machine lower_machine(pool *memory, program *built, episc_episode *episodes) {
    machine_layout layout = {
        .memory = memory, .scratch = episc_pool_new(memory), .m = &built->all->m};
    episc_machine tables = {.states = count_states(layout.m)};
    number_states(&layout);
    built->number_of = layout.number;
    assign_letters(&layout, interner_count(&built->source->symbols), &tables);
    link_episodes(&layout, built, episodes, &tables);
    lower_moves(&layout, &tables);
    lower_lanes(&layout, &tables);
    episc_pool_free(layout.scratch);
    return tables;
}
