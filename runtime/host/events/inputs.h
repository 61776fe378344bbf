/* Reads a job's inputs into its orderer: one after another, or, when they are live, side by side
 * and merged by time. */
#ifndef EPISC_EVENTS_INPUTS_H
#define EPISC_EVENTS_INPUTS_H
#include "host/events/order.h"

/* One input: a file, or the rotated files of one log. */
typedef struct {
    pool *memory;
    size_t first;
    size_t end;
    episc_sink *sink;
} episc_input;

typedef struct {
    const char *const *paths;
    size_t count;
    bool is_raw; /* rotated files are then one input */
    void (*read)(void *context, const episc_input *input);
    void *context;
} episc_inputs;

/* Only one `read` runs at a time, though each may have a thread. With a state file, the last
 * sequences stay open. */
void episc_read_inputs(pool *memory, const episc_inputs *inputs, episc_orderer *order);

#endif
