/* Arrays of ids. */
#ifndef BASE_IDS_H
#define BASE_IDS_H

#include "base/pool.h"

void sort_ids(uint32_t *ids, size_t count);

void sort_words(uint64_t *words, size_t count);

static inline size_t count_below(const uint64_t *sorted, size_t count, uint64_t bound) {
    const uint64_t *base = sorted;
    for (; count > 1; count -= count / 2)
        base += base[count / 2 - 1] < bound ? count / 2 : 0;
    return (size_t)(base - sorted) + (count > 0 && *base < bound);
}

#endif
