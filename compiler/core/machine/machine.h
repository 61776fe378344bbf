/* The three machines of the paper. Each is stored by the edges *into* its states, and state 0 is
 * its start. They grow together, an episode at a time, so a refusal can name its cause. */
#ifndef EPISC_MACHINE_MACHINE_H
#define EPISC_MACHINE_MACHINE_H

#include "core/episode/episode.h"

enum { DEFAULT_MAX_STATES = 250000, SIZE_PER_STATE = 32 };

typedef struct {
    uint32_t symbol;
    uint32_t source;
} edge;

typedef struct {
    interner states;
    id_vector first_edge; /* by state, for the states whose edges are known */
    VECTOR(edge) edges;   /* a state's are in the order of their symbols */
    id_vector rest;       /* by state: the source for all other symbols, often the state itself */
} machine;

/* The key of a state of co(M). */
typedef enum { CO_START, CO_PAIR, CO_BOTH } co_kind;

typedef struct {
    co_kind kind;
    uint32_t first; /* a pair's states of sm(M); for CO_BOTH, the state of M */
    uint32_t second;
} co_key;

typedef struct {
    pool *memory;
    machine m;  /* keys are packed episodes; parents come first */
    machine sm; /* keys are sorted sets of states of M */
    machine co;
    id_vector sm_of; /* by state of M: the set of it alone */
    id_vector co_of; /* by state of M: its CO_BOTH state */

    interner languages; /* see core/machine/language.c */
    interner language_sets;
    id_vector language_of;

    /* What the episode at hand may still add: states to each machine, and size and work in all. */
    uint64_t most_states[3];
    int64_t size_left;
    const char *overflow; /* what grew past that, or NULL */

    id_vector stamps; /* scratch for core/machine/simple.c */
    uint32_t stamp;
    id_vector members;
} machines;

typedef struct {
    const edge *items;
    size_t count;
} edge_span;

static inline uint32_t count_states(const machine *automaton) {
    return interner_count(&automaton->states);
}

static inline edge_span edges_into(const machine *automaton, uint32_t state) {
    const uint32_t first = automaton->first_edge.items[state];
    return (edge_span){automaton->edges.items + first,
                       automaton->first_edge.items[state + 1] - first};
}

static inline co_key co_key_of(const machines *all, uint32_t state) {
    return *(const co_key *)(const void *)interner_key(&all->co.states, state).bytes;
}

machines *new_machines(pool *memory);

/* Sets what the next episode may add. No machine may pass `total` states. */
void allow_states(machines *all, uint64_t added, uint64_t total);

/* Takes from the allowance. Returns false, and sets `overflow`, once it is spent. */
bool spend(machines *all, const machine *automaton, size_t size);

/* Ends the list of the next state's edges. */
void close_state(machines *all, machine *automaton, uint32_t rest);

/* The source of a state's first edge for a symbol, or else its `rest`. */
uint32_t step_back(const machine *automaton, uint32_t state, uint32_t symbol);

/* The least symbol above `after` on an edge into any of the states, or NOT_FOUND. */
uint32_t next_symbol_into(const machine *automaton, id_span states, uint32_t after);

/* After any of the following, check `overflow`: the results mean nothing once it is set. */

/* Adds a canonical episode to M, with all that removing sinks reaches, and returns its state. */
uint32_t add_to_m(machines *all, const episode *order);

/* Brings sm(M) up to date with M. */
void extend_sm(machines *all);

/* add_to_m, after which sm(M) and co(M) are up to date too. */
uint32_t add_to_all(machines *all, const episode *order);

/* A number that two states of M share just when they allow the same orders of labels. */
uint32_t equivalence_key(machines *all, uint32_t state, const episode *order);

#endif
