/* Ranking and folding, which make a thousand significant episodes read as a dozen findings. */
#include "test/verdict.h"

#include <math.h>
#include <stdlib.h>

/* Lower comes first. */
typedef struct {
    double score;
    uint8_t tier; /* significant, tested, or neither; it goes before the score */
    uint8_t nodes;
    uint16_t lacking; /* relations */
    uint32_t episode;
} rank_entry;

static int compare_ranks(const void *left, const void *right) {
    const rank_entry *a = left;
    const rank_entry *b = right;
    if (a->tier != b->tier)
        return a->tier < b->tier ? -1 : 1;
    if (a->score != b->score)
        return a->score < b->score ? -1 : 1;
    if (a->nodes != b->nodes)
        return a->nodes - b->nodes;
    if (a->lacking != b->lacking)
        return a->lacking - b->lacking;
    return (a->episode > b->episode) - (a->episode < b->episode);
}

/* A score is rounded so that episodes with the same windows tie, and the simpler one leads. */
static rank_entry rank_of(const episc_set *set, const episc_result *result, double score,
                          uint32_t episode) {
    const episc_episode *listed = &set->episodes[episode];
    if (result->status != EPISC_TESTED)
        return (rank_entry){-(double)result->windows, 2, 0, 0, episode};
    return (rank_entry){round(score * 1000), !result->significant, (uint8_t)listed->nodes,
                        (uint16_t)(UINT16_MAX - listed->relations), episode};
}

/* Lists all episodes, or only the significant. Returns how many, or SIZE_MAX without memory. */
static size_t rank_some(const episc_set *set, const episc_result *results, const double *scores,
                        bool wants_all, uint32_t *order) {
    rank_entry *entries = malloc(((size_t)set->episode_count + 1) * sizeof *entries);
    if (!entries)
        return SIZE_MAX;
    size_t count = 0;
    for (uint32_t episode = 0; episode < set->episode_count; episode++)
        if (wants_all || results[episode].significant)
            entries[count++] = rank_of(set, &results[episode], scores[episode], episode);
    qsort(entries, count, sizeof *entries, compare_ranks);
    for (size_t rank = 0; rank < count; rank++)
        order[rank] = entries[rank].episode;
    free(entries);
    return count;
}

bool episc_rank(const episc_set *set, const episc_result *results, const double *scores,
                uint32_t *order) {
    return rank_some(set, results, scores, true, order) != SIZE_MAX;
}

/* Leaders, in one chain for each symbol: that of their first label. Links are ranks plus one. */
typedef struct {
    const episc_set *set;
    uint32_t *order;
    uint32_t *older;     /* by rank */
    uint32_t *newest;    /* by symbol */
    uint32_t *available; /* by symbol: its nodes in the episode at hand */
} leader_index;

static void offer_labels(const leader_index *index, uint32_t episode, bool offered) {
    const episc_set *set = index->set;
    const uint32_t end = episc_at(set->first_label, episode + 1);
    for (uint32_t label = episc_at(set->first_label, episode); label < end; label++)
        index->available[episc_at(set->label_symbol, label)] =
            offered ? episc_at(set->label_nodes, label) : 0;
}

static bool labels_are_available(const leader_index *index, uint32_t episode) {
    const episc_set *set = index->set;
    const uint32_t end = episc_at(set->first_label, episode + 1);
    for (uint32_t label = episc_at(set->first_label, episode); label < end; label++)
        if (index->available[episc_at(set->label_symbol, label)] <
            episc_at(set->label_nodes, label))
            return false;
    return true;
}

/* The first match is always a leader, since whatever it folded under would match too. */
static uint32_t find_leader(const leader_index *index, uint32_t episode) {
    const episc_set *set = index->set;
    uint32_t best = EPISC_NOT_FOLDED;
    offer_labels(index, episode, true);
    const uint32_t end = episc_at(set->first_label, episode + 1);
    for (uint32_t label = episc_at(set->first_label, episode); label < end; label++)
        for (uint32_t link = index->newest[episc_at(set->label_symbol, label)]; link;
             link = index->older[link - 1])
            if (link - 1 < best && labels_are_available(index, index->order[link - 1]))
                best = link - 1;
    offer_labels(index, episode, false);
    return best == EPISC_NOT_FOLDED ? best : index->order[best];
}

bool episc_fold(const episc_set *set, const double *scores, episc_result *results) {
    const size_t episodes = set->episode_count;
    const size_t symbols = (size_t)set->symbols.count + 1;
    uint32_t *block = calloc(2 * (episodes + symbols), sizeof *block);
    const size_t significant = block ? rank_some(set, results, scores, false, block) : SIZE_MAX;
    if (significant == SIZE_MAX) {
        free(block);
        return false;
    }
    const leader_index index = {set, block, block + episodes, block + 2 * episodes,
                                block + 2 * episodes + symbols};
    for (uint32_t rank = 0; rank < significant; rank++) {
        const uint32_t episode = index.order[rank];
        const uint32_t leader = find_leader(&index, episode);
        results[episode].folded_into = leader;
        if (leader != EPISC_NOT_FOLDED) {
            results[leader].folded++;
            continue;
        }
        const uint32_t symbol = episc_at(set->label_symbol, episc_at(set->first_label, episode));
        index.older[rank] = index.newest[symbol];
        index.newest[symbol] = rank + 1;
    }
    free(block);
    return true;
}
