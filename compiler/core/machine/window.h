/* note [Window machines]
 * The window machine: the pairs of co(M), run backwards from a window's last event. It rejects
 * when a pair's halves meet, since a shorter stretch then covers the episode too, and accepts when
 * its second half is the start. */
#ifndef EPISC_MACHINE_WINDOW_H
#define EPISC_MACHINE_WINDOW_H

#include "core/machine/machine.h"

/* An episode's distinct labels, in an order that depends on its structure first. */
typedef struct {
    uint32_t count;
    uint32_t symbol[EPISC_MAX_NODES];
    uint32_t nodes[EPISC_MAX_NODES];
} label_list;

/* Lists the labels, and sets `shape` to the episode with their places in the list as labels. */
void find_shape(const episode *order, label_list *labels, episode *shape);

/* Appends the rows that episc_shape describes, for a state of M. Returns the number of states. */
uint32_t append_window_machine(const machines *all, uint32_t state, const label_list *labels,
                               pool *memory, id_vector *steps);

#endif
