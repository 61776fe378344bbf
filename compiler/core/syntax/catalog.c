#include "core/syntax/catalog.h"

#include <inttypes.h>
#include <string.h>

catalog *new_catalog(pool *memory) {
    catalog *set = POOL_ARRAY(memory, catalog, 1);
    *set = (catalog){.memory = memory,
                     .source = "episodes.ep",
                     .min_windows = DEFAULT_MIN_WINDOWS,
                     .symbols = {.memory = memory}};
    episc_intern(&set->symbols, "", 0);
    return set;
}

static episc_text keep_packed(pool *memory, const episode *order) {
    packed_episode packed;
    pack_episode(order, &packed);
    return (episc_text){episc_pool_copy(memory, packed.words, packed.size), packed.size};
}

void list_episode(catalog *set, const episode *order, listed_episode details) {
    if (set->episodes.count == MOST_EPISODES)
        fail_at(set->memory, details.where, "a set holds at most %d episodes; split it",
                MOST_EPISODES);
    details.packed = keep_packed(set->memory, order);
    PUSH(set->memory, set->episodes, details);
}

typedef struct {
    episc_text text;
    uint32_t label;
    place first_mention;
} named_label;

static int compare_labels(const void *left, const void *right) {
    return compare_texts(((const named_label *)left)->text, ((const named_label *)right)->text);
}

/* Returns the new label for each old one. */
static const uint32_t *sort_symbols(catalog *set, pool *scratch) {
    const uint32_t count = interner_count(&set->symbols);
    named_label *sorted = POOL_ARRAY(scratch, named_label, count);
    uint32_t *relabel = POOL_ARRAY(scratch, uint32_t, count);
    for (uint32_t label = 0; label < count; label++)
        sorted[label] = (named_label){
            interner_key(&set->symbols, label), label,
            label < set->first_mention.count ? set->first_mention.items[label] : (place){0}};
    episc_sort(sorted, count, sizeof *sorted, compare_labels);
    set->symbols = (interner){.memory = set->memory};
    set->first_mention.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        relabel[sorted[i].label] =
            episc_intern(&set->symbols, sorted[i].text.bytes, sorted[i].text.size);
        PUSH(set->memory, set->first_mention, sorted[i].first_mention);
    }
    return relabel;
}

/* A stem that the stemmer would shorten again goes in quotes, so that it reads back as itself. */
static void spell_symbols(catalog *set, const speller *spelling, pool *scratch) {
    text_buffer printed = {.memory = scratch};
    set->spellings = POOL_ARRAY(set->memory, const char *, interner_count(&set->symbols));
    for (uint32_t label = 1; label < interner_count(&set->symbols); label++) {
        const episc_text symbol = interner_key(&set->symbols, label);
        const episc_text reread =
            spelling ? spelling->respell(spelling->context, symbol, false) : symbol;
        clear_buffer(&printed);
        append_symbol(&printed, symbol, compare_texts(reread, symbol) != 0);
        set->spellings[label] =
            episc_pool_copy(set->memory, printed.bytes.items, printed.bytes.count);
    }
}

void settle_catalog(catalog *set, const speller *spelling) {
    pool *scratch = episc_pool_new(set->memory);
    const uint32_t *relabel = sort_symbols(set, scratch);
    spell_symbols(set, spelling, scratch);
    for (size_t i = 0; i < set->episodes.count; i++) {
        episode order;
        unpack_episode(set->episodes.items[i].packed, &order);
        for (uint32_t node = 0; node < order.count; node++)
            order.label[node] = relabel[order.label[node]];
        make_canonical(&order);
        packed_episode packed;
        pack_episode(&order, &packed);
        memcpy((char *)set->episodes.items[i].packed.bytes, packed.words, packed.size);
    }
    episc_pool_free(scratch);
}

static _Noreturn void fail_missing_symbol(const catalog *set, uint32_t label) {
    const char *symbol = set->spellings[label];
    const place where = set->first_mention.items[label];
    episc_suggestion nearest = {interner_key(&set->symbols, label), NULL, 0};
    for (uint32_t i = 0; i < interner_count(&set->model->symbols); i++)
        episc_offer(&nearest, interner_key(&set->model->symbols, i).bytes);
    if (nearest.best)
        fail_at(set->memory, where,
                "the model lacks %.200s; did you mean %s? Otherwise add it to the model", symbol,
                nearest.best);
    fail_at(set->memory, where, "the model lacks %.200s; add it, with '= 0' if it never occurs",
            symbol);
}

void check_catalog(const catalog *set, bool uses_model) {
    for (size_t i = 0; i < set->episodes.count; i++) {
        episode order;
        unpack_episode(set->episodes.items[i].packed, &order);
        if (!set->in_time && order.count > limit_of(set, i))
            fail_at(set->memory, set->episodes.items[i].where,
                    "this episode has %" PRIu32 " nodes, more than a window of %" PRIu64
                    " can hold; raise the window to at least %" PRIu32,
                    order.count, limit_of(set, i), order.count);
        for (uint32_t node = 0; uses_model && node < order.count; node++)
            if (!probability_in_model(set->model, interner_key(&set->symbols, order.label[node])))
                fail_missing_symbol(set, order.label[node]);
    }
}

const char *episode_text(const catalog *set, pool *memory, episc_text packed) {
    pool *scratch = episc_pool_new(memory);
    text_buffer printed = {.memory = scratch};
    episode order;
    unpack_episode(packed, &order);
    append_episode(&printed, &order, set->spellings);
    const char *text = episc_pool_copy(memory, printed.bytes.items, printed.bytes.count);
    episc_pool_free(scratch);
    return text;
}

catalog *select_episodes(pool *memory, const catalog *set, id_span chosen) {
    catalog *subset = POOL_ARRAY(memory, catalog, 1);
    *subset = *set;
    subset->memory = memory;
    subset->model = NULL;
    memset(&subset->episodes, 0, sizeof subset->episodes);
    for (size_t i = 0; i < chosen.count; i++)
        PUSH(memory, subset->episodes, set->episodes.items[chosen.items[i]]);
    return subset;
}
