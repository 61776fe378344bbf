#include "analysis/summary/findings.h"

#include "analysis/summary/tuning.h"
#include "base/ids.h"
#include "base/rounding.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { MOST_MEASURED = 20000 };

typedef struct {
    pool *memory;
    const axis *timeline;
    const episc_summary *summary;
    word_vector values;
} describer;

/* In nanoseconds, or in events. */
static uint64_t distance_between(const describer *state, uint32_t from, uint32_t to) {
    return state->summary->in_time ? time_between(state->timeline, from, to) : to - from;
}

size_t period_of(const episc_summary *summary, const event_log *log, uint32_t item) {
    const double share = summary->in_time
                             ? ((double)log->times.items[item] - (double)summary->first_time) /
                                   fmax((double)summary->last_time - (double)summary->first_time, 1)
                             : (double)item / (double)log->ids.count;
    return (size_t)fmin(share * EPISC_PERIODS, EPISC_PERIODS - 1);
}

/* For a search that went by the order of events, and so could not slide along the clock. */
static bool keeps_beat(describer *state, const episode_outline *outline, uint64_t span) {
    state->values.count = 0;
    for (uint32_t index = 1; index < outline->count; index++) {
        const uint32_t from = occurrence_of(outline, index - 1)[0];
        const uint32_t to = occurrence_of(outline, index)[0];
        const uint32_t sequence = sequence_of(state->timeline, from, 0);
        if (from < to && sequence_of(state->timeline, to, sequence) == sequence)
            PUSH(state->memory, state->values, distance_between(state, from, to));
    }
    if (state->values.count < FEWEST_BEATS)
        return false;
    const uint64_t low = quantile_of(state->values.items, state->values.count, 0.25);
    const uint64_t high = quantile_of(state->values.items, state->values.count, 0.75);
    return low / 10 > episc_max(span, EPISC_SECOND) && high - low <= low / 20;
}

static void measure_occurrences(describer *state, const episode_outline *outline,
                                episc_finding *found) {
    assert(outline->count > 0 && outline->order.count > 1);
    uint64_t most_on_a_key = 0;
    state->values.count = 0;
    for (uint32_t index = 0, sequence = NOT_FOUND, run = 0, first, last; index < outline->count;
         index++) {
        find_ends(outline, index, &first, &last);
        PUSH(state->memory, state->values,
             distance_between(state, first, last) + !state->summary->in_time);
        const uint32_t own = sequence_of(state->timeline, first, index ? sequence : 0);
        found->keys += own != sequence;
        run = own == sequence ? run + 1 : 1;
        most_on_a_key = episc_max(most_on_a_key, run);
        sequence = own;
        found->periods[period_of(state->summary, state->timeline->log,
                                 state->timeline->item[first])]++;
    }
    found->typical_span = quantile_of(state->values.items, outline->count, 0.5);
    const uint64_t usual = quantile_of(state->values.items, outline->count, USUAL_SPAN_SHARE);
    found->within =
        state->summary->in_time ? round_duration_up(usual) : episc_min(usual, EPISC_MAX_WINDOW);
    const bool is_on_one_key =
        state->timeline->sequence_count >= MANY_SEQUENCES && 2 * most_on_a_key > outline->count;
    const bool keeps_time = state->timeline->ignores_clock
                                ? keeps_beat(state, outline, found->typical_span)
                                : outline->source->keeps_time;
    found->caveat = keeps_time      ? EPISC_CLOCK_CAVEAT
                    : is_on_one_key ? EPISC_ONE_KEY_CAVEAT
                                    : EPISC_NO_CAVEAT;
}

static void measure_steps(describer *state, const episode_outline *outline, episc_finding *found) {
    VECTOR(episc_step) steps = {0};
    for (uint32_t node = 0; node < outline->order.count; node++) {
        EACH_NODE (earlier, covered_nodes(&outline->order, node)) {
            state->values.count = 0;
            for (size_t index = 0; index < outline->count;
                 index += outline->count / MOST_MEASURED + 1)
                PUSH(state->memory, state->values,
                     distance_between(state, occurrence_of(outline, index)[earlier],
                                      occurrence_of(outline, index)[node]));
            PUSH(state->memory, steps,
                 (episc_step){(uint32_t)earlier, node,
                              quantile_of(state->values.items, state->values.count, 0.5)});
        }
    }
    found->steps = steps.items;
    found->step_count = steps.count;
}

