#include "test/recount.h"

episc_recounter episc_new_recounter(pool *memory, const episc_timed_set *set) {
    const episc_set *named = set->set;
    const size_t symbols = (size_t)named->symbols.count + 1;
    const episc_recounter counter = {
        .set = set,
        .updates = episc_allocate(memory, episc_at(named->first_label, named->episode_count),
                                  sizeof *counter.updates),
        .place = POOL_ARRAY(memory, uint8_t, symbols),
        .tied = POOL_ARRAY(memory, uint16_t, symbols),
        .starts = POOL_ARRAY(memory, uint64_t, set->node_count)};
    uint32_t *taken = POOL_ARRAY(memory, uint32_t, symbols);
    for (uint32_t index = named->episode_count;
         index-- > 0;) { /* Updates run from the last node down. */
        for (uint32_t label = episc_at(named->first_label, index);
             label < episc_at(named->first_label, index + 1); label++) {
            const uint32_t symbol = episc_at(named->label_symbol, label);
            uint32_t at = counter.updates[label][0] = set->first_update[symbol] + taken[symbol];
            for (; at < set->first_update[symbol + 1] &&
                   set->updates[at] >= set->episodes[index].first_node;
                 at++)
                taken[symbol]++;
            counter.updates[label][1] = at;
        }
    }
    return counter;
}

void episc_take_up_episode(episc_recounter *counter, uint32_t index) {
    const episc_set *named = counter->set->set;
    for (uint32_t place = 0; place < counter->labels; place++)
        counter->place[episc_at(named->label_symbol, counter->first_label + place)] = 0;
    counter->index = index;
    counter->episode = &counter->set->episodes[index];
    counter->first_label = episc_at(named->first_label, index);
    counter->labels = episc_at(named->first_label, index + 1) - counter->first_label;
    counter->reach = counter->set->limits[index] - !counter->set->in_time;
    counter->needed = 0;
    for (uint32_t place = 0; place < counter->labels; place++) {
        counter->place[episc_at(named->label_symbol, counter->first_label + place)] =
            (uint8_t)(place + 1);
        counter->needed |= (uint64_t)(episc_nodes_at(counter, place) > 0) << place;
    }
}

static void step_tied(const episc_recounter *counter, const episc_held_event *events, size_t first,
                      size_t end) {
    for (size_t i = first; i < end; i++)
        episc_add_tie(counter->tied, events[i].symbol);
    counter->starts[0] = first + 1;
    episc_step_episode(counter->set, counter->episode, counter->tied, counter->starts);
    for (size_t i = first; i < end; i++)
        counter->tied[events[i].symbol] = 0;
}

static uint32_t count_in_cluster(const episc_recounter *counter, const episc_held_event *events,
                                 size_t count) {
    uint64_t last = 0;
    uint32_t windows = 0;
    episc_clear_starts(counter);
    for (size_t first = 0, end = 0; first < count; first = end) {
        for (end++; end < count && !episc_comes_before(events[first], events[end]);)
            end++;
        if (end == first + 1)
            episc_step_lone(counter, events[first].symbol, end);
        else
            step_tied(counter, events, first, end);
        const uint64_t start = episc_latest_start(counter->set, counter->episode, counter->starts);
        windows += start > last && events[first].time - events[start - 1].time <= counter->reach;
        last = start;
    }
    return windows;
}

/* No window spans a gap above the limit, and most rearranged clusters lack some label. */
uint32_t episc_recount(const episc_recounter *counter, const episc_held_event *events,
                       size_t count) {
    uint32_t windows = 0;
    uint64_t seen = 0;
    for (size_t first = 0, at = 0; at < count; at++) {
        seen |= (uint64_t)1 << (counter->place[events[at].symbol] - 1);
        if (at + 1 < count && events[at + 1].time - events[at].time <= counter->reach)
            continue;
        windows += (seen & counter->needed) == counter->needed
                       ? count_in_cluster(counter, events + first, at + 1 - first)
                       : 0;
        first = at + 1;
        seen = 0;
    }
    return windows;
}
