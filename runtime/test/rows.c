#include "test/rows.h"

#include <assert.h>
#include <string.h>

episc_row episc_sorted_row(const uint32_t *counts, uint32_t size) {
    assert(size > 0 && size <= EPISC_SHIFTS);
    episc_row row = {.size = size, .blocks = 1};
    for (uint32_t shift = 0, at; shift < size; row.counts[at] = counts[shift++])
        for (at = shift; at > 0 && row.counts[at - 1] > counts[shift]; at--)
            row.counts[at] = row.counts[at - 1];
    return row;
}

static size_t rows_of(const episc_timed_set *set, uint32_t episode) {
    return (size_t)episc_max(set->episodes[episode].cuts, 1);
}

episc_row_store episc_new_row_store(pool *memory, const episc_timed_set *set) {
    return (episc_row_store){.set = set,
                             .distinct = {.memory = memory},
                             .cuts =
                                 episc_allocate(memory, set->set->episode_count, sizeof(void *))};
}

static uint32_t number_row(episc_row_store *store, uint32_t episode, uint32_t cut,
                           const uint32_t *counts, uint32_t size) {
    const episc_entry key = {episode, cut, EPISC_ROW, episc_sorted_row(counts, size)};
    const uint32_t number = episc_intern(&store->distinct, &key, sizeof key);
    if (number == store->blocks.count)
        PUSH(store->distinct.memory, store->blocks, 0);
    return number;
}

/* Most rows are zeros and ones, and are known by their sum. */
void episc_store_row(episc_row_store *store, uint32_t episode, uint32_t cut, const uint32_t *counts,
                     uint32_t size) {
    uint32_t any = 0;
    uint32_t sum = 0;
    for (uint32_t shift = 0; shift < size; shift++) {
        any |= counts[shift];
        sum += counts[shift];
    }
    if (any == 0)
        return;
    if (!store->cuts[episode])
        store->cuts[episode] =
            POOL_ARRAY(store->distinct.memory, episc_cut_rows, rows_of(store->set, episode));
    episc_cut_rows *own = &store->cuts[episode][cut];
    const bool is_plain = any == 1 && size == EPISC_SHIFTS;
    if (is_plain && !own->plain[sum])
        own->plain[sum] = 1 + number_row(store, episode, cut, counts, size);
    const uint32_t number =
        is_plain ? own->plain[sum] - 1 : number_row(store, episode, cut, counts, size);
    store->blocks.items[number]++;
    for (uint32_t shift = 0; size == EPISC_SHIFTS && shift < EPISC_SHIFTS; shift++)
        own->sums[shift] += counts[shift];
    /* A block with fewer shifts repeats its slid counts, so that the sums compare. */
    for (uint32_t shift = 0; size < EPISC_SHIFTS && shift < EPISC_SHIFTS; shift++)
        own->sums[shift] += counts[shift && size > 1 ? 1 + (shift - 1) % (size - 1) : 0];
}

void episc_append_entry(pool *memory, word_vector *words, const episc_entry *entry) {
    RESERVE(memory, *words, EPISC_ENTRY_WORDS);
    memcpy(words->items + words->count, entry, sizeof *entry);
    words->count += EPISC_ENTRY_WORDS;
}

void episc_append_rows(pool *memory, word_vector *words, const episc_row_store *store) {
    for (uint32_t number = 0; number < interner_count(&store->distinct); number++) {
        episc_entry entry =
            *(const episc_entry *)(const void *)interner_key(&store->distinct, number).bytes;
        entry.row.blocks = store->blocks.items[number];
        episc_append_entry(memory, words, &entry);
    }
    for (uint32_t episode = 0; episode < store->set->set->episode_count; episode++) {
        for (uint32_t cut = 0; store->cuts[episode] && cut < rows_of(store->set, episode); cut++) {
            episc_entry entry = {episode, cut, EPISC_SHIFT_SUMS, {EPISC_SHIFTS, {0}, 0}};
            memcpy(entry.row.counts, store->cuts[episode][cut].sums, sizeof entry.row.counts);
            episc_append_entry(memory, words, &entry);
        }
    }
}

/* Only rows are told apart by their counts. */
static int compare_entries(const void *left, const void *right) {
    const uint64_t *a = left;
    const uint64_t *b = right;
    const size_t end = ((const episc_entry *)left)->kind == EPISC_ROW
                           ? offsetof(episc_entry, row.blocks)
                           : offsetof(episc_entry, row);
    for (size_t i = 0; i < end / sizeof *a; i++)
        if (a[i] != b[i])
            return COMPARE(a[i], b[i]);
    return 0;
}

void episc_settle_entries(word_vector *words) {
    episc_entry *entries = (episc_entry *)words->items;
    const size_t count = words->count / EPISC_ENTRY_WORDS;
    episc_sort(entries, count, sizeof *entries, compare_entries);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept == 0 || compare_entries(&entries[kept - 1], &entries[i]) != 0) {
            entries[kept++] = entries[i];
            continue;
        }
        entries[kept - 1].row.blocks += entries[i].row.blocks;
        for (size_t shift = 0; entries[i].kind != EPISC_ROW && shift < EPISC_SHIFTS; shift++)
            entries[kept - 1].row.counts[shift] += entries[i].row.counts[shift];
    }
    words->count = kept * EPISC_ENTRY_WORDS;
}
