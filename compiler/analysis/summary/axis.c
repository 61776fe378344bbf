#include "analysis/summary/axis.h"

#include "analysis/summary/tuning.h"
#include "base/ids.h"
#include "base/limit.h"

#include <assert.h>
#include <math.h>

enum { PLACES_FOR_TIES = 4096, MOST_SAMPLED_GAPS = 1 << 15 };

uint64_t quantile_of(uint64_t *values, size_t count, double share) {
    sort_words(values, count);
    return count ? values[(size_t)fmax(ceil(share * (double)count) - 1, 0)] : 0;
}

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    return b == 0 ? a : common_divisor(b, a % b);
}

uint64_t find_tick(const event_log *log) {
    uint64_t tick = 0;
    for (size_t i = 1; i < log->ids.count && tick != 1; i++)
        if (log->ids.items[i] != EPISC_END_SEQUENCE && log->ids.items[i - 1] != EPISC_END_SEQUENCE)
            tick = common_divisor((uint64_t)log->times.items[i] - (uint64_t)log->times.items[i - 1],
                                  tick);
    return tick ? common_divisor(tick, EPISC_DAY) : EPISC_SECOND;
}

typedef struct {
    episc_text text;
    uint32_t id;
} named_symbol;

static int compare_names(const void *left, const void *right) {
    return compare_texts(((const named_symbol *)left)->text, ((const named_symbol *)right)->text);
}

/* Returns the label of each id. */
static const uint32_t *number_labels(pool *memory, pool *scratch, axis *timeline) {
    const interner *symbols = timeline->log->symbols;
    timeline->label_count = interner_count(symbols);
    named_symbol *sorted = POOL_ARRAY(scratch, named_symbol, timeline->label_count);
    uint32_t *label_of = POOL_ARRAY(scratch, uint32_t, timeline->label_count);
    timeline->symbol = POOL_ARRAY(memory, uint32_t, timeline->label_count);
    for (uint32_t id = 0; id < timeline->label_count; id++)
        sorted[id] = (named_symbol){interner_key(symbols, id), id};
    episc_sort(sorted, timeline->label_count, sizeof *sorted, compare_names);
    for (uint32_t label = 0; label < timeline->label_count; label++) {
        timeline->symbol[label] = sorted[label].id;
        label_of[sorted[label].id] = label;
    }
    return label_of;
}

typedef struct {
    uint64_t digest;
    episc_text key;
    uint32_t first;
    uint32_t end;
} log_stretch;

static int compare_stretches(const void *left, const void *right) {
    const log_stretch *a = left;
    const log_stretch *b = right;
    const int by_key =
        a->digest == b->digest && a->key.bytes && b->key.bytes ? compare_texts(a->key, b->key) : 0;
    return a->digest != b->digest ? COMPARE(a->digest, b->digest)
           : by_key               ? by_key
                                  : COMPARE(a->first, b->first);
}

static bool is_ordered(const axis *timeline) {
    return !timeline->in_time || timeline->has_tied_order;
}

static const log_stretch *order_sequences(pool *scratch, const axis *timeline,
                                          const uint32_t *label_of) {
    const event_log *log = timeline->log;
    log_stretch *stretches = POOL_ARRAY(scratch, log_stretch, timeline->sequence_count);
    for (uint32_t first = 0, index = 0; index < timeline->sequence_count;
         first = stretches[index++].end + 1) {
        stretches[index] =
            (log_stretch){0, key_at(log, first), first, (uint32_t)sequence_end(log, first)};
        for (uint32_t at = first; at < stretches[index].end; at++) {
            const uint64_t when =
                is_ordered(timeline) ? at - first : (uint64_t)log->times.items[at];
            stretches[index].digest += episc_mix(episc_mix(when, 1), label_of[log->ids.items[at]]);
        }
    }
    episc_sort(stretches, timeline->sequence_count, sizeof *stretches, compare_stretches);
    return stretches;
}

static uint64_t elapsed_in(const event_log *log, uint32_t first, uint32_t at) {
    return (uint64_t)log->times.items[at] - (uint64_t)log->times.items[first];
}

