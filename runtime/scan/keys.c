#include "scan/keys.h"

#include "episc_timed.h"

enum { BUCKETS_PER_KEY = 4, MOST_KEYS = 1 << 29 };

_Static_assert(sizeof(episc_key_record) + BUCKETS_PER_KEY * sizeof(uint32_t) <=
                   EPISC_TIMED_SIZE(1, 0, 0) - EPISC_TIMED_SIZE(0, 0, 0),
               "as in the header");

episc_key_table episc_new_key_table(void *memory, size_t size, size_t words) {
    const size_t per_key = EPISC_TIMED_SIZE(1, words, 0) - EPISC_TIMED_SIZE(0, words, 0);
    const size_t records = (size_t)episc_min(size / per_key, MOST_KEYS);
    if (records < 2)
        return (episc_key_table){0};
    episc_key_table table = {.capacity = (uint32_t)records - 1, .words = words, .records = memory};
    table.states = (uint64_t *)(table.records + records);
    table.buckets = (uint32_t *)(table.states + records * words);
    __builtin_memset(table.states, 0, words * sizeof(uint64_t));
    while (2 * ((size_t)table.bucket_mask + 1) <= BUCKETS_PER_KEY * records)
        table.bucket_mask = 2 * table.bucket_mask + 1;
    __builtin_memset(table.buckets, 0, ((size_t)table.bucket_mask + 1) * sizeof(uint32_t));
    table.records[0] = (episc_key_record){0};
    return table;
}

static void link_key(const episc_key_table *table, uint32_t record) {
    uint32_t *bucket = episc_bucket_of(table, table->records[record].key);
    table->records[record].next_in_bucket = *bucket;
    *bucket = record;
}

static void unlink_key(const episc_key_table *table, uint32_t record) {
    uint32_t *link = episc_bucket_of(table, table->records[record].key);
    while (*link != record)
        link = &table->records[*link].next_in_bucket;
    *link = table->records[record].next_in_bucket;
}

void episc_copy_keys(episc_key_table *to, const episc_key_table *from) {
    const size_t records = (size_t)from->used + 1;
    __builtin_memcpy(to->records, from->records, records * sizeof *to->records);
    to->used = from->used;
    for (uint32_t record = 1; record <= to->used; record++) {
        link_key(to, record);
        if (to->records[record].is_dense)
            __builtin_memcpy(episc_state_of(to, record), episc_state_of(from, record),
                             from->words * sizeof(uint64_t));
    }
}

void episc_forget_keys(episc_key_table *table) {
    for (; table->used > 0; table->used--)
        *episc_bucket_of(table, table->records[table->used].key) = 0;
    table->records[0] = (episc_key_record){0};
}

uint32_t episc_admit_key(episc_key_table *table, uint64_t key, uint64_t idle) {
    uint32_t record = table->records[0].newer;
    if (record && table->records[record].last < idle) {
        unlink_key(table, record);
    } else if (table->used < table->capacity) {
        record = ++table->used;
        table->records[record] = (episc_key_record){.older = record, .newer = record};
    } else {
        return 0;
    }
    table->records[record].key = key;
    table->records[record].is_dense = false;
    table->records[record].listed = 0;
    link_key(table, record);
    return record;
}
