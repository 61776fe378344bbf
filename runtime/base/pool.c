#include "base/pool.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CHUNK_SIZE = 1 << 15, LARGEST_IN_CHUNK = 1 << 11 };

typedef struct block block;

/* The header of each allocation. */
struct block {
    _Alignas(16) block *older;
    block *newer;
    void (*release)(void *);
    void *object;
};

struct pool {
    episc_context *context;
    pool *next_sibling; /* these three are under the context's lock */
    pool **link;        /* what points to this pool, or NULL */
    pool *first_child;
    block ring;
    char *chunk; /* small copies share a block */
    size_t chunk_left;
};

episc_context *episc_context_of(const pool *memory) {
    return memory->context;
}

_Noreturn void episc_fail_memory(const pool *memory) {
    episc_raise(memory->context, EPISC_OUT_OF_MEMORY, "out of memory");
}

enum { PAGE_BYTES = 4096, HUGE_BLOCK = 8 << 20 };

static size_t block_size(const pool *memory, size_t count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow(count, size, &total) || total > SIZE_MAX / 2)
        episc_fail_memory(memory);
    return sizeof(block) + total;
}

pool *episc_root_pool(episc_context *context) {
    pool *memory = calloc(1, sizeof *memory);
    if (!memory)
        return NULL;
    memory->context = context;
    memory->ring.older = memory->ring.newer = &memory->ring;
    return memory;
}

pool *episc_pool_new(pool *parent) {
    pool *memory = episc_root_pool(parent->context);
    if (!memory)
        episc_fail_memory(parent);
    pthread_mutex_lock(&parent->context->lock);
    memory->next_sibling = parent->first_child;
    if (memory->next_sibling)
        memory->next_sibling->link = &memory->next_sibling;
    memory->link = &parent->first_child;
    parent->first_child = memory;
    pthread_mutex_unlock(&parent->context->lock);
    return memory;
}

static void unlink_pool(pool *memory) {
    pthread_mutex_lock(&memory->context->lock);
    if (memory->link)
        *memory->link = memory->next_sibling;
    if (memory->next_sibling)
        memory->next_sibling->link = memory->link;
    pthread_mutex_unlock(&memory->context->lock);
}

/* All releases come before any memory goes, as an object may lie in any pool of the tree. */
static void release_objects(const pool *memory) {
    for (const block *next = memory->ring.older; next != &memory->ring; next = next->older)
        if (next->release)
            next->release(next->object);
    for (const pool *child = memory->first_child; child; child = child->next_sibling)
        release_objects(child);
}

static void free_blocks(pool *memory) {
    for (pool *next = memory->first_child; next;) {
        pool *freed = next;
        next = freed->next_sibling;
        free_blocks(freed);
    }
    for (block *next = memory->ring.older; next != &memory->ring;) {
        block *freed = next;
        next = freed->older;
        free(freed);
    }
    free(memory);
}

void episc_pool_free(pool *memory) {
    unlink_pool(memory);
    release_objects(memory);
    free_blocks(memory);
}

static void *link_block(pool *memory, block *fresh) {
    if (!fresh)
        episc_fail_memory(memory);
    fresh->older = memory->ring.older;
    fresh->newer = &memory->ring;
    fresh->older->newer = fresh->newer->older = fresh;
    return fresh + 1;
}

/* Touching fresh pages takes a third of the time of reading a large table, unless they are huge. */
static void *with_huge_pages(void *start, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t before = (uintptr_t)start % PAGE_BYTES;
    if (start && size >= HUGE_BLOCK)
        madvise((char *)start - before, size + before, MADV_HUGEPAGE);
#else
    (void)size;
#endif
    return start;
}

void *episc_allocate(pool *memory, size_t count, size_t size) {
    episc_check(memory->context);
    const size_t total = block_size(memory, count, size);
    return link_block(memory, with_huge_pages(calloc(1, total), total));
}

void episc_defer(pool *memory, void (*release)(void *), void *object) {
    block *fresh = malloc(sizeof *fresh);
    if (fresh)
        *fresh = (block){.release = release, .object = object};
    else
        release(object);
    link_block(memory, fresh);
}

char *episc_pool_copy(pool *memory, const void *bytes, size_t size) {
    const size_t taken = (size + 8) & ~(size_t)7;
    char *copy = NULL;
    if (taken > LARGEST_IN_CHUNK) {
        copy = episc_allocate(memory, taken, 1);
    } else {
        if (taken > memory->chunk_left) {
            memory->chunk = episc_allocate(memory, CHUNK_SIZE, 1);
            memory->chunk_left = CHUNK_SIZE;
        }
        memory->chunk_left -= taken;
        copy = memory->chunk + memory->chunk_left;
    }
    return size ? memcpy(copy, bytes, size) : copy;
}

void *episc_pool_grow(pool *memory, void *items, size_t *capacity, size_t wanted, size_t size) {
    const size_t grown = (size_t)episc_max(wanted, *capacity + *capacity / 2 + 16);
    if (!items) {
        items = episc_allocate(memory, grown, size);
        *capacity = grown;
        return items;
    }
    const size_t total = block_size(memory, grown, size);
    block *moved = with_huge_pages(realloc((block *)items - 1, total), total);
    if (!moved)
        episc_fail_memory(memory);
    moved->older->newer = moved->newer->older = moved;
    *capacity = grown;
    return moved + 1;
}

void episc_sort(void *items, size_t count, size_t size,
                int (*compare)(const void *, const void *)) {
    if (count > 1)
        qsort(items, count, size, compare);
}
