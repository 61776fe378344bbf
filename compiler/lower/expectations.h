/* The model's tables: window machines by shape, exact distributions, and variances. */
#ifndef LOWER_EXPECTATIONS_H
#define LOWER_EXPECTATIONS_H

#include "lower/program.h"

/* Needs the rest of the set. */
void lower_model(pool *memory, program *built, const compile_options *options);

#endif
