/* The live keys of a timed scanner: a hash table in fixed memory, with a queue by last use.
 *
 * note [Reclaiming keys]
 * Once the longest limit has passed since a key's last event, each of its starts is too old for any
 * window, which is as good as never. So another key can take its record as it is, and no count
 * changes. Time never falls, so the front of the queue is idle if any key is. */
#ifndef EPISC_SCAN_KEYS_H
#define EPISC_SCAN_KEYS_H

#include "scan/base.h"

/* So that a record takes four cache lines. */
enum { EPISC_LISTED_WORDS = 21 };

/* Records are numbered from 1. Record 0 joins the two ends of the queue. */
typedef struct {
    uint64_t key;
    uint64_t last; /* the stamp of its last event */
    uint32_t next_in_bucket;
    uint32_t older;
    uint32_t newer;
    uint32_t next_waiting; /* among the keys with events in the open instant */
    uint32_t first_symbol;
    uint8_t waiting; /* how many events it has there, up to two */
    bool is_dense;
    uint16_t listed; /* see note [Sparse keys] in timed.c */
    uint16_t words[EPISC_LISTED_WORDS];
    uint64_t values[EPISC_LISTED_WORDS];
} episc_key_record;

typedef struct {
    uint32_t capacity;
    uint32_t used;
    uint32_t bucket_mask;
    size_t words; /* of state for each record */
    uint32_t *buckets;
    episc_key_record *records;
    uint64_t *states;
} episc_key_table;

/* Lays a table out in aligned memory. Its capacity is 0 if no key fits. */
episc_key_table episc_new_key_table(void *memory, size_t size, size_t words);

/* Into an empty table that is no smaller. */
void episc_copy_keys(episc_key_table *to, const episc_key_table *from);
void episc_forget_keys(episc_key_table *table);

/* Gives a new key the record of one last used before `idle`, or a fresh one. Returns 0 if full. */
uint32_t episc_admit_key(episc_key_table *table, uint64_t key, uint64_t idle);

EPISC_INLINE uint32_t *episc_bucket_of(const episc_key_table *table, uint64_t key) {
    return &table->buckets[episc_mix(episc_mix(key, 0), 0) & table->bucket_mask];
}

/* Returns 0 if it is not there. */
EPISC_INLINE uint32_t episc_find_key(const episc_key_table *table, uint64_t key) {
    uint32_t record = *episc_bucket_of(table, key);
    while (record && table->records[record].key != key)
        record = table->records[record].next_in_bucket;
    return record;
}

/* Moves a record to the back of the queue. */
EPISC_INLINE void episc_touch_key(const episc_key_table *table, uint32_t record) {
    episc_key_record *records = table->records;
    episc_key_record *own = &records[record];
    records[own->older].newer = own->newer;
    records[own->newer].older = own->older;
    own->older = records[0].older;
    own->newer = 0;
    records[own->older].newer = records[0].older = record;
}

EPISC_INLINE uint64_t *episc_state_of(const episc_key_table *table, uint32_t record) {
    return table->states + record * table->words;
}

#endif