episc_example quote_items(pool *memory, const event_log *log, const uint32_t *items,
                          uint32_t count) {
    uint64_t order[EPISC_MAX_NODES] = {0};
    for (uint32_t node = 0; node < count; node++)
        order[node] = (uint64_t)items[node] << 32 | node;
    sort_words(order, count);
    uint32_t *nodes = POOL_ARRAY(memory, uint32_t, 2 * count);
    int64_t *times = POOL_ARRAY(memory, int64_t, count);
    for (uint32_t i = 0; i < count; i++) {
        nodes[i] = (uint32_t)order[i];
        nodes[count + i] = line_at(log, order[i] >> 32);
        times[i] = row_at(log, order[i] >> 32).time;
    }
    return (episc_example){copy_text(memory, key_at(log, order[0] >> 32)), nodes,
                           has_times(log) ? times : NULL, log->lines.count ? nodes + count : NULL,
                           describe_place(memory, log, order[0] >> 32)};
}

static episc_example quote_occurrence(const describer *state, const episode_outline *outline,
                                      size_t index) {
    uint32_t items[EPISC_MAX_NODES] = {0};
    for (uint32_t node = 0; node < outline->order.count; node++)
        items[node] = state->timeline->item[occurrence_of(outline, index)[node]];
    return quote_items(state->memory, state->timeline->log, items, outline->order.count);
}

/* From all over the occurrences, and within the limit. */
static void choose_examples(const describer *state, const episode_outline *outline,
                            episc_finding *found) {
    for (uint32_t index = 0, first, last;
         index < outline->count && found->example_count < EPISC_MOST_EXAMPLES; index++) {
        find_ends(outline, index, &first, &last);
        if (distance_between(state, first, last) + !state->summary->in_time > found->within)
            continue;
        found->examples[found->example_count++] = quote_occurrence(state, outline, index);
        index = (uint32_t)episc_max(index + 1,
                                    outline->count * found->example_count / EPISC_MOST_EXAMPLES) -
                1;
    }
}

static episc_finding describe_outline(describer *state, const episode_outline *outline,
                                      const char *text) {
    const verdict join = outline->source->last_join;
    episc_text *nodes = POOL_ARRAY(state->memory, episc_text, outline->order.count);
    for (uint32_t node = 0; node < outline->order.count; node++)
        nodes[node] = interner_key(state->timeline->log->symbols,
                                   state->timeline->symbol[outline->order.label[node]]);
    episc_finding found = {.episode = text,
                           .occurrences = outline->count,
                           .by_chance = outline->count * join.expected / join.pairs,
                           .log10_p = -join.evidence / log(10),
                           .node_count = outline->order.count,
                           .nodes = nodes};
    measure_occurrences(state, outline, &found);
    measure_steps(state, outline, &found);
    choose_examples(state, outline, &found);
    return found;
}

static id_span labels_of(const episode_outline *outline) {
    return (id_span){outline->order.label, outline->order.count};
}

static int compare_outlines(const void *left, const void *right) {
    const episode_outline *a = left;
    const episode_outline *b = right;
    return a->weight != b->weight ? COMPARE(b->weight, a->weight)
                                  : COMPARE(a->events[0], b->events[0]);
}

static bool has_every_label(const episode_outline *leader, const episode_outline *outline) {
    for (uint32_t node = 0; node < outline->order.count; node++)
        if (count_shared(labels_of(leader), (id_span){&outline->order.label[node], 1}) == 0)
            return false;
    return true;
}

/* A leader takes a outline if they have over two thirds of the smaller one's nodes in common, or if
 * the outline only repeats the leader's labels, as where a part of it met a burst. Returns the
 * leader with the most in common, or their number if there is none. */
