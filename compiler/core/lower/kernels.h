/* Numbers M's states and symbols for the kernels, and lists the plain loop's moves. */
#ifndef EPISC_LOWER_KERNELS_H
#define EPISC_LOWER_KERNELS_H

#include "core/lower/program.h"

/* Also sets the program's `number_of`, and each episode's `state` and `next_of_state`. */
episc_machine lower_machine(pool *memory, program *built, episc_episode *episodes);

#endif
