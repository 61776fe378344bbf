/* Turns a log's ids into a set's, with one look-up for each symbol. */
#ifndef EPISC_LOG_TRANSLATION_H
#define EPISC_LOG_TRANSLATION_H

#include "input/log/log.h"

/* Start one as {.memory = a pool, .set = a set}. */
typedef struct {
    pool *memory;
    const episc_set *set;
    id_vector ids;
    uint32_t edition;
} translation;

/* The set's ids by the batch's. They last until the next call. */
const uint32_t *translate_names(translation *table, const event_log *batch);

#endif
