/* note [The perfect hash]
 * Finds a perfect hash for the symbols: each bucket gets a displacement that sends its symbols to
 * free slots, the fullest buckets first. */
#include "core/lower/symbols.h"

#include "base/message.h"
#include "core/lower/narrow.h"
#include "scan/lookup.h"

enum { MOST_SYMBOLS = 1 << 22, MOST_SLOTS = 1 << 24, SEEDS_PER_SIZE = 16 };

typedef struct {
    uint64_t hash;
    uint32_t id;
    uint32_t bucket;
    uint32_t bucket_size;
} hashed_symbol;

typedef struct {
    hashed_symbol *hashed;
    uint32_t *displacement;
    uint32_t *slot_symbol;
} hash_attempt;

static uint32_t mask_for(uint64_t count) {
    uint32_t mask = 0;
    while (mask + 1ull < episc_min(count, MOST_SLOTS))
        mask = 2 * mask + 1;
    return mask;
}

static int compare_buckets(const void *left, const void *right) {
    const hashed_symbol *a = left;
    const hashed_symbol *b = right;
    if (a->bucket_size != b->bucket_size)
        return COMPARE(b->bucket_size, a->bucket_size);
    return a->bucket != b->bucket ? COMPARE(a->bucket, b->bucket) : COMPARE(a->id, b->id);
}

static void hash_symbols(const episc_symbols *table, hashed_symbol *hashed, pool *scratch) {
    uint32_t *sizes = POOL_ARRAY(scratch, uint32_t, table->bucket_mask + 1);
    for (uint32_t i = 0; i < table->count; i++) {
        const uint64_t hash =
            episc_key_hash(episc_text_key(table->text[i + 1], table->seed), table->seed);
        hashed[i] = (hashed_symbol){hash, i + 1, episc_hash_bucket(table, hash), 0};
        sizes[hashed[i].bucket]++;
    }
    for (uint32_t i = 0; i < table->count; i++)
        hashed[i].bucket_size = sizes[hashed[i].bucket];
    episc_sort(hashed, table->count, sizeof *hashed, compare_buckets);
}

static bool try_displacement(const episc_symbols *table, const hash_attempt *attempt,
                             const hashed_symbol *bucket, uint32_t displacement) {
    uint32_t *slots = attempt->slot_symbol;
    uint32_t placed = 0;
    for (; placed < bucket->bucket_size; placed++) {
        uint32_t *slot = &slots[episc_hash_slot(table, bucket[placed].hash, displacement)];
        if (*slot)
            break;
        *slot = bucket[placed].id;
    }
    for (uint32_t i = 0; placed < bucket->bucket_size && i < placed; i++)
        slots[episc_hash_slot(table, bucket[i].hash, displacement)] = 0;
    attempt->displacement[bucket->bucket] = displacement;
    return placed == bucket->bucket_size;
}

static bool place_buckets(const episc_symbols *table, const hash_attempt *attempt) {
    for (uint32_t i = 0; i < table->count; i += attempt->hashed[i].bucket_size)
        for (uint32_t shift = 0; !try_displacement(table, attempt, &attempt->hashed[i], shift);
             shift++)
            if (shift == episc_min(table->slot_mask, UINT16_MAX))
                return false;
    return true;
}

static bool try_seed(pool *memory, episc_symbols *table) {
    pool *scratch = episc_pool_new(memory);
    const size_t buckets = table->bucket_mask + 1;
    const size_t slots = table->slot_mask + 1;
    const hash_attempt attempt = {POOL_ARRAY(scratch, hashed_symbol, table->count),
                                  POOL_ARRAY(scratch, uint32_t, buckets),
                                  POOL_ARRAY(scratch, uint32_t, slots)};
    hash_symbols(table, attempt.hashed, scratch);
    const bool found = place_buckets(table, &attempt);
    if (found) {
        table->displacement = narrow_array(memory, attempt.displacement, buckets, table->slot_mask);
        table->slot_symbol = narrow_array(memory, attempt.slot_symbol, slots, table->slot_mask);
    }
    episc_pool_free(scratch);
    return found;
}

episc_symbols lower_symbols(pool *memory, const interner *symbols) {
    const uint32_t count = interner_count(symbols) - 1;
    if (count > MOST_SYMBOLS)
        episc_fail(memory, "a set holds at most %d symbols; split it", MOST_SYMBOLS);
    uint64_t *keys = POOL_ARRAY(memory, uint64_t, 2 * ((size_t)count + 1));
    episc_symbols table = {.count = count,
                           .text = symbols->keys.items,
                           .keys = keys,
                           .bucket_mask = mask_for(count / 2),
                           .slot_mask = mask_for(count + count / 2)};
    for (uint64_t attempt = 1; table.seed = episc_mix(attempt, 0) | 1, !try_seed(memory, &table);
         attempt++)
        if (attempt % SEEDS_PER_SIZE == 0)
            table.slot_mask = mask_for(table.slot_mask + 2ull);
    for (size_t id = 1; id <= count; id++) {
        const episc_key key = episc_text_key(table.text[id], table.seed);
        keys[2 * id] = key.low;
        keys[2 * id + 1] = key.high;
    }
    return table;
}
