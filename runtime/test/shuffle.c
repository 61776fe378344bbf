#include "test/shuffle.h"

#include <string.h>

enum { LARGEST_BLOCK = 1024, EVENTS_BETWEEN_PASSES = 4096 };

episc_shuffler episc_new_shuffler(pool *memory, episc_recounter *counter, episc_row_store *rows,
                                  episc_null null) {
    const episc_timed_set *set = counter->set;
    episc_shuffler shuffler = {.memory = memory,
                               .counter = counter,
                               .rows = rows,
                               .is_shuffled = POOL_ARRAY(memory, bool, set->set->episode_count),
                               .ends = POOL_ARRAY(memory, uint32_t, set->set->episode_count)};
    for (uint32_t i = 0; i < set->set->episode_count; i++) {
        shuffler.is_shuffled[i] = episc_is_shuffled(set, null, i);
        shuffler.longest =
            episc_max(shuffler.longest, shuffler.is_shuffled[i] ? set->limits[i] : 0);
    }
    RESERVE(memory, shuffler.dealt, LARGEST_BLOCK);
    return shuffler;
}

/* Gives place `at` one of the symbols that are left. The generator is SplitMix64. */
EPISC_INLINE void deal_place(episc_held_event *events, size_t at, size_t count, uint64_t *random) {
    uint64_t bits = *random += EPISC_MIXER;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9u;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBu;
    episc_held_event *other = &events[at + ((bits >> 32) * (count - at) >> 32)];
    const uint32_t symbol = other->symbol;
    other->symbol = events[at].symbol;
    events[at].symbol = symbol;
}

/* A task's steps fill its block, and a step that comes before its turn is then one too few. So most
 * deals are seen to have no window after a place or two. `spare` is by label. */
static uint32_t count_in_deal(const episc_recounter *counter, episc_held_event *events,
                              size_t count, const int16_t *spare, uint64_t *random) {
    int16_t left[EPISC_MAX_NODES];
    size_t at = 0;
    for (uint32_t place = 0; place < counter->labels; place++)
        left[place] = spare[place];
    episc_clear_starts(counter);
    for (; at + 1 < count && episc_comes_before(events[at], events[at + 1]); at++) {
        deal_place(events, at, count, random);
        if (!episc_step_lone(counter, events[at].symbol, at + 1) &&
            --left[counter->place[events[at].symbol] - 1] < 0)
            return 0;
    }
    for (; at + 1 < count; at++)
        deal_place(events, at, count, random);
    return episc_recount(counter, events, count);
}

static void shuffle_block(episc_shuffler *shuffler, const episc_held_event *events, size_t count,
                          uint64_t seed) {
    const episc_recounter *counter = shuffler->counter;
    int16_t spare[EPISC_MAX_NODES];
    for (uint32_t place = 0; place < counter->labels; place++)
        spare[place] =
            (int16_t) - (int32_t)episc_min(episc_nodes_at(counter, place), LARGEST_BLOCK + 1);
    for (size_t i = 0; i < count; i++)
        spare[counter->place[events[i].symbol] - 1]++;
    for (uint32_t place = 0; place < counter->labels; place++)
        if (spare[place] < 0)
            return;
    uint64_t random = episc_mix(episc_mix(episc_mix(seed, events->time), events->rank), count);
    uint32_t counts[EPISC_SHIFTS] = {episc_recount(counter, events, count)};
    memcpy(shuffler->dealt.items, events, count * sizeof *events);
    for (size_t deal = 1; deal < EPISC_SHIFTS; deal++)
        counts[deal] = count_in_deal(counter, shuffler->dealt.items, count, spare, &random);
    episc_store_row(shuffler->rows, counter->index, 0, counts, EPISC_SHIFTS);
}

/* Returns where the last block starts, which may still grow unless the events are `all`. */
static size_t shuffle_episode(episc_shuffler *shuffler, const episc_held_event *events,
                              size_t count, uint64_t seed, bool all) {
    const uint64_t limit = shuffler->counter->set->limits[shuffler->counter->index];
    size_t first = 0;
    for (size_t end = 1; end <= count; end++) {
        if (end - first < LARGEST_BLOCK &&
            (end == count ? !all : events[end].time - events[end - 1].time <= limit))
            continue;
        shuffle_block(shuffler, events + first, end - first, seed);
        first = end;
    }
    return first;
}

/* A counting sort. It leaves each episode's `ends` at the end of its events. */
static void group_by_episode(episc_shuffler *shuffler, const episc_open_deals *open) {
    uint32_t *ends = shuffler->ends;
    shuffler->episodes.count = 0;
    for (size_t i = 0; i < open->events.count; i++)
        if (ends[open->events.items[i].episode]++ == 0)
            PUSH(shuffler->memory, shuffler->episodes, open->events.items[i].episode);
    for (uint32_t i = 0, start = 0; i < shuffler->episodes.count; i++) {
        const uint32_t count = ends[shuffler->episodes.items[i]];
        ends[shuffler->episodes.items[i]] = start;
        start += count;
    }
    RESERVE(shuffler->memory, shuffler->grouped, open->events.count);
    for (size_t i = 0; i < open->events.count; i++)
        shuffler->grouped.items[ends[open->events.items[i].episode]++] =
            open->events.items[i].event;
}

static void shuffle_held(episc_shuffler *shuffler, episc_open_deals *open, bool all) {
    group_by_episode(shuffler, open);
    open->events.count = 0;
    for (size_t i = 0, start = 0; i < shuffler->episodes.count; i++) {
        const uint32_t episode = shuffler->episodes.items[i];
        const size_t end = shuffler->ends[episode];
        episc_take_up_episode(shuffler->counter, episode);
        for (start += shuffle_episode(shuffler, shuffler->grouped.items + start, end - start,
                                      open->seed, all);
             start < end; start++)
            open->events.items[open->events.count++] =
                (episc_dealt_event){shuffler->grouped.items[start], episode};
        shuffler->ends[episode] = 0;
    }
    open->kept = open->events.count;
}

void episc_hold_for_shuffle(episc_shuffler *shuffler, episc_open_deals *open,
                            episc_held_event event) {
    const episc_timed_set *set = shuffler->counter->set;
    const size_t count = open->events.count;
    if (count > open->kept &&
        event.time - open->events.items[count - 1].event.time > shuffler->longest)
        shuffle_held(shuffler, open, true);
    else if (count >= 2 * open->kept + EVENTS_BETWEEN_PASSES)
        shuffle_held(shuffler, open, false);
    for (uint32_t use = set->first_use[event.symbol]; use < set->first_use[event.symbol + 1]; use++)
        if (shuffler->is_shuffled[set->uses[use]])
            PUSH(shuffler->memory, open->events, (episc_dealt_event){event, set->uses[use]});
}

void episc_close_deals(episc_shuffler *shuffler, episc_open_deals *open) {
    shuffle_held(shuffler, open, true);
}
