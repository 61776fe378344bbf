/* Scores keys by the bits that it takes to code a log's symbols with their help. */
#ifndef EPISC_TASKS_CODING_H
#define EPISC_TASKS_CODING_H
#include "input/log/log.h"

typedef struct {
    pool *memory;
    size_t count;
    uint8_t *labels; /* by event: its symbol's rank. The rarest share the last */
    double shares[UINT8_MAX + 1];
    uint32_t value_count;
} coded_sample;

coded_sample sample_for_coding(pool *memory, const event_log *log, size_t first, size_t end);

/* Each key is its values by event. An event goes with the first that it has, and is coded given the
 * last symbol there; or, with `by_first`, given the first, which tells what the key knows apart
 * from order. */
double bits_under_keys(const coded_sample *sample, const uint32_t *const *keys, size_t count,
                       bool by_first);

/* Whether the symbol nearly always tells the value. */
bool follows_from_symbol(const coded_sample *sample, const uint32_t *values);

#endif
