/* Puts events in the order of their times, with bounded memory. */
#ifndef EPISC_EVENTS_ORDER_H
#define EPISC_EVENTS_ORDER_H
#include "base/message.h"
#include "host/events/held.h"
#include "host/io/follow.h"

typedef struct episc_orderer {
    episc_sink sink;
    episc_sink *next;
    const char *const *names;
    const episc_live *live;
    bool waits_for_pause; /* live input is then sorted as far as it has arrived */
    episc_event_store held;
    bool is_unsorted;
    bool was_behind;
    int64_t newest;
    int64_t released;
    int64_t horizon;    /* other inputs may still bring events after this */
    double quiet_since; /* 0 while events come */
    episc_trouble late;
    episc_trouble restarts;
} episc_orderer;

/* `names` are the files', for notes. */
episc_orderer *episc_new_orderer(pool *memory, const char *const *names, const episc_live *live,
                                 episc_sink *next);

void episc_note_late_events(const episc_orderer *order);

#endif
