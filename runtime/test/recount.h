/* Counts one episode's windows in a block of its events, as they are or rearranged. */
#ifndef EPISC_TEST_RECOUNT_H
#define EPISC_TEST_RECOUNT_H
#include "base/pool.h"
#include "scan/step.h"

typedef struct {
    uint64_t time; /* since its sequence began; or its place there */
    uint32_t rank; /* among its ties, if they have an order */
    uint32_t symbol;
} episc_held_event;

typedef VECTOR(episc_held_event) episc_held_events;

EPISC_INLINE bool episc_comes_before(episc_held_event a, episc_held_event b) {
    return a.time != b.time ? a.time < b.time : a.rank < b.rank;
}

typedef struct {
    const episc_timed_set *set;
    uint32_t (*updates)[2]; /* by label of an episode: its part of the set's */
    uint8_t *place; /* by symbol: 1 + its place among the labels of the episode at hand, or 0 */
    uint16_t *tied;
    uint64_t *starts;
    /* The episode at hand. */
    uint32_t index;
    const episc_timed_episode *episode;
    uint32_t first_label;
    uint32_t labels;
    uint64_t needed; /* a bit for each label that is not only after `not` */
    uint64_t reach;  /* the most that a window's end may lie after its start */
} episc_recounter;

episc_recounter episc_new_recounter(pool *memory, const episc_timed_set *set);

void episc_take_up_episode(episc_recounter *counter, uint32_t index);

/* How many nodes have the label at this place. */
EPISC_INLINE uint32_t episc_nodes_at(const episc_recounter *counter, uint32_t place) {
    return episc_at(counter->set->set->label_nodes, counter->first_label + place);
}

/* The events are in order, and all of the episode's. */
uint32_t episc_recount(const episc_recounter *counter, const episc_held_event *events,
                       size_t count);

/* Its parts. An instant's stamp is 1 + the place of its first event. */
EPISC_INLINE void episc_clear_starts(const episc_recounter *counter) {
    for (uint32_t node = counter->episode->first_node; node < counter->episode->first_goal; node++)
        counter->starts[node] = 0;
}

/* For an instant of one event. Returns whether any of its nodes now has a start. */
EPISC_INLINE bool episc_step_lone(const episc_recounter *counter, uint32_t symbol, uint64_t stamp) {
    const uint32_t *range = counter->updates[counter->first_label + counter->place[symbol] - 1];
    uint64_t any = 0;
    counter->starts[0] = stamp;
    for (uint32_t i = range[0]; i < range[1]; i++) {
        episc_step_node(counter->set, counter->set->updates[i], counter->starts);
        any |= counter->starts[counter->set->updates[i]];
    }
    return any != 0;
}

#endif
