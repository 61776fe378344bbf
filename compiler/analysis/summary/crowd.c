#include "analysis/summary/crowd.h"

#include "base/ids.h"

#include <math.h>

crowd gather_crowd(pool *memory, const axis *line) {
    const uint32_t sequences = line->sequence_count;
    if (!line->in_time || sequences < 2)
        return (crowd){line, NULL, NULL};
    const crowd all = {line, POOL_ARRAY(memory, uint64_t, line->count),
                       POOL_ARRAY(memory, double, line->label_count)};
    uint64_t *starts = POOL_ARRAY(memory, uint64_t, 2 * (size_t)sequences);
    uint64_t *ends = starts + sequences;
    for (uint32_t i = 0; i < sequences; i++) {
        starts[i] = instant_of(line, line->sequences[i].first);
        ends[i] = instant_of(line, line->sequences[i + 1].first - 1);
    }
    sort_words(starts, sequences);
    sort_words(ends, sequences);
    for (uint32_t label = 0; label < line->label_count; label++) {
        const id_span events = events_of_label(line, label);
        uint64_t *own = all.instants + line->first_of_label[label];
        for (size_t i = 0; i < events.count; i++)
            own[i] = instant_of(line, events.items[i]);
        sort_words(own, events.count);
        for (size_t i = 0; i < events.count; i++)
            all.audience[label] += (double)(count_below(starts, sequences, own[i] + 1) -
                                            count_below(ends, sequences, own[i]));
    }
    return all;
}

double crowd_rate(const crowd *all, uint32_t label, uint32_t event, double width) {
    const axis *line = all->line;
    const uint64_t *own = all->instants + line->first_of_label[label];
    const uint64_t now = instant_of(line, event);
    const double ticks = ceil(width / (double)line->unit);
    const uint64_t back = episc_min((uint64_t)fmin(ticks * (double)line->tick, 0x1p62), now);
    const size_t end = count_below(own, events_of_label(line, label).count, now);
    return (double)(end - count_below(own, end, now - back)) / (ticks * (double)line->unit);
}
