/* The tables of episc_rules.h: routes from symbols to steps, and expectations. */
#ifndef EPISC_LOWER_RULES_H
#define EPISC_LOWER_RULES_H
#include "core/lower/program.h"

/* For a set that has its timed tables. It gets none of these if format 1 can hold it. */
void lower_rules(pool *memory, program *built, const compile_options *options);

#endif
