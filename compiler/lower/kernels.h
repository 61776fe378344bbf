/* Numbers M's states and symbols for the kernels, and lists the plain loop's moves. */
#ifndef LOWER_KERNELS_H
#define LOWER_KERNELS_H

#include "lower/program.h"

/* Also sets the program's `number_of`, and each episode's `state` and `next_of_state`. */
episc_machine lower_machine(pool *memory, program *built, episc_episode *episodes);

#endif
