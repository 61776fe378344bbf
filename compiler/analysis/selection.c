#include "analysis/selection.h"

#include "core/syntax/parser.h"

#include <string.h>

/* The printed form of an episode that may be written in any way. */
static const char *printed_form(pool *memory, reading *how, const char *written) {
    text_buffer statement = {.memory = memory};
    append_string(&statement, "episode ");
    append_clean(&statement, text_of(written));
    const source_file file = {"--only", buffer_text(&statement)};
    const catalog *parsed = parse_catalog(memory, &file, speller_for(how));
    return episode_text(parsed, memory, parsed->episodes.items[0].packed);
}

static uint32_t find_episode(pool *memory, const catalog *set, reading *how, const char *wanted) {
    episc_suggestion nearest = {text_of(wanted), NULL, 0};
    const listed_episode *listed = set->episodes.items;
    for (uint32_t i = 0; i < set->episodes.count; i++) {
        if (listed[i].name && strcmp(listed[i].name, wanted) == 0)
            return i;
        if (listed[i].name)
            episc_offer(&nearest, listed[i].name);
    }
    const char *text = printed_form(memory, how, wanted);
    for (uint32_t i = 0; i < set->episodes.count; i++)
        if (strcmp(episode_text(set, memory, listed[i].packed), text) == 0)
            return i;
    if (nearest.best)
        episc_fail(memory, "%s has no episode '%s'; did you mean '%s'?", set->source, wanted,
                   nearest.best);
    episc_fail(memory, "%s has no episode '%s'; --only takes a name, or an episode's text",
               set->source, wanted);
}

id_span find_named(pool *memory, const prepared_set *prepared, const char *const *words,
                   size_t count) {
    reading *how = new_reading(memory, &prepared->how->options, NULL, NULL);
    how->folder = prepared->how->folder;
    id_vector chosen = {0};
    for (size_t i = 0; i < count; i++)
        PUSH(memory, chosen, find_episode(memory, prepared->set, how, words[i]));
    return (id_span){chosen.items, chosen.count};
}
