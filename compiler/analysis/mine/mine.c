/* note [The search for frequent episodes]
 * Support never grows as an episode gains a node or a relation. So each size starts
 * from its parallel episodes and adds one relation at a time, and an episode is counted only if
 * all that it extends are frequent. */
#include "analysis/mine/mine.h"

#include "analysis/mine/ledger.h"

#include <string.h>

enum { SYMBOLS_PER_ROUND = 512 };

static void set_parallel(episode *order, const uint32_t *labels, uint32_t count) {
    order->count = count;
    for (uint32_t node = 0; node < count; node++) {
        order->label[node] = labels[node];
        order->before[node] = 0;
    }
}

/* All orders of one label are equivalent, so only the parallel one is ever kept. */
static bool has_one_label(const episode *order) {
    return order->label[0] == order->label[order->count - 1];
}

static bool is_frequent(const ledger *book, episode *order) {
    if (has_one_label(order))
        memset(order->before, 0, order->count * sizeof(node_set));
    make_canonical(order);
    return known_support(book, order) >= book->threshold;
}

static bool smaller_ones_are_frequent(const ledger *book, const episode *order) {
    for (uint32_t node = 0; node < order->count; node++) {
        episode rest;
        remove_node(order, node, &rest);
        if (!is_frequent(book, &rest))
            return false;
    }
    return true;
}

static bool looser_ones_are_frequent(const ledger *book, const episode *order) {
    for (uint32_t node = 0; node < order->count; node++) {
        EACH_NODE (earlier, covered_nodes(order, node)) {
            episode looser = *order;
            looser.before[node] &= ~only_node(earlier);
            if (!is_frequent(book, &looser))
                return false;
        }
    }
    return true;
}

static void find_singles(ledger *book) {
    for (uint32_t id = 1; id < book->index->symbols; id++) {
        episode single;
        set_parallel(&single, &id, 1);
        record_episode(book, &single, (uint32_t)positions_of(book->index, id).count);
    }
}

static int compare_supports(const void *left, const void *right) {
    const episode_kind *a = left;
    const episode_kind *b = right;
    return a->support != b->support ? COMPARE(b->support, a->support)
                                    : compare_texts(a->first, b->first);
}

/* Frequent symbols go first, so that a threshold that must rise does so early. */
static void find_parallel_pairs(ledger *book) {
    const size_t singles = book->first_listed;
    episc_sort(book->listed.items, singles, sizeof(episode_kind), compare_supports);
    for (size_t next = 0; next < singles && book->listed.items[next].support >= book->threshold;) {
        uint32_t symbols[SYMBOLS_PER_ROUND];
        size_t count = 0;
        episode order;
        for (; count < SYMBOLS_PER_ROUND && next < singles; next++) {
            unpack_episode(book->listed.items[next].first, &order);
            symbols[count++] = order.label[0];
        }
        episc_progress(book->memory, "mining pairs: symbol %zu of %zu", next, singles);
        pool *scratch = episc_pool_new(book->memory);
        const pair_vector pairs =
            count_pairs(scratch, book->index, (id_span){symbols, count}, book->threshold);
        for (size_t i = 0; i < pairs.count; i++) {
            set_parallel(&order, (uint32_t[]){pairs.items[i].first, pairs.items[i].second}, 2);
            record_episode(book, &order, pairs.items[i].support);
        }
        episc_pool_free(scratch);
    }
}

static int compare_packed(const void *left, const void *right) {
    return compare_texts(*(const episc_text *)left, *(const episc_text *)right);
}

/* Joins parallel episodes that differ only in their last labels. Sorted, those are neighbours. */
static void join_parallels(ledger *book, size_t first_smaller) {
    VECTOR(episc_text) parallels = {0};
    episode left;
    episode right;
    for (size_t i = first_smaller; i < book->first_listed; i++) {
        unpack_episode(book->listed.items[i].first, &left);
        if (count_relations(&left) == 0)
            PUSH(book->size_memory, parallels, book->listed.items[i].first);
    }
    episc_sort(parallels.items, parallels.count, sizeof(episc_text), compare_packed);
    const uint32_t last = book->size - 2;
    for (size_t i = 0; i < parallels.count; i++) {
        unpack_episode(parallels.items[i], &left);
        for (size_t j = i; j < parallels.count && known_support(book, &left) >= book->threshold;
             j++) {
            unpack_episode(parallels.items[j], &right);
            if (memcmp(left.label, right.label, last * sizeof(uint32_t)) != 0)
                break;
            right.label[last + 1] = (uint32_t)episc_max(left.label[last], right.label[last]);
            right.label[last] = (uint32_t)episc_min(left.label[last], right.label[last]);
            right.before[right.count++] = 0;
            if (smaller_ones_are_frequent(book, &right))
                propose_episode(book, &right);
        }
    }
}

