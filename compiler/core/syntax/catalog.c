#include "core/syntax/catalog.h"

#include <inttypes.h>
#include <string.h>

#include "core/syntax/steps.h"

catalog *new_catalog(pool *memory) {
    catalog *set = POOL_ARRAY(memory, catalog, 1);
    *set = (catalog){.memory = memory,
                     .source = "episodes.ep",
                     .min_windows = DEFAULT_MIN_WINDOWS,
                     .symbols = {.memory = memory}};
    episc_intern(&set->symbols, "", 0);
    return set;
}

episc_text keep_packed(pool *memory, const episode *order) {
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
    subset->rules.count = subset->forbidden.count = 0;
    memset(&subset->episodes, 0, sizeof subset->episodes);
    for (size_t i = 0; i < chosen.count; i++)
        PUSH(memory, subset->episodes, set->episodes.items[chosen.items[i]]);
    return subset;
}
