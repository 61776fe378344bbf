#include "lower/program.h"

#include "app/print.h"
#include "lower/tables.h"
#include "machine/window.h"

#include <inttypes.h>
#include <string.h>

enum { STATES_PER_EPISODE = 32, MOST_WARNINGS = 10 };

episc_array narrow_array(pool *memory, const uint32_t *items, size_t count, uint32_t largest) {
    for (size_t i = 0; i < count; i++)
        largest = (uint32_t)episc_max(largest, items[i]);
    const uint32_t width = largest > UINT16_MAX ? 4 : largest > UINT8_MAX ? 2 : 1;
    void *narrow = pool_allocate(memory, count + 1, width);
    for (size_t i = 0; i < count; i++) {
        if (width == 1)
            ((uint8_t *)narrow)[i] = (uint8_t)items[i];
        else if (width == 2)
            ((uint16_t *)narrow)[i] = (uint16_t)items[i];
        else
            ((uint32_t *)narrow)[i] = items[i];
    }
    return (episc_array){narrow, width};
}

_Noreturn void fail_too_large(const program *built, size_t index, const char *part,
                              const char *advice, const compile_options *options) {
    const listed_episode *listed = &built->source->episodes.items[index];
    const char *text = listed->name
                           ? listed->name
                           : episode_text(built->source, built->all->memory, listed->packed);
    fail_at(listed->where,
            "episode %.*s%s makes %s grow past the limit of --max-states %" PRIu64
            "; %s, or raise --max-states",
            BRIEF(text_of(text)), strlen(text) > BRIEF_SIZE ? "..." : "", part,
            options->max_states ? options->max_states : DEFAULT_MAX_STATES, advice);
}

/* By default the limit holds for what one episode adds, and the total grows with the set. */
static void allow_episode(const program *built, const compile_options *options) {
    const uint64_t total = DEFAULT_MAX_STATES + STATES_PER_EPISODE * built->source->episodes.count;
    if (options->max_states)
        allow_states(built->all, options->max_states, options->max_states);
    else
        allow_states(built->all, DEFAULT_MAX_STATES, total);
}

program *build_machines(pool *memory, const catalog *source, const compile_options *options) {
    program *built = POOL_ARRAY(memory, program, 1);
    built->source = source;
    built->all = new_machines(memory);
    built->state_of = POOL_ARRAY(memory, uint32_t, source->episodes.count);
    built->kind_of = POOL_ARRAY(memory, uint64_t, source->episodes.count);
    for (size_t i = 0; i < source->episodes.count; i++) {
        episode order;
        unpack_episode(source->episodes.items[i].packed, &order);
        allow_episode(built, options);
        built->state_of[i] = add_to_m(built->all, &order);
        extend_sm(built->all);
        extend_co(built->all);
        built->kind_of[i] = equivalence_key(built->all, built->state_of[i], &order);
        if (built->all->overflow)
            fail_too_large(built, i, built->all->overflow,
                           "give it fewer unordered nodes or repeated labels", options);
        if (i % 1024 == 0)
            episc_progress("building machines: episode %zu of %zu", i + 1, source->episodes.count);
    }
    return built;
}

static void warn_of_equivalents(const program *built) {
    const listed_episode *listed = built->source->episodes.items;
    uint64_t count = 0;
    for (uint32_t i = 0; i < built->set.episode_count; i++) {
        const uint32_t first = built->set.episodes[i].hypothesis;
        if (first != i && count++ < MOST_WARNINGS)
            warn_at(listed[i].where,
                    "this episode is equivalent to %.300s on line %" PRIu32
                    "; they count as one test",
                    built->set.episodes[first].text, listed[first].where.line);
    }
    if (count > MOST_WARNINGS)
        warn_at((place){0}, "%s more episodes are equivalent to earlier ones",
                episc_grouped_digits(count - MOST_WARNINGS).text);
}

static episc_episode *describe_episodes(pool *memory, const program *built) {
    const catalog *source = built->source;
    episc_episode *episodes = POOL_ARRAY(memory, episc_episode, source->episodes.count);
    pool *scratch = pool_new();
    interner kinds = {.memory = scratch};
    id_vector first_of_kind = {0};
    for (uint32_t i = 0; i < source->episodes.count; i++) {
        const listed_episode *listed = &source->episodes.items[i];
        episode order;
        unpack_episode(listed->packed, &order);
        const uint32_t kind = intern(&kinds, &built->kind_of[i], sizeof(uint64_t));
        if (kind >= first_of_kind.count)
            PUSH(scratch, first_of_kind, i);
        episodes[i] = (episc_episode){.name = listed->name,
                                      .text = episode_text(source, memory, listed->packed),
                                      .nodes = order.count,
                                      .relations = count_relations(&order),
                                      .hypothesis = first_of_kind.items[kind]};
    }
    pool_free(scratch);
    return episodes;
}

static void lower_labels(pool *memory, program *built) {
    pool *scratch = pool_new();
    id_vector first = {0};
    id_vector symbols = {0};
    id_vector nodes = {0};
    PUSH(scratch, first, 0);
    for (uint32_t i = 0; i < built->set.episode_count; i++) {
        episode order;
        episode shape;
        label_list labels;
        unpack_episode(built->source->episodes.items[i].packed, &order);
        find_shape(&order, &labels, &shape);
        for (uint32_t label = 0; label < labels.count; label++) {
            PUSH(scratch, symbols, labels.symbol[label]);
            PUSH(scratch, nodes, labels.nodes[label]);
        }
        PUSH(scratch, first, (uint32_t)symbols.count);
    }
    built->set.first_label = narrow_array(memory, first.items, first.count, 0);
    built->set.label_symbol = narrow_array(memory, symbols.items, symbols.count, 0);
    built->set.label_nodes = narrow_array(memory, nodes.items, nodes.count, 0);
    pool_free(scratch);
}

program *compile_catalog(pool *memory, const catalog *source, const compile_options *options) {
    check_catalog(source);
    program *built = build_machines(memory, source, options);
    episc_episode *episodes = describe_episodes(memory, built);
    built->set = (episc_set){.format = EPISC_TABLE_FORMAT,
                             .window = source->window,
                             .min_windows = source->min_windows,
                             .source = base_name(source->source),
                             .input = "tokens",
                             .episode_count = (uint32_t)source->episodes.count,
                             .episodes = episodes,
                             .symbols = lower_symbols(memory, &source->symbols),
                             .machine = lower_machine(memory, built, episodes)};
    warn_of_equivalents(built);
    lower_labels(memory, built);
    if (source->model)
        lower_model(memory, built, options);
    return built;
}
