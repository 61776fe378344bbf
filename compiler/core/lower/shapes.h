/* The window machines of a set: one for all episodes that differ only in their symbols. */
#ifndef EPISC_LOWER_SHAPES_H
#define EPISC_LOWER_SHAPES_H

#include "core/lower/program.h"
#include "core/machine/window.h"

typedef struct {
    pool *memory;
    const catalog *source;
    const compile_options *options;
    interner keys;
    VECTOR(episc_shape) shapes;
    id_vector steps;
    bool fits_together; /* the whole set's machines are known to keep their limits */
} shape_table;

/* Lists an episode's labels, and returns its shape, which it adds if new. A shape has one limit.
 * Fails, naming the episode, when a machine grows too large. */
uint32_t shape_of_episode(shape_table *table, uint32_t index, label_list *labels);

#endif
