/* What the machines share, and M itself. */
#include "core/machine/machine.h"

#include <assert.h>

/* How much of make_canonical's measure of work counts as one unit of size. */
enum { WORK_PER_SIZE = 48 };

static void start_machine(machines *all, machine *automaton, const void *start, size_t size) {
    automaton->states.memory = all->memory;
    episc_intern(&automaton->states, start, size);
    RESERVE(all->memory, automaton->edges, 1);
    PUSH(all->memory, automaton->first_edge, 0);
    close_state(all, automaton, 0);
}

machines *new_machines(pool *memory) {
    machines *all = POOL_ARRAY(memory, machines, 1);
    all->memory = all->languages.memory = all->language_sets.memory = memory;
    start_machine(all, &all->m, "", 0);
    start_machine(all, &all->sm, &(uint32_t){0}, sizeof(uint32_t));
    start_machine(all, &all->co, &(co_key){CO_START, 0, 0}, sizeof(co_key));
    PUSH(memory, all->sm_of, 0);
    PUSH(memory, all->co_of, 0);
    return all;
}

void allow_states(machines *all, uint64_t added, uint64_t total) {
    const machine *automata[] = {&all->m, &all->sm, &all->co};
    for (size_t i = 0; i < EPISC_LENGTH(automata); i++)
        all->most_states[i] = episc_min(count_states(automata[i]) + added, total);
    all->size_left = (int64_t)(SIZE_PER_STATE * added);
}

bool spend(machines *all, const machine *automaton, size_t size) {
    static const char *const names[] = {"M", "sm(M)", "co(M)"};
    const size_t which = automaton == &all->m ? 0 : automaton == &all->sm ? 1 : 2;
    all->size_left -= (int64_t)size;
    if (!all->overflow &&
        (all->size_left < 0 || count_states(automaton) > all->most_states[which] ||
         automaton->edges.count > INT32_MAX))
        all->overflow = names[which];
    return !all->overflow;
}

void close_state(machines *all, machine *automaton, uint32_t rest) {
    assert(automaton->rest.count < count_states(automaton) && rest < count_states(automaton));
    PUSH(all->memory, automaton->first_edge, (uint32_t)automaton->edges.count);
    PUSH(all->memory, automaton->rest, rest);
}

uint32_t step_back(const machine *automaton, uint32_t state, uint32_t symbol) {
    const edge_span edges = edges_into(automaton, state);
    for (size_t i = 0; i < edges.count; i++)
        if (edges.items[i].symbol == symbol)
            return edges.items[i].source;
    return automaton->rest.items[state];
}

uint32_t next_symbol_into(const machine *automaton, id_span states, uint32_t after) {
    uint32_t least = NOT_FOUND;
    for (size_t i = 0; i < states.count; i++) {
        const edge_span edges = edges_into(automaton, states.items[i]);
        for (size_t j = 0; j < edges.count; j++)
            if (edges.items[j].symbol > after && edges.items[j].symbol < least)
                least = edges.items[j].symbol;
    }
    return least;
}

static bool has_twin_among(const episode *order, size_t sink, node_set sinks) {
    EACH_NODE (other, sinks & (only_node(sink) - 1))
        if (order->label[other] == order->label[sink] &&
            order->before[other] == order->before[sink])
            return true;
    return false;
}

/* Nodes are in the order of their labels, so the edges are too. */
static size_t add_parents(machines *all, const episode *order, edge *edges) {
    const node_set sinks = sink_nodes(order);
    size_t count = 0;
    EACH_NODE (sink, sinks) {
        if (has_twin_among(order, sink, sinks))
            continue;
        episode parent;
        remove_node(order, sink, &parent);
        if (!spend(all, &all->m, 1 + order->count / 8 + make_canonical(&parent) / WORK_PER_SIZE))
            break;
        const edge added = {order->label[sink], add_to_m(all, &parent)};
        bool is_new = true;
        for (size_t i = 0; i < count; i++)
            is_new &= edges[i].source != added.source;
        if (is_new)
            edges[count++] = added;
    }
    return count;
}

uint32_t add_to_m(machines *all, const episode *order) {
    packed_episode key;
    pack_episode(order, &key);
    uint32_t state = episc_interner_find(&all->m.states, key.words, key.size);
    if (state != NOT_FOUND)
        return state;
    edge edges[EPISC_MAX_NODES];
    const size_t count = add_parents(all, order, edges);
    if (all->overflow)
        return 0;
    state = episc_intern(&all->m.states, key.words, key.size);
    for (size_t i = 0; i < count; i++) {
        assert(edges[i].source < state && (i == 0 || edges[i - 1].symbol <= edges[i].symbol));
        PUSH(all->memory, all->m.edges, edges[i]);
    }
    close_state(all, &all->m, state);
    spend(all, &all->m, 0);
    return state;
}
