/* Copies of events, with their keys. They leave from the front. */
#ifndef EPISC_EVENTS_HELD_H
#define EPISC_EVENTS_HELD_H
#include "host/events/sink.h"

typedef struct {
    int64_t time;
    uint64_t origin;
    size_t texts; /* where its own start in `bytes`, which rises with arrival */
    uint32_t symbol;
} episc_kept_event;

/* Start one as {.memory = a pool}. */
typedef struct {
    pool *memory;
    const episc_event_form *form;
    VECTOR(episc_kept_event) events;
    size_t first; /* those before it have left */
    VECTOR(char) bytes;
} episc_event_store;

EPISC_INLINE size_t episc_kept(const episc_event_store *store) {
    return store->events.count - store->first;
}

void episc_keep_event(episc_event_store *store, const episc_event *event);

/* Takes the front one. It lasts until the next is kept. `keys` is room for its keys. */
episc_event episc_take_event(episc_event_store *store, episc_text *keys);

/* By time, and then by arrival. The second is for when only the last is out of place. */
void episc_sort_kept(episc_event_store *store);
void episc_sink_last_kept(episc_event_store *store);

#endif