/* Very many long sequences in nanoseconds would overflow the axis, and get coarser ticks. */
static void choose_tick(axis *timeline, const log_stretch *stretches) {
    double total = 0;
    for (uint32_t i = 0; i < timeline->sequence_count; i++)
        total += (double)elapsed_in(timeline->log, stretches[i].first, stretches[i].end - 1);
    timeline->unit = timeline->has_tied_order ? PLACES_FOR_TIES : 1;
    for (timeline->tick = find_tick(timeline->log);
         total / (double)timeline->tick * (double)timeline->unit > 0x1p56;)
        timeline->tick *= 10;
}

static void sort_unordered_ties(pool *scratch, axis *timeline) {
    word_vector tied = {0};
    for (uint32_t first = 0, end = 0; first < timeline->count; first = end) {
        for (tied.count = 0;
             end < timeline->count && timeline->place[end] == timeline->place[first]; end++)
            PUSH(scratch, tied, (uint64_t)timeline->label[end] << 32 | timeline->item[end]);
        sort_words(tied.items, tied.count);
        for (size_t i = 0; i < tied.count; i++) {
            timeline->label[first + i] = (uint32_t)(tied.items[i] >> 32);
            timeline->item[first + i] = (uint32_t)tied.items[i];
        }
    }
}

static void place_events(axis *timeline, const log_stretch *stretches, const uint32_t *label_of) {
    int64_t start = 0;
    uint32_t event = 0;
    for (uint32_t i = 0; i < timeline->sequence_count; i++) {
        axis_sequence *sequence = &timeline->sequences[i];
        *sequence = (axis_sequence){start, 0, event};
        for (uint32_t at = stretches[i].first, rank = 0; at < stretches[i].end; at++, event++) {
            const int64_t tick =
                (int64_t)(timeline->in_time
                              ? elapsed_in(timeline->log, stretches[i].first, at) / timeline->tick
                              : at - stretches[i].first);
            rank = tick < sequence->ticks
                       ? (uint32_t)episc_min(rank + 1, (uint64_t)(timeline->unit - 1) / 2)
                       : 0;
            sequence->ticks = tick + 1;
            timeline->place[event] = start + tick * timeline->unit + rank;
            timeline->label[event] = label_of[timeline->log->ids.items[at]];
            timeline->item[event] = at;
        }
        start += sequence->ticks * timeline->unit;
    }
    assert(event == timeline->count);
    timeline->sequences[timeline->sequence_count] = (axis_sequence){start, 0, event};
}

static void index_labels(pool *memory, axis *timeline) {
    timeline->first_of_label = POOL_ARRAY(memory, uint32_t, (size_t)timeline->label_count + 2);
    timeline->by_label = POOL_ARRAY(memory, uint32_t, timeline->count);
    for (uint32_t event = 0; event < timeline->count; event++)
        timeline->first_of_label[timeline->label[event] + 2]++;
    for (uint32_t label = 0; label < timeline->label_count; label++)
        timeline->first_of_label[label + 2] += timeline->first_of_label[label + 1];
    for (uint32_t event = 0; event < timeline->count; event++)
        timeline->by_label[timeline->first_of_label[timeline->label[event] + 1]++] = event;
}

uint32_t sequence_of(const axis *timeline, uint32_t event, uint32_t hint) {
    uint32_t step = 1;
    for (;
         step <= timeline->sequence_count - hint && timeline->sequences[hint + step].first <= event;
         step *= 2)
        hint += step;
    for (; step > 0; step /= 2)
        hint += step <= timeline->sequence_count - hint &&
                        timeline->sequences[hint + step].first <= event
                    ? step
                    : 0;
    return hint;
}

