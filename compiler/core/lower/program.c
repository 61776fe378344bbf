#include "core/lower/program.h"

#include <inttypes.h>
#include <string.h>

enum { STATES_PER_EPISODE = 32 };

_Noreturn void fail_too_large(pool *memory, const catalog *source, size_t index, const char *part,
                              const char *advice, const compile_options *options) {
    const listed_episode *listed = &source->episodes.items[index];
    const char *text = listed->name ? listed->name : episode_text(source, memory, listed->packed);
    fail_at(memory, listed->where,
            "episode %.*s%s makes %s grow past the limit of --max-states %" PRIu64
            "; %s, or raise --max-states",
            BRIEF(text_of(text)), strlen(text) > BRIEF_SIZE ? "..." : "", part,
            most_states(options), advice);
}

/* By default the limit holds for what one episode adds, and the total grows with the set. */
static void allow_episode(const program *built, const compile_options *options) {
    const uint64_t total = DEFAULT_MAX_STATES + STATES_PER_EPISODE * built->source->episodes.count;
    if (options->max_states)
        allow_states(built->all, options->max_states, options->max_states);
    else
        allow_states(built->all, DEFAULT_MAX_STATES, total);
}

program *build_machines(pool *memory, const catalog *source, const compile_options *options,
                        wanted_machines wanted) {
    program *built = POOL_ARRAY(memory, program, 1);
    built->source = source;
    built->all = new_machines(memory);
    built->state_of = POOL_ARRAY(memory, uint32_t, source->episodes.count);
    built->kind_of = POOL_ARRAY(memory, uint32_t, source->episodes.count);
    for (size_t i = 0; i < source->episodes.count; i++) {
        episode order;
        unpack_episode(source->episodes.items[i].packed, &order);
        allow_episode(built, options);
        built->state_of[i] = (wanted == ONLY_M ? add_to_m : add_to_all)(built->all, &order);
        built->kind_of[i] = equivalence_key(built->all, built->state_of[i], &order);
        if (built->all->overflow)
            fail_too_large(memory, source, i, built->all->overflow,
                           "give it fewer unordered nodes or repeated symbols", options);
        if (i % 1024 == 0)
            episc_progress(memory, "building machines: episode %zu of %zu", i + 1,
                           source->episodes.count);
    }
    return built;
}
