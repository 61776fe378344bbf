#include "scan/waits.h"

enum { BUCKETS_PER_WAIT = 4 };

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
