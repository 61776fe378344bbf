/* The null model: events are independent, and each symbol has an exact probability. */
#ifndef EPISC_MODEL_MODEL_H
#define EPISC_MODEL_MODEL_H

#include "base/interner.h"

#include <gmp.h>

typedef struct {
    interner symbols;
    VECTOR(__mpq_struct) probabilities; /* by the symbol's number */
    uint64_t training_events;           /* 0 when the probabilities were given */
} model;

model *new_model(pool *memory, uint64_t training_events);

/* Adds a symbol with probability 0, for the caller to set. Returns NULL if it is already there. */
mpq_ptr add_to_model(model *null, episc_text symbol);

/* Adds a new symbol to a counted model. */
void add_count(model *null, episc_text symbol, uint64_t count);
uint64_t count_in_model(const model *null, episc_text symbol);

/* NULL for a symbol that the model lacks. */
mpq_srcptr probability_in_model(const model *null, episc_text symbol);

/* GMP aborts when memory runs out. So before it gets work that needs up to this many bytes, this
 * tries whether they can be had, and fails if not. */
void check_room_for_gmp(const pool *memory, uint64_t bytes);

#endif
