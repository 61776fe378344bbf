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
