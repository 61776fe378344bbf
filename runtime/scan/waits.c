#include "scan/waits.h"

enum { BUCKETS_PER_WAIT = 4 };

/* A record that no bucket holds has this in place of a link. */
#define UNFILED UINT32_MAX

size_t episc_wait_table_size(size_t waits, uint32_t queues) {
    return (waits + queues + 1) * (sizeof(episc_wait) + BUCKETS_PER_WAIT * sizeof(uint32_t));
}

episc_wait_table episc_new_wait_table(void *memory, size_t waits, uint32_t queues,
                                      const episc_wait_table *old) {
    episc_wait_table table = old ? *old : (episc_wait_table){.queues = queues, .used = queues};
    table.capacity = (uint32_t)waits + queues;
    table.records = memory;
    table.buckets = (uint32_t *)(table.records + table.capacity + 1);
    while (2 * ((size_t)table.bucket_mask + 1) <= (size_t)BUCKETS_PER_WAIT * table.capacity)
        table.bucket_mask = 2 * table.bucket_mask + 1;
    __builtin_memset(table.buckets, 0, ((size_t)table.bucket_mask + 1) * sizeof(uint32_t));
    for (uint32_t record = 1; record <= table.used; record++)
        table.records[record] =
            old ? old->records[record] : (episc_wait){.older = record, .newer = record};
    for (size_t bucket = 0; old && bucket <= old->bucket_mask; bucket++)
        for (uint32_t record = old->buckets[bucket]; record;
             record = old->records[record].next_in_bucket)
            episc_file_wait(&table, record);
    return table;
}

uint32_t episc_new_wait(episc_wait_table *table, const episc_checked_event *event, uint32_t rule) {
    const uint32_t record = table->first_free ? table->first_free : ++table->used;
    episc_wait *own = &table->records[record];
    if (table->first_free) {
        table->first_free = own->next_in_bucket;
        table->free_count--;
    }
    own->key = event->key;
    own->line = event->line;
    own->deadline = own->count = 0;
    own->rule = rule;
    own->next_in_bucket = UNFILED;
    own->older = own->newer = record;
    own->name_size = (uint32_t)episc_min(event->name.size, EPISC_NAME_SIZE);
    for (uint32_t i = 0; i < own->name_size; i++)
        own->name[i] = event->name.bytes[i];
    return record;
}

void episc_file_wait(const episc_wait_table *table, uint32_t record) {
    episc_wait *own = &table->records[record];
    uint32_t *bucket = episc_wait_bucket(table, own->key, own->rule);
    own->next_in_bucket = *bucket;
    *bucket = record;
}

void episc_free_wait(episc_wait_table *table, uint32_t record) {
    episc_wait *own = &table->records[record];
    if (own->next_in_bucket != UNFILED) {
        uint32_t *link = episc_wait_bucket(table, own->key, own->rule);
        while (*link != record)
            link = &table->records[*link].next_in_bucket;
        *link = own->next_in_bucket;
    }
    episc_leave_queue(table, record);
    own->next_in_bucket = table->first_free;
    table->first_free = record;
    table->free_count++;
}
