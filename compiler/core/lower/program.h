/* A compiled set: the machines, and the tables that the runtime reads and the back ends print. */
#ifndef EPISC_LOWER_PROGRAM_H
#define EPISC_LOWER_PROGRAM_H

#include "core/machine/machine.h"
#include "core/model/distribution.h"
#include "core/syntax/catalog.h"

typedef struct {
    uint64_t max_states; /* 0 for the default */
    uint32_t threads;
    bool exact;
    const episc_line_set *lines;
    bool is_for_scanner; /* keep what source and drawings need: the machines, and any model */
} compile_options;

static inline uint64_t most_states(const compile_options *options) {
    return options->max_states ? options->max_states : DEFAULT_MAX_STATES;
}

typedef struct {
    const catalog *source;
    /* These four last only for a scanner, and a timed set with no model has none. */
    machines *all;
    uint32_t *state_of;          /* by episode: its state of M */
    uint32_t *number_of;         /* by state of M: its number in the tables */
    uint32_t *kind_of;           /* by episode: its equivalence_key */
    episc_set set;               /* how to read the input is left to the caller */
    const episc_line_set *lines; /* NULL unless it reads raw lines */
    episc_timed_set *timed;      /* these two are NULL unless the set is timed */
    const uint64_t *limits;

    /* With `exact`: for each distribution, its fractions. */
    const char **fractions;
} program;

static inline size_t fractions_per_episode(const program *built) {
    return EPISC_EXACT_DISTRIBUTION + (size_t)built->set.window;
}

typedef enum { ONLY_M, ALL_MACHINES } wanted_machines;

/* Builds the machines and no tables. Fails, naming the episode, when a machine grows too large. */
program *build_machines(pool *memory, const catalog *source, const compile_options *options,
                        wanted_machines wanted);

/* Fails at an episode that makes `part` too large. */
_Noreturn void fail_too_large(pool *memory, const catalog *source, size_t index, const char *part,
                              const char *advice, const compile_options *options);

#endif
