/* The model's tables: window machines by shape, exact distributions, and variances. */
#ifndef EPISC_LOWER_LAWS_H
#define EPISC_LOWER_LAWS_H

#include "core/lower/program.h"

/* Needs the rest of the set. */
void lower_model(pool *memory, program *built, const compile_options *options);

#endif
