/* Draws events from a model, with integers only, so a seed gives the same events everywhere. */
#ifndef EPISC_MODEL_SAMPLER_H
#define EPISC_MODEL_SAMPLER_H

#include "core/model/model.h"

typedef struct {
    uint32_t count;
    uint64_t *bounds; /* cumulative probabilities, times 2^63 */
    uint64_t state;
} sampler;

sampler new_sampler(pool *memory, const model *null, uint64_t seed);

/* A symbol's number in the model, or the number of its symbols for any other. */
uint32_t draw_symbol(sampler *source);

#endif