static size_t find_leader(const episode_outline *outlines, const id_vector *leaders,
                          const episode_outline *outline) {
    size_t best = leaders->count;
    uint32_t most = 0;
    for (size_t i = 0; i < leaders->count; i++) {
        const episode_outline *leader = &outlines[leaders->items[i]];
        const uint32_t shared = count_shared(labels_of(leader), labels_of(outline));
        const bool overlaps = 3 * shared > 2 * episc_min(leader->order.count, outline->order.count);
        if (shared > most && (overlaps || has_every_label(leader, outline))) {
            best = i;
            most = shared;
        }
    }
    return best;
}

static catalog *list_outlines(const axis *timeline, const outline_vector *outlines,
                              const id_vector *chosen, const speller *spelling, catalog *set) {
    for (size_t i = 0; i < (chosen ? chosen->count : outlines->count); i++) {
        const episode_outline *outline = &outlines->items[chosen ? chosen->items[i] : i];
        episode order = outline->order;
        for (uint32_t node = 0; node < order.count; node++) {
            const episc_text symbol =
                interner_key(timeline->log->symbols, timeline->symbol[order.label[node]]);
            order.label[node] = episc_intern(&set->symbols, symbol.bytes, symbol.size);
        }
        list_episode(set, &order, (listed_episode){.support = outline->count});
    }
    settle_catalog(set, spelling);
    return set;
}

/* In a storm one label sets off many, and the same labels come up in finding after finding. */
static bool is_storm(pool *memory, const axis *timeline, const outline_vector *outlines,
                     const id_vector *leaders) {
    bool *is_used = POOL_ARRAY(memory, bool, timeline->label_count);
    size_t uses = 0;
    size_t labels = 0;
    for (size_t i = 0; i < leaders->count; i++) {
        const id_span own = labels_of(&outlines->items[leaders->items[i]]);
        for (size_t j = 0; j < own.count; j++) {
            uses += j == 0 || own.items[j] != own.items[j - 1];
            labels += !is_used[own.items[j]];
            is_used[own.items[j]] = true;
        }
    }
    return leaders->count > STORM_FINDINGS && uses > 2 * labels;
}

episc_finding *describe_findings(pool *memory, const axis *timeline, outline_vector *outlines,
                                 const speller *spelling, episc_summary *summary, catalog *set) {
    episc_sort(outlines->items, outlines->count, sizeof *outlines->items, compare_outlines);
    const catalog *named = list_outlines(timeline, outlines, NULL, spelling, new_catalog(memory));
    describer state = {memory, timeline, summary, {0}};
    id_vector leaders = {0};
    VECTOR(episc_finding) findings = {0};
    VECTOR(episc_finding) *variants = episc_allocate(memory, outlines->count, sizeof *variants);
    for (uint32_t i = 0; i < outlines->count; i++) {
        const episode_outline *outline = &outlines->items[i];
        const episc_finding found = describe_outline(
            &state, outline, episode_text(named, memory, named->episodes.items[i].packed));
        const size_t leader = find_leader(outlines->items, &leaders, outline);
        summary->explained += (double)outline->count * outline->order.count / timeline->count;
        if (leader == leaders.count) {
            PUSH(memory, leaders, i);
            PUSH(memory, findings, found);
            continue;
        }
        assert(leader < findings.count);
        PUSH(memory, variants[leader], found);
        findings.items[leader].variants = variants[leader].items;
        findings.items[leader].variant_count = variants[leader].count;
    }
    list_outlines(timeline, outlines, &leaders, spelling, set);
    for (size_t i = 0; i < findings.count; i++) {
        set->episodes.items[i].name = format_text(memory, "finding%zu", i + 1);
        set->episodes.items[i].within = (episc_limit){
            summary->in_time ? EPISC_IN_TIME : EPISC_IN_EVENTS, findings.items[i].within};
    }
    summary->explained = fmin(summary->explained, 1);
    summary->findings = findings.items;
    summary->finding_count = findings.count;
    summary->links_lead = is_storm(memory, timeline, outlines, &leaders);
    return findings.items;
}
