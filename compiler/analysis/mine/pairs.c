#include "analysis/mine/support.h"

#include "base/tasks.h"

#include <pthread.h>
#include <stdatomic.h>

log_index index_log(pool *memory, const event_log *data, const mine_options *options) {
    const uint32_t symbols = interner_count(data->symbols);
    const log_index index = {memory,
                             data,
                             options,
                             symbols,
                             POOL_ARRAY(memory, uint32_t, symbols + 2),
                             POOL_ARRAY(memory, uint32_t, data->events)};
    const uint32_t *ids = data->ids.items;
    for (size_t i = 0; i < data->ids.count; i++)
        if (ids[i] != EPISC_END_SEQUENCE)
            index.first[ids[i] + 2]++;
    for (uint32_t id = 0; id < symbols; id++)
        index.first[id + 2] += index.first[id + 1];
    for (uint32_t i = 0; i < data->ids.count; i++)
        if (ids[i] != EPISC_END_SEQUENCE)
            index.positions[index.first[ids[i] + 1]++] = i;
    return index;
}

typedef struct {
    const log_index *index;
    id_span symbols;
    uint64_t threshold;
    atomic_size_t next;
    pthread_mutex_t lock;
    pool *memory;
    pair_vector found;
} pair_search;

typedef struct {
    uint32_t windows;
    uint32_t free_from; /* the first position after the last window */
} partner;

typedef struct {
    partner *partners; /* by id */
    uint32_t *met;
    size_t met_count;
} pair_counter;

static void offer_window(pair_counter *counter, uint32_t id, uint32_t start, uint32_t end) {
    partner *other = &counter->partners[id];
    if (start < other->free_from)
        return;
    if (other->windows++ == 0)
        counter->met[counter->met_count++] = id;
    other->free_from = end + 1;
}

/* A minimal window holds the symbol once, at one end, so only the events between one occurrence
 * and the next can pair with it. */
static void walk_occurrences(const log_index *index, uint32_t symbol, pair_counter *counter) {
    const uint32_t *ids = index->data->ids.items;
    const uint32_t window = index->options->window;
    const id_span places = positions_of(index, symbol);
    for (size_t i = 0; i < places.count; i++) {
        const uint32_t here = places.items[i];
        for (uint32_t at = here;
             at-- > 0 && here - at < window && ids[at] != EPISC_END_SEQUENCE && ids[at] != symbol;)
            offer_window(counter, ids[at], at, here);
        for (uint32_t at = here + 1; at - here < window && ids[at] != EPISC_END_SEQUENCE; at++) {
            offer_window(counter, ids[at], here, at);
            if (ids[at] == symbol)
                break;
        }
    }
}

static bool is_partner_of(const log_index *index, uint32_t symbol, uint32_t other) {
    const size_t own = positions_of(index, symbol).count;
    const size_t others = positions_of(index, other).count;
    return other != EPISC_OTHER && (others > own || (others == own && other <= symbol));
}

static void pair_worker(void *context, size_t worker) {
    (void)worker;
    pair_search *search = context;
    const log_index *index = search->index;
    pool *scratch = episc_pool_new(search->memory);
    pair_counter counter = {POOL_ARRAY(scratch, partner, index->symbols),
                            POOL_ARRAY(scratch, uint32_t, index->symbols), 0};
    for (size_t task; (task = atomic_fetch_add(&search->next, 1)) < search->symbols.count;) {
        const uint32_t symbol = search->symbols.items[task];
        walk_occurrences(index, symbol, &counter);
        episc_lock(episc_context_of(scratch), &search->lock);
        while (counter.met_count > 0) {
            const uint32_t other = counter.met[--counter.met_count];
            const uint32_t support = counter.partners[other].windows;
            if (support >= search->threshold && is_partner_of(index, symbol, other))
                PUSH(search->memory, search->found,
                     (counted_pair){(uint32_t)episc_min(symbol, other),
                                    (uint32_t)episc_max(symbol, other), support});
            counter.partners[other] = (partner){0, 0};
        }
        episc_unlock(episc_context_of(scratch), &search->lock);
    }
    episc_pool_free(scratch);
}

static int compare_pairs(const void *left, const void *right) {
    const counted_pair *a = left;
    const counted_pair *b = right;
    if (a->support != b->support)
        return COMPARE(b->support, a->support);
    return a->first != b->first ? COMPARE(a->first, b->first) : COMPARE(a->second, b->second);
}

pair_vector count_pairs(pool *memory, const log_index *index, id_span symbols, uint64_t threshold) {
    pair_search search = {index, symbols, threshold, 0, PTHREAD_MUTEX_INITIALIZER, memory, {0}};
    episc_run_tasks(memory, index->options->threads,
                    episc_min(index->options->threads, symbols.count), pair_worker, &search);
    episc_sort(search.found.items, search.found.count, sizeof(counted_pair), compare_pairs);
    return search.found;
}
