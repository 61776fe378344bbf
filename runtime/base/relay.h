/* Work that must be finished in order, but can be prepared on other threads.
 *
 * note [Preparing pieces]
 * An input comes in pieces, and what a piece means may depend on all those before it. So the
 * calling thread finishes them in order, while others prepare the next few as far as that can be
 * done alone. Preparing is only a head start: a piece that had none is done in full when it is
 * finished, with the same result. With one thread, no piece has one. */
#ifndef EPISC_BASE_RELAY_H
#define EPISC_BASE_RELAY_H

#include "base/pool.h"

/* Finishing takes a fifth of the work or more, so it could not keep up with more threads. */
enum { EPISC_RELAY_THREADS = 8, EPISC_RELAY_SLOTS = 3 * EPISC_RELAY_THREADS };

/* A piece lies in a slot from `take` to `finish`, and one thread at a time has the slot. */
typedef struct {
    bool (*take)(void *context, size_t slot); /* one at a time; returns false if none is left */
    void (*prepare)(void *context, size_t slot);
    void (*finish)(void *context, size_t slot, bool is_prepared);
    void *context;
} episc_relay;

void episc_run_relay(const pool *memory, uint32_t threads, const episc_relay *steps);

#endif
