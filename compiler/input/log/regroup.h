/* Makes a log of another log's events, under other keys. */
#ifndef EPISC_LOG_REGROUP_H
#define EPISC_LOG_REGROUP_H
#include "input/log/log.h"

typedef struct {
    const uint32_t *values; /* by item: its new key, from 1; or 0 to leave it out */
    uint32_t value_count;   /* the greatest */
    const interner *names;  /* of the values, from 0; or NULL, to keep the events' own keys */
    size_t first;           /* these two bound the items */
    size_t end;
} regrouping;

/* Each sequence is parted by the values, which keep the order in which they first come. The new log
 * shares the symbols and the fields. */
event_log *regroup_log(pool *memory, const event_log *log, regrouping how);

/* The events whose value is not 0, in their own sequences. */
event_log *filter_log(pool *memory, const event_log *log, const uint32_t *is_kept);

/* One of the log's fields as values by item, from 1 among the fields' values. */
uint32_t *read_column(pool *memory, const event_log *log, uint32_t column);

#endif
