/* The lane kernel's tables: which states it needs, what each reads, and in which rows. */
#include "core/lower/lanes.h"

#include <assert.h>

enum { FIRST_FREE_ROW = EPISC_UNREAD_ROW + 1 };

/* A state can leave two rows, so rows and their readers are listed by 2 * state + is_peak. */
typedef struct {
    const machine_layout *layout;
    uint32_t (*parts)[2]; /* by state: those of a join, or zeros */
    uint32_t *readers;
    uint32_t *row;
    id_vector free_rows;
    id_vector edge_letter;
    id_vector edge_row;
} lane_plan;

/* 0 if M numbers the part's nodes in another way; see core/episode/canonical.c. */
static uint32_t number_of_part(const machine_layout *layout, const episode *order, node_set nodes) {
    episode part;
    packed_episode key;
    keep_nodes(order, nodes, &part);
    make_canonical(&part);
    pack_episode(&part, &key);
    const uint32_t state = episc_interner_find(&layout->m->states, key.words, key.size);
    return state == NOT_FOUND ? 0 : layout->number[state];
}

/* Even halves are small, and small states are few, so their rows stay in the cache. */
static bool find_join(const machine_layout *layout, uint32_t state, uint32_t *parts) {
    episode order;
    unpack_episode(interner_key(&layout->m->states, layout->order.items[state]), &order);
    node_set half = 0;
    for (node_set rest = all_nodes(&order); rest;) {
        const node_set part = independent_part(&order, first_node(rest));
        half |= 2 * count_nodes(half | part) <= order.count ? part : 0;
        rest &= ~part;
    }
    parts[0] = half ? number_of_part(layout, &order, half) : 0;
    parts[1] = parts[0] ? number_of_part(layout, &order, all_nodes(&order) & ~half) : 0;
    return parts[1] != 0;
}

/* An event that leads nowhere into the source leaves its life as it was. Then the peak serves, and
 * most states leave only one row. */
static uint32_t row_for_edge(const machine_layout *layout, edge in) {
    const bool is_peak = in.source != 0 && step_back(layout->m, in.source, in.symbol) == in.source;
    return 2 * layout->number[in.source] + is_peak;
}

static bool is_needed(const lane_plan *plan, const episc_machine *tables, size_t state) {
    return episc_at(tables->state_episode, state) || plan->readers[2 * state] ||
           plan->readers[2 * state + 1];
}

static void count_readers(lane_plan *plan, const episc_machine *tables) {
    const machine_layout *layout = plan->layout;
    for (uint32_t state = tables->states - 1; state > 0; state--) {
        if (!is_needed(plan, tables, state))
            continue;
        if (find_join(layout, state, plan->parts[state])) {
            plan->readers[2 * plan->parts[state][0] + 1]++;
            plan->readers[2 * plan->parts[state][1] + 1]++;
            continue;
        }
        const edge_span edges = edges_into(layout->m, layout->order.items[state]);
        for (size_t i = 0; i < edges.count; i++)
            plan->readers[row_for_edge(layout, edges.items[i])]++;
    }
}

/* A row is free again once its last reader has had its turn. */
static void add_edge(lane_plan *plan, uint32_t letter, uint32_t read) {
    pool *scratch = plan->layout->scratch;
    assert(plan->readers[read] > 0 && plan->row[read] != EPISC_UNREAD_ROW);
    PUSH(scratch, plan->edge_letter, letter);
    PUSH(scratch, plan->edge_row, plan->row[read]);
    if (--plan->readers[read] == 0 && read != 0)
        PUSH(scratch, plan->free_rows, plan->row[read]);
}

static void add_edges(lane_plan *plan, uint32_t state) {
    const machine_layout *layout = plan->layout;
    if (plan->parts[state][1]) {
        add_edge(plan, 0, 2 * plan->parts[state][0] + 1);
        add_edge(plan, 0, 2 * plan->parts[state][1] + 1);
        return;
    }
    const edge_span edges = edges_into(layout->m, layout->order.items[state]);
    for (size_t i = 0; i < edges.count; i++)
        add_edge(plan, layout->letter[edges.items[i].symbol], row_for_edge(layout, edges.items[i]));
}

static uint32_t take_row(lane_plan *plan, episc_machine *tables, uint32_t written) {
    id_vector *spare = &plan->free_rows;
    return plan->row[written] = !plan->readers[written] ? EPISC_UNREAD_ROW
                                : spare->count          ? spare->items[--spare->count]
                                                        : tables->rows++;
}

void lower_lanes(const machine_layout *layout, episc_machine *tables) {
    pool *scratch = layout->scratch;
    const size_t states = tables->states;
    lane_plan plan = {.layout = layout,
                      .parts = episc_allocate(scratch, states, sizeof *plan.parts),
                      .readers = POOL_ARRAY(scratch, uint32_t, 2 * states),
                      .row = POOL_ARRAY(scratch, uint32_t, 2 * states)};
    uint32_t *state_row = POOL_ARRAY(scratch, uint32_t, states);
    uint32_t *peak_row = POOL_ARRAY(scratch, uint32_t, states);
    uint32_t *first_edge = POOL_ARRAY(scratch, uint32_t, states + 1);
    count_readers(&plan, tables);
    tables->rows = FIRST_FREE_ROW;
    for (uint32_t state = 1; state < states; state++) {
        state_row[state] = take_row(&plan, tables, 2 * state);
        peak_row[state] = take_row(&plan, tables, 2 * state + 1);
        if (is_needed(&plan, tables, state))
            add_edges(&plan, state);
        first_edge[state + 1] = (uint32_t)plan.edge_row.count;
    }
    tables->state_row = narrow_array(layout->memory, state_row, states, 0);
    tables->peak_row = narrow_array(layout->memory, peak_row, states, 0);
    tables->first_edge = narrow_array(layout->memory, first_edge, states + 1, 0);
    tables->edge_letter =
        narrow_array(layout->memory, plan.edge_letter.items, plan.edge_letter.count, 0);
    tables->edge_row = narrow_array(layout->memory, plan.edge_row.items, plan.edge_row.count, 0);
}
