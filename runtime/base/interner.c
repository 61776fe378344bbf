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
        if (key.size == size && episc_same_bytes(key.bytes, bytes, size))
            return slot;
    }
}

/* In place, and without a look at the keys. Starting from a gap, each slot moves back within its
 * run or to the same run in the new half, so no later move opens a gap before it. */
static void double_slots(interner *table) {
    const size_t old = table->slots.count;
    const size_t added = old ? old : 16;
    RESERVE(table->memory, table->slots, added);
    uint64_t *slots = table->slots.items;
    memset(slots + old, 0, added * sizeof *slots);
    table->slots.count += added;
    const size_t mask = table->slots.count - 1;
    size_t gap = 0;
    while (slots[gap])
        gap++;
    for (size_t i = 1; i < old; i++) {
        const uint64_t moved = slots[(gap + i) & (old - 1)];
        slots[(gap + i) & (old - 1)] = 0;
        size_t at = (size_t)(moved >> 32) & mask;
        while (moved && slots[at])
            at = (at + 1) & mask;
        slots[at] |= moved;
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