/* A quantile of the ticks that so many steps take, where they take any. */
static int64_t typical_gap(pool *scratch, const axis *timeline, uint32_t steps, double share) {
    word_vector gaps = {0};
    const uint32_t stride = timeline->count / MOST_SAMPLED_GAPS + 1;
    for (uint32_t event = 0, sequence = 0; event < timeline->count; event += stride) {
        sequence = sequence_of(timeline, event, sequence);
        const uint32_t last = timeline->sequences[sequence + 1].first - 1;
        const bool is_short = last - timeline->sequences[sequence].first < steps;
        const int64_t gap = event + steps <= last || is_short
                                ? timeline->place[episc_min(event + steps, last)] / timeline->unit -
                                      timeline->place[event] / timeline->unit
                                : 0;
        if (gap > 0)
            PUSH(scratch, gaps, (uint64_t)gap);
    }
    return (int64_t)episc_max(quantile_of(gaps.items, gaps.count, share), 1);
}

/* From 0, then doubling from a small gap to the time that a few events take. */
static void build_ladder(pool *scratch, axis *timeline, episc_limit longest) {
    int64_t top = (int64_t)episc_max((uint64_t)typical_gap(scratch, timeline, EVENTS_IN_REACH, 0.5),
                                     (uint64_t)typical_gap(scratch, timeline, 1, LONG_GAP_SHARE));
    top = timeline->in_time ? top : EVENTS_IN_REACH;
    timeline->neighbours = NEIGHBOURS;
    if (longest.kind != EPISC_NO_LIMIT) {
        top = (int64_t)(longest.size / timeline->tick);
        timeline->neighbours = NEIGHBOURS_FOR_GIVEN_WINDOW;
    }
    top = (int64_t)episc_min((uint64_t)top, episc_min(EPISC_LONGEST_DURATION / timeline->tick,
                                                      (uint64_t)0x1p54 / (uint64_t)timeline->unit));
    int64_t delay =
        (int64_t)episc_max((uint64_t)typical_gap(scratch, timeline, 1, SHORTEST_GAP_SHARE),
                           (uint64_t)top >> (MOST_RUNGS - 3));
    for (timeline->rungs = 1; delay < top; delay *= 2)
        timeline->ladder[timeline->rungs++] = delay;
    if (top > 0)
        timeline->ladder[timeline->rungs++] = longest.kind == EPISC_NO_LIMIT ? delay : top;
}

static void tabulate_reaches(axis *timeline) {
    for (uint32_t rung = 0; rung < timeline->rungs; rung++)
        timeline->reach[rung] = timeline->ladder[rung] * timeline->unit + timeline->unit / 2;
    timeline->reach[timeline->rungs] = INT64_MAX;
    uint8_t rung = 0;
    for (size_t bits = 1; bits < EPISC_LENGTH(timeline->rung_by_bits); bits++) {
        while (timeline->reach[rung] < (int64_t)1 << (bits - 1))
            rung++;
        timeline->rung_by_bits[bits] = rung;
    }
}

axis lay_out_axis(pool *memory, const event_log *log, bool in_time, bool has_tied_order,
                  episc_limit longest) {
    pool *scratch = episc_pool_new(memory);
    axis timeline = {.log = log,
                     .in_time = in_time,
                     .has_tied_order = in_time && has_tied_order,
                     .threads = 1,
                     .tick = 1,
                     .unit = 1,
                     .count = (uint32_t)log->events,
                     .sequence_count = (uint32_t)log->sequences};
    timeline.place = POOL_ARRAY(memory, int64_t, timeline.count);
    timeline.label = POOL_ARRAY(memory, uint32_t, timeline.count);
    timeline.item = POOL_ARRAY(memory, uint32_t, timeline.count);
    timeline.sequences = POOL_ARRAY(memory, axis_sequence, (size_t)timeline.sequence_count + 1);
    const uint32_t *label_of = number_labels(memory, scratch, &timeline);
    const log_stretch *stretches = order_sequences(scratch, &timeline, label_of);
    if (in_time)
        choose_tick(&timeline, stretches);
    place_events(&timeline, stretches, label_of);
    if (!is_ordered(&timeline))
        sort_unordered_ties(scratch, &timeline);
    index_labels(memory, &timeline);
    build_ladder(scratch, &timeline, longest);
    tabulate_reaches(&timeline);
    episc_pool_free(scratch);
    return timeline;
}
