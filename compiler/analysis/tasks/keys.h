/* Chooses a log's keys. */
#ifndef EPISC_TASKS_KEYS_H
#define EPISC_TASKS_KEYS_H
#include "analysis/tasks/slots.h"

typedef struct {
    const char *name;
    slot_vector slots;
    const uint32_t *values; /* by item: from 1 among the fields' values, or 0 */
} found_key;

typedef VECTOR(found_key) found_keys;

/* For a log that has fields and no keys. An event belongs above all to the first that it has. The
 * reading's templates get the keys' names. */
found_keys find_keys(pool *memory, reading *how, const event_log *log);

#endif
