/* A compiled set: the machines, and the tables that the runtime reads and the back ends print. */
#ifndef LOWER_PROGRAM_H
#define LOWER_PROGRAM_H

#include "machine/machine.h"
#include "model/distribution.h"
#include "syntax/catalog.h"

typedef struct {
    uint64_t max_states; /* 0 for the default */
    uint32_t threads;
    bool exact;
} compile_options;

typedef struct {
    const catalog *source;
    machines *all;
    uint32_t *state_of; /* by episode: its state of M */
    uint64_t *kind_of;  /* by episode: its equivalence_key */
    episc_set set;      /* how to read the input is left to the caller */
    uint32_t distribution_count;
    /* With `exact`: for each distribution, the fractions that model/distribution.h lists. */
    const char **fractions;
} program;

static inline size_t fractions_per_episode(const program *built) {
    return EXACT_DISTRIBUTION + (size_t)built->set.window;
}

static inline const char *const *fractions_of(const program *built, uint32_t index) {
    return built->fractions +
           built->set.model->expectations[index].distribution * fractions_per_episode(built);
}

/* Builds the machines and no tables. Fails, naming the episode, when a machine grows too large. */
program *build_machines(pool *memory, const catalog *source, const compile_options *options);

program *compile_catalog(pool *memory, const catalog *source, const compile_options *options);

#endif
