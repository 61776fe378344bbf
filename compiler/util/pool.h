/* Memory that is freed all at once, when a phase ends. A pool belongs to one thread at a time. */
#ifndef UTIL_POOL_H
#define UTIL_POOL_H

#include "app/message.h"

typedef struct pool pool;

pool *pool_new(void);
void pool_free(pool *memory);

/* Has the C library keep what a pool frees for the next, since page faults cost more. */
void keep_freed_memory(void);

/* Zeroed. These fail with a message when memory runs out. */
void *pool_allocate(pool *memory, size_t count, size_t size);
#define POOL_ARRAY(memory, type, count) ((type *)pool_allocate(memory, count, sizeof(type)))

/* A copy, aligned for any integer, with a zero byte after it. */
char *pool_copy(pool *memory, const void *bytes, size_t size);

/* Has pool_free call release(object), before it frees what was allocated earlier. */
void pool_defer(pool *memory, void (*release)(void *), void *object);

/* A growing array. All zeros is an empty one. */
#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

void *pool_grow(pool *memory, void *items, size_t *capacity, size_t wanted, size_t size);

#define RESERVE(memory, vector, more)                                                              \
    ((vector).count + (more) > (vector).capacity                                                   \
         ? (void)((vector).items = pool_grow(memory, (vector).items, &(vector).capacity,           \
                                             (vector).count + (more), sizeof *(vector).items))     \
         : (void)0)

/* The value must not read or change the vector's count. */
#define PUSH(memory, vector, ...)                                                                  \
    (RESERVE(memory, vector, 1), (void)((vector).items[(vector).count++] = (__VA_ARGS__)))

typedef VECTOR(uint32_t) id_vector;

/* qsort, for arrays that may be NULL when empty. */
void sort_items(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));
void sort_ids(uint32_t *ids, size_t count);

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

#endif
