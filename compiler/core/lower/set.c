#include "core/lower/set.h"

#include <inttypes.h>

#include "core/lower/narrow.h"
#include "core/lower/symbols.h"
#include "core/machine/window.h"
#include "core/syntax/plan.h"

enum { MOST_WARNINGS = 10, PLAIN_TABLE_FORMAT = 1 };

static void warn_of_equivalents(const pool *memory, const program *built) {
    const listed_episode *listed = built->source->episodes.items;
    uint64_t count = 0;
    for (uint32_t i = 0; i < built->set.episode_count; i++) {
        const uint32_t first = built->set.episodes[i].hypothesis;
        if (first != i && count++ < MOST_WARNINGS)
            warn_at(memory, listed[i].where,
                    "this episode is equivalent to %.300s on line %" PRIu32
                    "; they count as one test",
                    built->set.episodes[first].text, listed[first].where.line);
    }
    if (count > MOST_WARNINGS)
        warn_at(memory, (place){0}, "%s more episodes are equivalent to earlier ones",
                episc_grouped_digits(count - MOST_WARNINGS).text);
}

typedef struct {
    interner orders;
    interner limited;
} kind_table;

/* A small number that equivalent episodes share. */
static uint32_t kind_of_episode(kind_table *kinds, const program *built, uint32_t index) {
    const catalog *source = built->source;
    const episc_text packed = written_form(&source->episodes.items[index]);
    /* With ties, as sliding makes them too, only the same order is equivalent. */
    const uint64_t key[] = {source->null != EPISC_NULL_INDEPENDENT
                                ? episc_intern(&kinds->orders, packed.bytes, packed.size)
                                : built->kind_of[index],
                            limit_of(source, index), is_shuffled(source, index)};
    return source->is_timed ? episc_intern(&kinds->limited, key, sizeof key) : (uint32_t)key[0];
}

static episc_episode *describe_episodes(pool *memory, const program *built) {
    const catalog *source = built->source;
    episc_episode *episodes = POOL_ARRAY(memory, episc_episode, source->episodes.count);
    pool *scratch = episc_pool_new(memory);
    kind_table kinds = {{.memory = scratch}, {.memory = scratch}};
    id_vector first_of_kind = {0};
    for (uint32_t i = 0; i < source->episodes.count; i++) {
        const listed_episode *listed = &source->episodes.items[i];
        episode_plan plan;
        plan_episode(source, listed, &plan);
        const uint32_t kind = kind_of_episode(&kinds, built, i);
        while (first_of_kind.count <= kind)
            PUSH(scratch, first_of_kind, NOT_FOUND);
        first_of_kind.items[kind] = (uint32_t)episc_min(first_of_kind.items[kind], i);
        episodes[i] = (episc_episode){.name = listed->name,
                                      .text = episode_text(source, memory, written_form(listed)),
                                      .nodes = plan.nodes,
                                      .relations = count_relations(&plan.order),
                                      .hypothesis = first_of_kind.items[kind]};
    }
    episc_pool_free(scratch);
    return episodes;
}

/* Counts that were not spelt out add to their label's nodes. A label that only follows `not` has
 * none. */
static void add_planned_labels(pool *memory, const episode_plan *plan, size_t first,
                               id_vector *symbols, id_vector *nodes) {
    for (uint32_t node = 0; node < plan->order.count; node++) {
        bool has_guard = !plan->guard[node];
        for (size_t label = first; label < symbols->count; label++) {
            nodes->items[label] +=
                symbols->items[label] == plan->order.label[node] ? plan->count[node] - 1 : 0;
            has_guard |= symbols->items[label] == plan->guard[node];
        }
        if (has_guard)
            continue;
        PUSH(memory, *symbols, plan->guard[node]);
        PUSH(memory, *nodes, 0);
    }
}

static void lower_labels(pool *memory, program *built) {
    pool *scratch = episc_pool_new(memory);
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
        episode_plan plan;
        plan_episode(built->source, &built->source->episodes.items[i], &plan);
        add_planned_labels(scratch, &plan, symbols.count - labels.count, &symbols, &nodes);
        PUSH(scratch, first, (uint32_t)symbols.count);
    }
    built->set.first_label = narrow_array(memory, first.items, first.count, 0);
    built->set.label_symbol = narrow_array(memory, symbols.items, symbols.count, 0);
    built->set.label_nodes = narrow_array(memory, nodes.items, nodes.count, 0);
    episc_pool_free(scratch);
}

static const uint64_t *list_limits(pool *memory, const catalog *source) {
    uint64_t *limits = POOL_ARRAY(memory, uint64_t, source->episodes.count);
    for (size_t i = 0; i < source->episodes.count; i++)
        limits[i] = limit_of(source, i);
    return limits;
}

void lower_set(pool *memory, program *built) {
    const catalog *source = built->source;
    episc_episode *episodes = describe_episodes(memory, built);
    built->set =
        (episc_set){.format = source->is_timed ? 0 : PLAIN_TABLE_FORMAT,
                    .window = source->window,
                    .min_windows = source->min_windows,
                    .source = base_name(source->source),
                    .input = "tokens",
                    .episode_count = (uint32_t)source->episodes.count,
                    .episodes = episodes,
                    .symbols = lower_symbols(memory, &source->symbols),
                    .tail = source->tail == EPISC_TAIL_SADDLEPOINT ? episc_saddlepoint : NULL};
    warn_of_equivalents(memory, built);
    lower_labels(memory, built);
    built->limits = source->is_timed ? list_limits(memory, source) : NULL;
}
