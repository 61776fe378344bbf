#include "base/ids.h"

#include <stdlib.h>

enum { FEW_IDS = 16, FEW_WORDS = 48, BUCKETS = 256 };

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

static void insert_words(uint64_t *words, size_t count) {
    for (size_t i = 1; i < count; i++) {
        const uint64_t word = words[i];
        size_t at = i;
        for (; at > 0 && words[at - 1] > word; at--)
            words[at] = words[at - 1];
        words[at] = word;
    }
}

/* Moves each word to the bucket of its byte at `shift`, in place, and sets where those end. */
static void deal_words(uint64_t *words, size_t count, int shift, size_t ends[BUCKETS]) {
    size_t next[BUCKETS];
    for (size_t i = 0; i < count; i++)
        ends[words[i] >> shift & (BUCKETS - 1)]++;
    for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
        next[bucket] = bucket ? ends[bucket - 1] : 0;
        ends[bucket] += next[bucket];
    }
    for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
        while (next[bucket] < ends[bucket]) {
            for (size_t at = next[bucket]; at < ends[bucket]; at++) {
                const uint64_t word = words[at];
                uint64_t *home = &words[next[word >> shift & (BUCKETS - 1)]++];
                words[at] = *home;
                *home = word;
            }
        }
    }
}

/* By the highest eight bits in which they differ, and so on down. */
void sort_words(uint64_t *words, size_t count) {
    if (count <= FEW_WORDS) {
        insert_words(words, count);
        return;
    }
    uint64_t differences = 0;
    bool is_sorted = true;
    for (size_t i = 1; i < count; i++) {
        differences |= words[i - 1] ^ words[i];
        is_sorted &= words[i - 1] <= words[i];
    }
    if (is_sorted)
        return;
    size_t ends[BUCKETS] = {0};
    deal_words(words, count, 56 - __builtin_clzll(differences | (BUCKETS - 1)), ends);
    for (size_t bucket = 0, first = 0; bucket < BUCKETS; first = ends[bucket++])
        sort_words(words + first, ends[bucket] - first);
}
