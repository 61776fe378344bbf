/* How two lists of occurrences pair up. The loops are inline, so that a count lists nothing. */
#ifndef ANALYSIS_SUMMARY_MATCHING_H
#define ANALYSIS_SUMMARY_MATCHING_H

#include "analysis/summary/blocks.h"

/* Where the second strand's occurrence lies from the first's. */
typedef enum { AFTER, BEFORE, NEAR, WAYS } pair_way;

/* Where the pairs go, if they are wanted. */
typedef struct {
    pool *memory;
    id_vector pairs;
    const stretch *bases[2];
    bool is_swapped;
} pair_list;

EPISC_INLINE void list_pair(pair_list *list, const stretch *first, const stretch *second) {
    if (!list)
        return;
    PUSH(list->memory, list->pairs,
         (uint32_t)((list->is_swapped ? second : first) - list->bases[0]));
    PUSH(list->memory, list->pairs,
         (uint32_t)((list->is_swapped ? first : second) - list->bases[1]));
}

/* Each of `later` takes the last of `earlier` that ends before it, unless another came between. */
EPISC_INLINE uint32_t count_following(stretches earlier, stretches later, int64_t reach,
                                      pair_list *list) {
    uint32_t pairs = 0;
    size_t passed = 0;
    for (const stretch *next = later.items;
         next < PAST(later.items, later.count) && passed < earlier.count; next++) {
        const size_t before = passed;
        while (passed < earlier.count && earlier.items[passed].end < next->start)
            passed++;
        if (passed == before || next->start - earlier.items[passed - 1].end > reach)
            continue;
        pairs++;
        list_pair(list, &earlier.items[passed - 1], next);
    }
    return pairs;
}

EPISC_INLINE int64_t gap_between(const stretch *a, const stretch *b) {
    const int64_t gap = a->start > b->end ? a->start - b->end : b->start - a->end;
    return gap > 0 ? gap : 0;
}

/* Two pair up when neither has a nearer neighbour ahead. */
EPISC_INLINE uint32_t count_near(stretches one, stretches other, int64_t reach, pair_list *list) {
    uint32_t pairs = 0;
    const stretch *a_end = one.items + one.count;
    const stretch *b_end = other.items + other.count;
    for (const stretch *a = one.items, *b = other.items; a < a_end && b < b_end;) {
        const int64_t gap = gap_between(a, b);
        if (gap > reach) {
            const bool is_a_first = a->start < b->start;
            a += is_a_first;
            b += !is_a_first;
        } else if (a + 1 < a_end && gap_between(a + 1, b) < gap) {
            a++;
        } else if (b + 1 < b_end && gap_between(a, b + 1) < gap) {
            b++;
        } else {
            pairs++;
            list_pair(list, a++, b++);
        }
    }
    return pairs;
}

EPISC_INLINE uint32_t count_pairs(stretches a, stretches b, pair_way way, int64_t reach,
                                  pair_list *list) {
    if (way == NEAR)
        return count_near(a, b, reach, list);
    return way == AFTER ? count_following(a, b, reach, list) : count_following(b, a, reach, list);
}

#endif
