/* M, as the two scan kernels want it. */
#ifndef EPISC_LOWER_LANES_H
#define EPISC_LOWER_LANES_H

#include "core/lower/narrow.h"
#include "core/machine/machine.h"

typedef struct {
    pool *memory;
    pool *scratch;
    const machine *m;
    uint32_t *number; /* by state of M: its number in the tables */
    id_vector order;  /* the reverse */
    uint32_t *letter; /* by symbol */
} machine_layout;

/* Needs `state_episode`. */
void lower_lanes(const machine_layout *layout, episc_machine *tables);

#endif
