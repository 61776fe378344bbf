#include "analysis/summary/crowd.h"

#include "base/ids.h"
#include "base/tasks.h"

#include <math.h>

typedef struct {
    crowd all;
    uint64_t *starts; /* of the sequences, each rising */
    uint64_t *ends;
} crowd_gatherer;

static void gather_label(void *argument, size_t label) {
    const crowd_gatherer *state = argument;
    const axis *timeline = state->all.timeline;
    const id_span events = events_of_label(timeline, (uint32_t)label);
    uint64_t *own = state->all.instants + timeline->first_of_label[label];
    for (size_t i = 0; i < events.count; i++)
        own[i] = instant_of(timeline, events.items[i]);
    sort_words(own, events.count);
    uint64_t audience = 0;
    for (size_t i = 0; i < events.count; i++)
        audience += count_below(state->starts, timeline->sequence_count, own[i] + 1) -
                    count_below(state->ends, timeline->sequence_count, own[i]);
    state->all.audience[label] = (double)audience;
}

crowd gather_crowd(pool *memory, const axis *timeline) {
    const uint32_t sequences = timeline->sequence_count;
    if (!timeline->in_time || sequences < 2)
        return (crowd){timeline, NULL, NULL};
    crowd_gatherer state = {{timeline, POOL_ARRAY(memory, uint64_t, timeline->count),
                             POOL_ARRAY(memory, double, timeline->label_count)},
                            POOL_ARRAY(memory, uint64_t, sequences),
                            POOL_ARRAY(memory, uint64_t, sequences)};
    for (uint32_t i = 0; i < sequences; i++) {
        state.starts[i] = instant_of(timeline, timeline->sequences[i].first);
        state.ends[i] = instant_of(timeline, timeline->sequences[i + 1].first - 1);
    }
    sort_words(state.starts, sequences);
    sort_words(state.ends, sequences);
    episc_run_tasks(memory, timeline->threads, timeline->label_count, gather_label, &state);
    return state.all;
}

double crowd_rate(const crowd *all, uint32_t label, uint32_t event, double width) {
    const axis *timeline = all->timeline;
    const uint64_t *own = all->instants + timeline->first_of_label[label];
    const uint64_t now = instant_of(timeline, event);
    const double ticks = ceil(width / (double)timeline->unit);
    const uint64_t back = episc_min((uint64_t)fmin(ticks * (double)timeline->tick, 0x1p62), now);
    const size_t end = count_below(own, events_of_label(timeline, label).count, now);
    return (double)(end - count_below(own, end, now - back)) / (ticks * (double)timeline->unit);
}
