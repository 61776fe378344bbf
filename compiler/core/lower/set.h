/* What the tables of every set have: its episodes, their labels, and the symbols' hash. */
#ifndef EPISC_LOWER_SET_H
#define EPISC_LOWER_SET_H
#include "core/lower/program.h"

void lower_set(pool *memory, program *built);

#endif
