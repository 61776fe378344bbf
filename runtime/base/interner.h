/* Numbers distinct byte strings from 0, in the order in which they first come. */
#ifndef EPISC_BASE_INTERNER_H
#define EPISC_BASE_INTERNER_H

#include <assert.h>

#include "base/pool.h"

#define NOT_FOUND UINT32_MAX

/* Start one as {.memory = a pool}. The keys stay in place, aligned, with a zero byte after each. */
typedef struct {
    pool *memory;
    VECTOR(episc_text) keys;
    VECTOR(uint64_t) slots; /* half a hash above, 1 + a key's number below */
} interner;

uint32_t episc_intern(interner *table, const void *bytes, size_t size);
uint32_t episc_interner_find(const interner *table, const void *bytes, size_t size);

static inline uint32_t interner_count(const interner *table) {
    return (uint32_t)table->keys.count;
}

static inline episc_text interner_key(const interner *table, uint32_t number) {
    assert(number < table->keys.count && table->keys.items);
    return table->keys.items[number];
}

/* For keys that are arrays of ids. */
typedef struct {
    const uint32_t *items;
    size_t count;
} id_span;

static inline id_span interner_ids(const interner *table, uint32_t number) {
    const episc_text key = interner_key(table, number);
    return (id_span){(const uint32_t *)(const void *)key.bytes, key.size / sizeof(uint32_t)};
}

#endif
