#include "analysis/mine/ledger.h"

#include <assert.h>
#include <inttypes.h>

enum { MOST_WAITING = 1 << 15, FEWEST_VARIANTS = 1000000, VARIANTS_PER_EPISODE = 16 };

ledger new_ledger(pool *memory, const log_index *index) {
    const uint64_t asked = index->options->min_support;
    return (ledger){.memory = memory,
                    .index = index,
                    .frequent = {.memory = memory},
                    .threshold = asked ? asked : STARTING_SUPPORT};
}

static void start_waiting(ledger *book) {
    book->waiting_memory = episc_pool_new(book->memory);
    book->waiting = (interner){.memory = book->waiting_memory};
}

void start_size(ledger *book, uint32_t size) {
    book->size = size;
    book->first_listed = book->listed.count;
    book->room = book->index->options->max_episodes - book->listed.count;
    book->overflowed = false;
    book->size_memory = episc_pool_new(book->memory);
    book->all = new_machines(book->size_memory);
    book->kinds = (interner){.memory = book->size_memory};
    book->kind_supports = (id_vector){0};
    start_waiting(book);
}

static _Noreturn void fail_overflow(const ledger *book) {
    const mine_options *options = book->index->options;
    episc_fail(
        book->memory,
        "more than %" PRIu64 " episodes of up to %" PRIu32 " node%s have a support of %" PRIu64
        "; raise --min-support or --max-episodes, lower --max-nodes, or leave out --min-support "
        "to have thresholds chosen",
        options->max_episodes, book->size, book->size == 1 ? "" : "s", options->min_support);
}

/* A size that overflows leaves half the room to the larger sizes. */
static void keep_within_room(ledger *book) {
    const size_t count = book->listed.count - book->first_listed;
    if (count <= book->room)
        return;
    if (book->index->options->min_support)
        fail_overflow(book);
    if (!book->overflowed && book->size < book->index->options->max_nodes)
        book->room -= book->room / 2;
    book->overflowed = true;
    episode_kind *kinds = book->listed.items + book->first_listed;
    uint32_t *supports = POOL_ARRAY(book->waiting_memory, uint32_t, count);
    for (size_t i = 0; i < count; i++)
        supports[i] = kinds[i].support;
    sort_ids(supports, count);
    book->threshold = supports[count - 1 - book->room] + 1ull;
    book->listed.count = book->first_listed;
    for (size_t i = 0; i < count; i++)
        if (kinds[i].support >= book->threshold)
            book->listed.items[book->listed.count++] = kinds[i];
}

void end_size(ledger *book) {
    count_waiting(book);
    episc_pool_free(book->waiting_memory);
    episc_pool_free(book->size_memory);
}

uint32_t known_support(const ledger *book, const episode *order) {
    packed_episode key;
    pack_episode(order, &key);
    const uint32_t number = episc_interner_find(&book->frequent, key.words, key.size);
    return number == NOT_FOUND ? 0 : book->supports.items[number];
}

static void record_packed(ledger *book, episc_text packed, uint32_t support, bool is_first) {
    if (support < book->threshold)
        return;
    const uint32_t number = episc_intern(&book->frequent, packed.bytes, packed.size);
    assert(number == book->supports.count);
    PUSH(book->memory, book->supports, support);
    if (is_first)
        PUSH(book->memory, book->listed,
             (episode_kind){interner_key(&book->frequent, number), support});
    if (number > FEWEST_VARIANTS + VARIANTS_PER_EPISODE * book->index->options->max_episodes)
        episc_fail(book->memory,
                   "episodes of %" PRIu32
                   " nodes have too many equivalent forms to search; lower --max-nodes",
                   book->size);
    if (book->listed.count - book->first_listed > 2 * book->room)
        keep_within_room(book);
}

void record_episode(ledger *book, const episode *order, uint32_t support) {
    packed_episode key;
    pack_episode(order, &key);
    record_packed(book, (episc_text){(const char *)key.words, key.size}, support, true);
}

void propose_episode(ledger *book, const episode *order) {
    packed_episode key;
    pack_episode(order, &key);
    if (episc_interner_find(&book->frequent, key.words, key.size) == NOT_FOUND)
        episc_intern(&book->waiting, key.words, key.size);
    if (interner_count(&book->waiting) == MOST_WAITING)
        count_waiting(book);
}

/* An episode with no repeated label is a kind of its own, and gets NOT_FOUND. */
static uint32_t kind_of(ledger *book, episc_text packed) {
    episode order;
    unpack_episode(packed, &order);
    if (!has_repeated_label(&order))
        return NOT_FOUND;
    allow_states(book->all, book->index->options->max_states, UINT32_MAX);
    const uint32_t key = equivalence_key(book->all, add_to_m(book->all, &order), &order);
    if (book->all->overflow)
        episc_fail(book->memory,
                   "an episode of %" PRIu32
                   " nodes makes %s grow past the limit; lower --max-nodes, or "
                   "raise --max-states",
                   book->size, book->all->overflow);
    return episc_intern(&book->kinds, &key, sizeof key);
}

void count_waiting(ledger *book) {
    pool *scratch = book->waiting_memory;
    const uint32_t count = interner_count(&book->waiting);
    uint32_t *kinds = POOL_ARRAY(scratch, uint32_t, count);
    bool *is_first = POOL_ARRAY(scratch, bool, count);
    episc_text *fresh = POOL_ARRAY(scratch, episc_text, count);
    uint32_t *supports = POOL_ARRAY(scratch, uint32_t, count);
    size_t fresh_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        kinds[i] = kind_of(book, interner_key(&book->waiting, i));
        is_first[i] = kinds[i] == NOT_FOUND || kinds[i] == book->kind_supports.count;
        if (kinds[i] == book->kind_supports.count)
            PUSH(book->size_memory, book->kind_supports, 0);
        if (is_first[i])
            fresh[fresh_count++] = interner_key(&book->waiting, i);
    }
    count_supports(book->index, fresh, fresh_count, supports);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t support = is_first[i] ? *supports++ : book->kind_supports.items[kinds[i]];
        if (kinds[i] != NOT_FOUND)
            book->kind_supports.items[kinds[i]] = support;
        record_packed(book, interner_key(&book->waiting, i), support, is_first[i]);
    }
    keep_within_room(book);
    episc_pool_free(scratch);
    start_waiting(book);
}
