#include "util/pool.h"

#include <stdlib.h>
#include <string.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { CHUNK_SIZE = 1 << 15, LARGEST_IN_CHUNK = 1 << 11, FEW_IDS = 16 };

typedef struct block block;

/* The header of each allocation. */
struct block {
    _Alignas(16) block *older;
    block *newer;
    void (*release)(void *);
    void *object;
};

struct pool {
    block ring;
    char *chunk; /* small copies share a block */
    size_t chunk_left;
};

static size_t block_size(size_t count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow(count, size, &total) || total > SIZE_MAX / 2)
        episc_fail_memory();
    return sizeof(block) + total;
}

void keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_MMAP_THRESHOLD, 8 << 20);
    mallopt(M_TOP_PAD, 1 << 20);
#endif
}

pool *pool_new(void) {
    pool *memory = episc_allocate(1, sizeof *memory);
    memory->ring.older = memory->ring.newer = &memory->ring;
    return memory;
}

void pool_free(pool *memory) {
    for (block *next = memory->ring.older; next != &memory->ring;) {
        block *freed = next;
        next = freed->older;
        if (freed->release)
            freed->release(freed->object);
        free(freed);
    }
    free(memory);
}

void *pool_allocate(pool *memory, size_t count, size_t size) {
    block *fresh = episc_allocate(1, block_size(count, size));
    *fresh = (block){.older = memory->ring.older, .newer = &memory->ring};
    fresh->older->newer = fresh->newer->older = fresh;
    return fresh + 1;
}

void pool_defer(pool *memory, void (*release)(void *), void *object) {
    block *fresh = (block *)pool_allocate(memory, 0, 0) - 1;
    fresh->release = release;
    fresh->object = object;
}

char *pool_copy(pool *memory, const void *bytes, size_t size) {
    const size_t taken = (size + 8) & ~(size_t)7;
    char *copy = NULL;
    if (taken > LARGEST_IN_CHUNK) {
        copy = pool_allocate(memory, taken, 1);
    } else {
        if (taken > memory->chunk_left) {
            memory->chunk = pool_allocate(memory, CHUNK_SIZE, 1);
            memory->chunk_left = CHUNK_SIZE;
        }
        memory->chunk_left -= taken;
        copy = memory->chunk + memory->chunk_left;
    }
    return size ? memcpy(copy, bytes, size) : copy;
}

void *pool_grow(pool *memory, void *items, size_t *capacity, size_t wanted, size_t size) {
    *capacity = (size_t)episc_max(wanted, *capacity + *capacity / 2 + 16);
    if (!items)
        return pool_allocate(memory, *capacity, size);
    block *moved = realloc((block *)items - 1, block_size(*capacity, size));
    if (!moved)
        episc_fail_memory();
    moved->older->newer = moved->newer->older = moved;
    return moved + 1;
}

void sort_items(void *items, size_t count, size_t size,
                int (*compare)(const void *, const void *)) {
    if (count > 1)
        qsort(items, count, size, compare);
}

static int compare_ids(const void *left, const void *right) {
    return COMPARE(*(const uint32_t *)left, *(const uint32_t *)right);
}

void sort_ids(uint32_t *ids, size_t count) {
    if (count > FEW_IDS) {
        qsort(ids, count, sizeof *ids, compare_ids);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const uint32_t id = ids[i];
        size_t at = i;
        for (; at > 0 && ids[at - 1] > id; at--)
            ids[at] = ids[at - 1];
        ids[at] = id;
    }
}
