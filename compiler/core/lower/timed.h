/* A timed set's tables. See note [Starts without a machine] in runtime/scan/step.h. */
#ifndef EPISC_LOWER_TIMED_H
#define EPISC_LOWER_TIMED_H

#include "core/lower/program.h"

/* Needs the episodes and their labels. */
void lower_timed(pool *memory, program *built, const compile_options *options);

#endif
