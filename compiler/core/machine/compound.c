/* note [The compound machine]
 * co(M), which tells when a sequence covers an episode both without its last event and without
 * its first. A pair (V, W) is covered when the sequence covers V, and all but its first event
 * cover W. */
#include "core/machine/machine.h"

static uint32_t co_state(machines *all, co_kind kind, uint32_t first, uint32_t second) {
    return episc_intern(&all->co.states, &(co_key){kind, first, second}, sizeof(co_key));
}

static void add_edge(machines *all, uint32_t symbol, uint32_t source) {
    PUSH(all->memory, all->co.edges, (edge){symbol, source});
    spend(all, &all->co, 1);
}

static void add_pair_edges(machines *all, uint32_t state, co_key pair) {
    const id_span halves = {(uint32_t[]){pair.first, pair.second}, 2};
    for (uint32_t symbol = 0; (symbol = next_symbol_into(&all->sm, halves, symbol)) != NOT_FOUND;) {
        const uint32_t first = step_back(&all->sm, pair.first, symbol);
        const uint32_t second = step_back(&all->sm, pair.second, symbol);
        /* When W asks for nothing, the event that completes V may be the very first. */
        const bool from_start = first == 0 && pair.second == 0;
        add_edge(all, symbol, from_start ? 0 : co_state(all, CO_PAIR, first, second));
    }
    close_state(all, &all->co, pair.first == 0 && pair.second == 0 ? 0 : state);
}

static void add_both_edges(machines *all, uint32_t episode_state) {
    const uint32_t whole = all->sm_of.items[episode_state];
    const edge_span edges = edges_into(&all->sm, whole);
    for (size_t i = 0; i < edges.count; i++)
        add_edge(all, edges.items[i].symbol, co_state(all, CO_PAIR, whole, edges.items[i].source));
    close_state(all, &all->co, co_state(all, CO_PAIR, whole, whole));
}

static void extend_co(machines *all) {
    for (uint32_t state = (uint32_t)all->co_of.count; state < count_states(&all->m); state++)
        PUSH(all->memory, all->co_of, co_state(all, CO_BOTH, state, 0));
    while (spend(all, &all->co, 0) && all->co.rest.count < count_states(&all->co)) {
        const uint32_t state = (uint32_t)all->co.rest.count;
        const co_key key = co_key_of(all, state);
        if (key.kind == CO_PAIR)
            add_pair_edges(all, state, key);
        else
            add_both_edges(all, key.first);
    }
}

uint32_t add_to_all(machines *all, const episode *order) {
    const uint32_t state = add_to_m(all, order);
    extend_sm(all);
    extend_co(all);
    return state;
}
