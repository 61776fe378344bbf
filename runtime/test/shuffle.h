/* The shuffle test: deals each block's symbols to its places at random. docs/time.md has the
 * method. */
#ifndef EPISC_TEST_SHUFFLE_H
#define EPISC_TEST_SHUFFLE_H
#include "test/recount.h"
#include "test/rows.h"

typedef struct {
    episc_held_event event;
    uint32_t episode;
} episc_dealt_event;

/* What a sequence holds: an event once for each episode that takes it. */
typedef struct {
    VECTOR(episc_dealt_event) events;
    size_t kept; /* at the last pass */
    uint64_t seed;
} episc_open_deals;

typedef struct {
    pool *memory;
    episc_recounter *counter;
    episc_row_store *rows;
    bool *is_shuffled; /* by episode */
    uint64_t longest;  /* of their limits */
    uint32_t *ends;    /* by episode, while events are grouped */
    id_vector episodes;
    episc_held_events grouped;
    episc_held_events dealt;
} episc_shuffler;

episc_shuffler episc_new_shuffler(pool *memory, episc_recounter *counter, episc_row_store *rows,
                                  episc_null null);

void episc_hold_for_shuffle(episc_shuffler *shuffler, episc_open_deals *open,
                            episc_held_event event);

/* At the end of a sequence. */
void episc_close_deals(episc_shuffler *shuffler, episc_open_deals *open);

#endif
