#include "base/ids.h"

#include <stdlib.h>

enum { FEW_IDS = 16 };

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

static int compare_words(const void *left, const void *right) {
    return COMPARE(*(const uint64_t *)left, *(const uint64_t *)right);
}

void sort_words(uint64_t *words, size_t count) {
    size_t sorted = 1;
    while (sorted < count && words[sorted - 1] <= words[sorted])
        sorted++;
    if (sorted < count)
        qsort(words, count, sizeof *words, compare_words);
}
