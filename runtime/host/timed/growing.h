/* A timed scanner that moves into more memory when it needs it. */
#ifndef EPISC_TIMED_GROWING_H
#define EPISC_TIMED_GROWING_H

#include "base/message.h"
#include "episc_timed.h"

typedef struct {
    pool *memory;
    pool *room; /* holds the scanner */
    const episc_timed_set *set;
    episc_timed_scanner *scanner;
    size_t keys;
} episc_growing_scanner;

episc_growing_scanner episc_new_growing(pool *memory, const episc_timed_set *set);

void episc_reserve_keys(episc_growing_scanner *growing, size_t keys);

/* Time must not run backwards. */
void episc_feed_growing(episc_growing_scanner *growing, uint64_t key, int64_t time,
                        uint32_t symbol);

#endif
