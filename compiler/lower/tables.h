/* The passes that fill a program's tables. */
#ifndef LOWER_TABLES_H
#define LOWER_TABLES_H

#include "lower/program.h"

/* A copy in the narrowest type that holds `largest` and every item. */
episc_array narrow_array(pool *memory, const uint32_t *items, size_t count, uint32_t largest);

episc_symbols lower_symbols(pool *memory, const interner *symbols);

/* Also sets each episode's `state` and `next_of_state`. */
episc_machine lower_machine(pool *memory, const program *built, episc_episode *episodes);

/* Needs the rest of the set. */
void lower_model(pool *memory, program *built, const compile_options *options);

/* Fails at an episode that makes `part` too large. */
_Noreturn void fail_too_large(const program *built, size_t index, const char *part,
                              const char *advice, const compile_options *options);

#endif
