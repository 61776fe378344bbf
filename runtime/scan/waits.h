/* A checker's waits: records in fixed memory, found by key and rule, each in one queue.
 *
 * note [Deadlines]
 * A deadline is the present plus the rule's limit, and the present never falls. So a wait that
 * joins the back of its limit's queue keeps it in order, and only the fronts are ever looked at. */
#ifndef EPISC_SCAN_WAITS_H
#define EPISC_SCAN_WAITS_H
#include "episc_rules.h"
#include "scan/base.h"

#define EPISC_UNFILED UINT32_MAX

/* Records are numbered from 1. The first few are the heads of the queues, which are rings. */
typedef struct {
    uint64_t key;
    uint64_t deadline; /* a stamp, or a place among the key's events */
    uint64_t line;
    uint64_t count;
    uint32_t rule;
    uint32_t bucket;         /* or EPISC_UNFILED */
    uint32_t next_in_bucket; /* or among the free */
    uint32_t older;
    uint32_t newer;
    uint32_t name_size;
    char name[EPISC_NAME_SIZE];
} episc_wait;

typedef struct {
    episc_wait *records;
    uint32_t *buckets;
    uint32_t bucket_mask;
    uint32_t queues;
    uint32_t capacity; /* with the heads */
    uint32_t used;
    uint32_t first_free;
    uint32_t free_count;
} episc_wait_table;

size_t episc_wait_table_size(size_t waits, uint32_t queues);

/* Lays a table out in aligned memory. It starts as a copy of `old`, unless that is NULL. */
episc_wait_table episc_new_wait_table(void *memory, size_t waits, uint32_t queues,
                                      const episc_wait_table *old);

EPISC_INLINE uint32_t episc_room_for_waits(const episc_wait_table *table) {
    return table->capacity - table->used + table->free_count;
}

/* The top of a product depends on all of the key. One key's waits lie side by side. */
EPISC_INLINE uint32_t episc_wait_bucket(const episc_wait_table *table, uint64_t key,
                                        uint32_t rule) {
    const uint64_t first = (key * EPISC_MIXER >> 32) * table->bucket_mask >> 32;
    return ((uint32_t)first + rule) & table->bucket_mask;
}

/* Returns 0 if there is none. */
EPISC_INLINE uint32_t episc_find_wait(const episc_wait_table *table, uint64_t key, uint32_t rule) {
    uint32_t record = table->buckets[episc_wait_bucket(table, key, rule)];
    while (record && (table->records[record].key != key || table->records[record].rule != rule))
        record = table->records[record].next_in_bucket;
    return record;
}

/* Returns 0 if it is empty. */
EPISC_INLINE uint32_t episc_front_of(const episc_wait_table *table, uint32_t queue) {
    const uint32_t front = table->records[queue + 1].newer;
    return front > table->queues ? front : 0;
}

EPISC_INLINE void episc_leave_queue(const episc_wait_table *table, uint32_t record) {
    episc_wait *own = &table->records[record];
    const uint32_t older = own->older, newer = own->newer;
    table->records[older].newer = newer;
    table->records[newer].older = older;
}

/* Moves a record to the back of a queue. */
EPISC_INLINE void episc_join_queue(const episc_wait_table *table, uint32_t queue, uint32_t record) {
    episc_wait *own = &table->records[record];
    episc_wait *head = &table->records[queue + 1];
    if (own->older != record)
        episc_leave_queue(table, record);
    const uint32_t last = own->older = head->older;
    own->newer = queue + 1;
    table->records[last].newer = head->older = record;
}

/* A record in no queue and no bucket. There must be room. */
EPISC_INLINE uint32_t episc_new_wait(episc_wait_table *table, const episc_checked_event *event,
                                     uint32_t rule) {
    const uint32_t record = table->first_free ? table->first_free : ++table->used;
    episc_wait *own = &table->records[record];
    if (table->first_free) {
        table->first_free = own->next_in_bucket;
        table->free_count--;
    }
    own->name_size = (uint32_t)episc_min(event->name.size, EPISC_NAME_SIZE);
    episc_copy_bytes(own->name, event->name.bytes, own->name_size);
    own->key = event->key;
    own->line = event->line;
    own->deadline = own->count = 0;
    own->rule = rule;
    own->bucket = EPISC_UNFILED;
    own->older = own->newer = record;
    return record;
}

/* Lets episc_find_wait find it. */
EPISC_INLINE void episc_file_wait(const episc_wait_table *table, uint32_t record) {
    episc_wait *own = &table->records[record];
    uint32_t *bucket = &table->buckets[own->bucket = episc_wait_bucket(table, own->key, own->rule)];
    own->next_in_bucket = *bucket;
    *bucket = record;
}

static inline __attribute__((unused)) void episc_free_wait(episc_wait_table *table,
                                                           uint32_t record) {
    episc_wait *own = &table->records[record];
    if (own->bucket != EPISC_UNFILED) {
        uint32_t *link = &table->buckets[own->bucket];
        while (*link != record)
            link = &table->records[*link].next_in_bucket;
        *link = own->next_in_bucket;
    }
    episc_leave_queue(table, record);
    own->next_in_bucket = table->first_free;
    table->first_free = record;
    table->free_count++;
}

#endif
