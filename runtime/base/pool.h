/* Memory and other resources that are released all at once, when a phase ends or fails. A pool also
 * leads to its context, so it is all that a function needs to allocate, fail or take a note.
 * It belongs to one thread at a time, but any thread may make pools inside it. */
#ifndef EPISC_BASE_POOL_H
#define EPISC_BASE_POOL_H

#include "base/context.h"

typedef struct pool pool;

/* A pool inside no other. Returns NULL when memory runs out. */
pool *episc_root_pool(episc_context *context);

/* It goes with its parent, unless it is freed sooner. */
pool *episc_pool_new(pool *parent);
episc_context *episc_context_of(const pool *memory);
void episc_pool_free(pool *memory);

_Noreturn void episc_fail_memory(const pool *memory);

/* Zeroed. These fail when memory runs out, and are where a cancelled call stops. */
void *episc_allocate(pool *memory, size_t count, size_t size);
#define POOL_ARRAY(memory, type, count) ((type *)episc_allocate(memory, count, sizeof(type)))

/* A copy, aligned for any integer, with a zero byte after it. */
char *episc_pool_copy(pool *memory, const void *bytes, size_t size);

/* Has episc_pool_free call release(object) before it frees any memory, newest first. The object
 * must not lie on the stack, nor the release touch a pool. If this fails, it calls that at once. */
void episc_defer(pool *memory, void (*release)(void *), void *object);

/* The end of an array, which may be NULL if it is empty. */
#define PAST(items, count) ((count) ? (items) + (count) : (items))

/* A growing array. All zeros is an empty one. */
#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

void *episc_pool_grow(pool *memory, void *items, size_t *capacity, size_t wanted, size_t size);

#define RESERVE(memory, vector, more)                                                              \
    ((vector).count + (more) > (vector).capacity                                                   \
         ? (void)((vector).items =                                                                 \
                      episc_pool_grow(memory, (vector).items, &(vector).capacity,                  \
                                      (vector).count + (more), sizeof *(vector).items))            \
         : (void)0)

/* The value must not read or change the vector's count. */
#define PUSH(memory, vector, ...)                                                                  \
    (RESERVE(memory, vector, 1), (void)((vector).items[(vector).count++] = (__VA_ARGS__)))

typedef VECTOR(uint32_t) id_vector;
typedef VECTOR(uint64_t) word_vector;

/* qsort, for arrays that may be NULL when empty. */
void episc_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

#endif
