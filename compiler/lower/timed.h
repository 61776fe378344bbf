/* A timed set's tables. See note [Starts without a machine] in runtime/timed/step.h. */
#ifndef LOWER_TIMED_H
#define LOWER_TIMED_H

#include "lower/program.h"

/* Needs the episodes and their labels. */
const episc_timed_set *lower_timed(pool *memory, const program *built,
                                   const compile_options *options);

#endif
