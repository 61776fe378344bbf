#include "base/interner.h"

#include <assert.h>
#include <string.h>

static uint64_t tag_of(const void *bytes, size_t size) {
    return episc_hash_bytes(0, bytes, size) >> 32 << 32;
}

static uint64_t *probe(const interner *table, uint64_t tag, const void *bytes, size_t size) {
    const size_t mask = table->slots.count - 1;
    assert((table->slots.count & mask) == 0 && table->keys.count <= mask);
    for (size_t at = (size_t)(tag >> 32) & mask;; at = (at + 1) & mask) {
        uint64_t *slot = &table->slots.items[at];
        if (*slot == 0)
            return slot;
        if (*slot >> 32 != tag >> 32)
            continue;
        const episc_text key = table->keys.items[(uint32_t)*slot - 1];
        if (key.size == size && (size == 0 || memcmp(key.bytes, bytes, size) == 0))
            return slot;
    }
}

static void double_slots(interner *table) {
    const size_t count = table->slots.count ? 2 * table->slots.count : 16;
    table->slots.count = 0;
    RESERVE(table->memory, table->slots, count);
    table->slots.count = count;
    memset(table->slots.items, 0, count * sizeof(uint64_t));
    for (size_t number = 0; number < table->keys.count; number++) {
        const episc_text key = table->keys.items[number];
        const uint64_t tag = tag_of(key.bytes, key.size);
        *probe(table, tag, key.bytes, key.size) = tag | (number + 1);
    }
}

uint32_t episc_intern(interner *table, const void *bytes, size_t size) {
    if (2 * table->keys.count >= table->slots.count)
        double_slots(table);
    const uint64_t tag = tag_of(bytes, size);
    uint64_t *slot = probe(table, tag, bytes, size);
    if (*slot == 0) {
        if (table->keys.count == INT32_MAX)
            episc_fail_memory(table->memory);
        PUSH(table->memory, table->keys,
             (episc_text){episc_pool_copy(table->memory, bytes, size), size});
        *slot = tag | table->keys.count;
    }
    return (uint32_t)*slot - 1;
}

uint32_t episc_interner_find(const interner *table, const void *bytes, size_t size) {
    if (table->slots.count == 0)
        return NOT_FOUND;
    return (uint32_t)*probe(table, tag_of(bytes, size), bytes, size) - 1;
}
