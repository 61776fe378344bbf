/* note [The simple machine]
 * sm(M), in which no state has two edges in with one label. A state is a set of states of M, and
 * a sequence covers it when it covers any member. */
#include "core/machine/machine.h"

#include <assert.h>

/* What is known of a state of M in this round, as its stamp minus the round's. */
enum { IS_MEMBER, ABOVE_MEMBER, CLEAR, STAMPS_PER_ROUND };

/* Whether a member is a proper ancestor of the state. None lies below `lowest`. */
static bool has_member_below(machines *all, uint32_t state, uint32_t lowest) {
    const edge_span edges = edges_into(&all->m, state);
    spend(all, &all->sm, edges.count / 4);
    for (size_t i = 0; i < edges.count; i++) {
        const uint32_t parent = edges.items[i].source;
        uint32_t *stamp = &all->stamps.items[parent];
        if (parent < lowest)
            continue;
        if (*stamp < all->stamp)
            *stamp = all->stamp + (has_member_below(all, parent, lowest) ? ABOVE_MEMBER : CLEAR);
        if (*stamp != all->stamp + CLEAR)
            return true;
    }
    return false;
}

/* Sorts the members, and keeps once each that has no other among its ancestors. */
static void keep_minimal(machines *all) {
    id_vector *members = &all->members;
    assert(members->count > 0);
    if (members->count == 1)
        return;
    while (all->stamps.count < count_states(&all->m))
        PUSH(all->memory, all->stamps, 0);
    all->stamp += STAMPS_PER_ROUND;
    sort_ids(members->items, members->count);
    for (size_t i = 0; i < members->count; i++)
        all->stamps.items[members->items[i]] = all->stamp + IS_MEMBER;
    size_t kept = 1;
    for (size_t i = 1; i < members->count; i++)
        if (members->items[i] != members->items[kept - 1] &&
            !has_member_below(all, members->items[i], members->items[0]))
            members->items[kept++] = members->items[i];
    members->count = kept;
}

/* par(V; a) in the paper: what must be covered before a last event a. */
static uint32_t set_before(machines *all, id_span set, uint32_t symbol) {
    all->members.count = 0;
    for (size_t i = 0; i < set.count; i++) {
        const edge_span edges = edges_into(&all->m, set.items[i]);
        const size_t before = all->members.count;
        for (size_t j = 0; j < edges.count; j++)
            if (edges.items[j].symbol == symbol)
                PUSH(all->memory, all->members, edges.items[j].source);
        if (all->members.count == before)
            PUSH(all->memory, all->members, set.items[i]);
    }
    spend(all, &all->sm, all->members.count);
    keep_minimal(all);
    return episc_intern(&all->sm.states, all->members.items, all->members.count * sizeof(uint32_t));
}

static void add_edges(machines *all, uint32_t state) {
    const id_span set = interner_ids(&all->sm.states, state);
    for (uint32_t symbol = 0; (symbol = next_symbol_into(&all->m, set, symbol)) != NOT_FOUND;) {
        const edge added = {symbol, set_before(all, set, symbol)};
        PUSH(all->memory, all->sm.edges, added);
    }
    close_state(all, &all->sm, state);
}

void extend_sm(machines *all) {
    for (uint32_t state = (uint32_t)all->sm_of.count; state < count_states(&all->m); state++)
        PUSH(all->memory, all->sm_of, episc_intern(&all->sm.states, &state, sizeof state));
    while (spend(all, &all->sm, 0) && all->sm.rest.count < count_states(&all->sm))
        add_edges(all, (uint32_t)all->sm.rest.count);
}
