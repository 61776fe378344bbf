#include "analysis/summary/bursts.h"

#include <math.h>

#include "analysis/summary/tuning.h"
#include "base/tasks.h"

/* The rung at which the most gaps are shorter than the label's rate on its key would make them. */
static uint32_t find_burst_rung(const axis *timeline, id_span events) {
    if (events.count <= FEWEST_CLOSE)
        return NOT_FOUND;
    double observed[MOST_RUNGS + 1] = {0};
    double expected[MOST_RUNGS] = {0};
    for (size_t first = 0, end = 0, sequence = 0; first < events.count; first = end) {
        sequence = sequence_of(timeline, events.items[first], (uint32_t)sequence);
        for (end = first + 1;
             end < events.count && events.items[end] < timeline->sequences[sequence + 1].first;
             end++)
            observed[rung_for(timeline, timeline->place[events.items[end]] -
                                            timeline->place[events.items[end - 1]])]++;
        const double gaps = (double)(end - first - 1);
        for (uint32_t rung = 0; gaps > 0 && rung < timeline->rungs; rung++)
            expected[rung] += gaps * -expm1(-(gaps + 1) * ((double)timeline->ladder[rung] + 0.5) /
                                            (double)timeline->sequences[sequence].ticks);
    }
    uint32_t best = NOT_FOUND;
    double most = fmax(BURSTY_LABEL_SHARE * (double)events.count, FEWEST_CLOSE);
    for (uint32_t rung = 0; rung < timeline->rungs; rung++) {
        observed[rung + 1] += observed[rung];
        if (observed[rung] - expected[rung] < most || observed[rung] < 2 * expected[rung])
            continue;
        best = rung;
        most = observed[rung] - expected[rung] + LONGER_BURST_GAIN * (double)events.count;
    }
    return best;
}

typedef struct {
    const axis *timeline;
    uint32_t *rungs;
} rung_search;

static void find_rung_of_label(void *argument, size_t label) {
    const rung_search *search = argument;
    search->rungs[label] =
        find_burst_rung(search->timeline, events_of_label(search->timeline, (uint32_t)label));
}

const uint32_t *find_burst_rungs(pool *memory, const axis *timeline) {
    rung_search search = {timeline, POOL_ARRAY(memory, uint32_t, timeline->label_count)};
    episc_run_tasks(memory, timeline->threads, timeline->label_count, find_rung_of_label, &search);
    return search.rungs;
}

void mark_bursts(const axis *timeline, uint32_t label, uint32_t rung, bool *is_in_burst) {
    const id_span events = events_of_label(timeline, label);
    uint32_t sequence = 0;
    for (size_t i = 1; rung != NOT_FOUND && i < events.count; i++) {
        sequence = sequence_of(timeline, events.items[i], sequence);
        if (events.items[i - 1] >= timeline->sequences[sequence].first &&
            timeline->place[events.items[i]] - timeline->place[events.items[i - 1]] <=
                reach_of(timeline, rung))
            is_in_burst[events.items[i - 1]] = is_in_burst[events.items[i]] = true;
    }
}

static episc_burst measure_bursts(pool *scratch, const axis *timeline, uint32_t label,
                                  int64_t reach, bool in_time) {
    const id_span events = events_of_label(timeline, label);
    word_vector sizes = {0};
    word_vector spans = {0};
    for (size_t first = 0, end = 0, sequence = 0; first < events.count; first = end) {
        sequence = sequence_of(timeline, events.items[first], (uint32_t)sequence);
        for (end = first + 1;
             end < events.count && events.items[end] < timeline->sequences[sequence + 1].first &&
             timeline->place[events.items[end]] - timeline->place[events.items[end - 1]] <= reach;)
            end++;
        if (end - first < 2)
            continue;
        const uint32_t ends[] = {timeline->item[events.items[first]],
                                 timeline->item[events.items[end - 1]]};
        PUSH(scratch, sizes, end - first);
        PUSH(scratch, spans,
             in_time ? (uint64_t)row_at(timeline->log, ends[1]).time -
                           (uint64_t)row_at(timeline->log, ends[0]).time
                     : ends[1] - ends[0] + 1);
    }
    return (episc_burst){interner_key(timeline->log->symbols, timeline->symbol[label]), sizes.count,
                         quantile_of(sizes.items, sizes.count, 0.5),
                         quantile_of(spans.items, spans.count, 0.5)};
}

static int compare_bursts(const void *left, const void *right) {
    const episc_burst *a = left;
    const episc_burst *b = right;
    const int order = COMPARE(b->bursts * b->typical_size, a->bursts * a->typical_size);
    return order ? order : compare_texts(a->symbol, b->symbol);
}

void find_bursts(pool *memory, const axis *timeline, const uint32_t *rungs,
                 episc_summary *summary) {
    VECTOR(episc_burst) bursts = {0};
    for (uint32_t label = 1; label < timeline->label_count; label++) {
        const uint32_t rung = rungs[label];
        if (rung == NOT_FOUND)
            continue;
        pool *scratch = episc_pool_new(memory);
        const episc_burst found =
            measure_bursts(scratch, timeline, label, reach_of(timeline, rung), summary->in_time);
        episc_pool_free(scratch);
        if (found.bursts >= FEWEST_BURSTS)
            PUSH(memory, bursts, found);
    }
    episc_sort(bursts.items, bursts.count, sizeof *bursts.items, compare_bursts);
    summary->bursts = bursts.items;
    summary->burst_count = bursts.count;
}

bool is_bursty(pool *memory, const episc_log *log) {
    pool *scratch = episc_pool_new(memory);
    const axis timeline =
        lay_out_axis(scratch, log, false, false, (episc_limit){EPISC_NO_LIMIT, 0});
    episc_summary summary = {0};
    find_bursts(scratch, &timeline, find_burst_rungs(scratch, &timeline), &summary);
    double events = 0;
    for (size_t i = 0; i < summary.burst_count; i++)
        events += (double)(summary.bursts[i].bursts * summary.bursts[i].typical_size);
    episc_pool_free(scratch);
    return events > BURSTY_LOG_SHARE * (double)log->events;
}
