#include "analysis/summary/crowd.h"

#include "base/ids.h"

#include <math.h>

crowd gather_crowd(pool *memory, const axis *timeline) {
    const uint32_t sequences = timeline->sequence_count;
    if (!timeline->in_time || sequences < 2)
        return (crowd){timeline, NULL, NULL};
    const crowd all = {timeline, POOL_ARRAY(memory, uint64_t, timeline->count),
                       POOL_ARRAY(memory, double, timeline->label_count)};
    uint64_t *starts = POOL_ARRAY(memory, uint64_t, 2 * (size_t)sequences);
    uint64_t *ends = starts + sequences;
    for (uint32_t i = 0; i < sequences; i++) {
        starts[i] = instant_of(timeline, timeline->sequences[i].first);
        ends[i] = instant_of(timeline, timeline->sequences[i + 1].first - 1);
    }
    sort_words(starts, sequences);
    sort_words(ends, sequences);
    for (uint32_t label = 0; label < timeline->label_count; label++) {
        const id_span events = events_of_label(timeline, label);
        uint64_t *own = all.instants + timeline->first_of_label[label];
        for (size_t i = 0; i < events.count; i++)
            own[i] = instant_of(timeline, events.items[i]);
        sort_words(own, events.count);
        for (size_t i = 0; i < events.count; i++)
            all.audience[label] += (double)(count_below(starts, sequences, own[i] + 1) -
                                            count_below(ends, sequences, own[i]));
    }
    return all;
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