/* Adds each single relation that leaves the order transitively closed. */
static void propose_tighter(ledger *book, const episode *order, interner *tried) {
    node_set after[EPISC_MAX_NODES];
    find_successors(order, after);
    for (uint32_t later = 0; later < order->count; later++) {
        const node_set unrelated =
            all_nodes(order) & ~(order->before[later] | after[later] | only_node(later));
        EACH_NODE (earlier, unrelated) {
            if ((order->before[earlier] & ~order->before[later]) ||
                (after[later] & ~after[earlier]))
                continue;
            episode tighter = *order;
            packed_episode key;
            tighter.before[later] |= only_node(earlier);
            make_canonical(&tighter);
            pack_episode(&tighter, &key);
            const uint32_t known = interner_count(tried);
            if (episc_intern(tried, key.words, key.size) == known &&
                looser_ones_are_frequent(book, &tighter) &&
                smaller_ones_are_frequent(book, &tighter))
                propose_episode(book, &tighter);
        }
    }
}

static void add_relations(ledger *book, uint32_t first) {
    for (uint32_t end; count_waiting(book), (end = interner_count(&book->frequent)) > first;
         first = end) {
        pool *scratch = episc_pool_new(book->memory);
        interner tried = {.memory = scratch};
        for (uint32_t i = first; i < end; i++) {
            episode order;
            unpack_episode(interner_key(&book->frequent, i), &order);
            if (book->supports.items[i] >= book->threshold && !has_one_label(&order))
                propose_tighter(book, &order, &tried);
        }
        episc_pool_free(scratch);
    }
}

static void search_size(ledger *book, uint32_t size) {
    const size_t first_smaller = book->first_listed;
    const uint32_t first_frequent = interner_count(&book->frequent);
    start_size(book, size);
    if (size == 1)
        find_singles(book);
    else if (size == 2)
        find_parallel_pairs(book);
    else
        join_parallels(book, first_smaller);
    add_relations(book, first_frequent);
    end_size(book);
}

static int compare_listed(const void *left, const void *right) {
    const listed_episode *a = left;
    const listed_episode *b = right;
    if (a->packed.size != b->packed.size)
        return COMPARE(a->packed.size, b->packed.size);
    if (a->support != b->support)
        return COMPARE(b->support, a->support);
    const uint32_t *words[] = {(const void *)a->packed.bytes, (const void *)b->packed.bytes};
    size_t i = 0;
    while (4 * (i + 1) < a->packed.size && words[0][i] == words[1][i])
        i++;
    return COMPARE(words[0][i], words[1][i]);
}

static catalog *list_findings(pool *memory, const ledger *book, const speller *spelling) {
    const event_log *data = book->index->data;
    catalog *set = new_catalog(memory);
    model *null = new_model(memory, data->events);
    set->window = book->index->options->window;
    set->limit = (episc_limit){EPISC_IN_EVENTS, set->window};
    set->null = EPISC_NULL_INDEPENDENT;
    set->model = data->events > 0 ? null : NULL;
    for (size_t i = 0; i < book->listed.count; i++) {
        episode order;
        unpack_episode(book->listed.items[i].first, &order);
        for (uint32_t node = 0; node < order.count; node++) {
            const episc_text symbol = interner_key(data->symbols, order.label[node]);
            if (!probability_in_model(null, symbol))
                add_count(null, symbol, positions_of(book->index, order.label[node]).count);
            order.label[node] = episc_intern(&set->symbols, symbol.bytes, symbol.size);
        }
        list_episode(set, &order, (listed_episode){.support = book->listed.items[i].support});
    }
    settle_catalog(set, spelling);
    episc_sort(set->episodes.items, set->episodes.count, sizeof(listed_episode), compare_listed);
    return set;
}

mined_set mine_episodes(pool *memory, const event_log *data, const mine_options *options,
                        const speller *spelling) {
    pool *scratch = episc_pool_new(memory);
    const log_index index = index_log(scratch, data, options);
    ledger book = new_ledger(scratch, &index);
    mined_set mined = {.threshold = {book.threshold}};
    do {
        search_size(&book, ++mined.sizes);
        mined.threshold[mined.sizes] = book.threshold;
        mined.found[mined.sizes] = book.listed.count - book.first_listed;
    } while (mined.found[mined.sizes] > 0 &&
             mined.sizes < episc_min(options->max_nodes, options->window));
    for (uint32_t id = 1; id < index.symbols; id++)
        mined.commonest = episc_max(mined.commonest, positions_of(&index, id).count);
    mined.set = list_findings(memory, &book, spelling);
    episc_pool_free(scratch);
    return mined;
}
