/* A log laid out for the search: all sequences on one axis of whole ticks, in an order that depends
 * on neither the order of the keys nor that of unordered ties. */
#ifndef ANALYSIS_SUMMARY_AXIS_H
#define ANALYSIS_SUMMARY_AXIS_H

#include "input/log/log.h"

enum { MOST_RUNGS = 40 };

typedef struct {
    int64_t start; /* of its first tick */
    int64_t ticks;
    uint32_t first; /* event */
} axis_sequence;

typedef struct {
    const event_log *log;
    bool in_time;        /* otherwise a tick is an event */
    bool ignores_clock;  /* and that though the summary is in time */
    bool has_tied_order; /* events at one time still follow each other */
    uint64_t tick;       /* in nanoseconds */
    int64_t unit;        /* places in a tick: more than one, to keep ties in order */

    uint32_t count;
    int64_t *place;  /* by event */
    uint32_t *label; /* from 0, in the order of their texts */
    uint32_t *item;  /* in the log */

    uint32_t sequence_count;
    axis_sequence *sequences; /* with one more, for the end */

    uint32_t label_count;
    uint32_t *symbol;         /* by label: its id in the log */
    uint32_t *first_of_label; /* by label: into `by_label` */
    uint32_t *by_label;       /* events */

    /* The delays that are tried, in ticks, and how many events to look past for them. */
    uint32_t rungs;
    int64_t ladder[MOST_RUNGS];
    int64_t reach[MOST_RUNGS + 1]; /* see reach_of; the one after the last has no end */
    uint8_t rung_by_bits[64];      /* for the least distance that has so many */
    uint32_t neighbours;

    uint32_t threads; /* that may share the work on it */
} axis;

/* `longest` is the last delay to try, or has no kind to have one chosen. */
axis lay_out_axis(pool *memory, const event_log *log, bool in_time, bool has_tied_order,
                  episc_limit longest);

/* The greatest duration that divides a day and every gap, or a second if there is none. */
uint64_t find_tick(const event_log *log);

/* The sequence of an event. `hint` is that of an earlier one, or 0. */
uint32_t sequence_of(const axis *timeline, uint32_t event, uint32_t hint);

static inline id_span events_of_label(const axis *timeline, uint32_t label) {
    return (id_span){timeline->by_label + timeline->first_of_label[label],
                     timeline->first_of_label[label + 1] - timeline->first_of_label[label]};
}

/* The farthest that two places can be apart at this rung. */
static inline int64_t reach_of(const axis *timeline, uint32_t rung) {
    return timeline->reach[rung];
}

/* The first rung that reaches so far, or the number of rungs. Each reaches about twice as far as
 * the last, so the distance's bits tell it to within one or two. */
static inline uint32_t rung_for(const axis *timeline, int64_t distance) {
    uint32_t rung = timeline->rung_by_bits[63 - __builtin_clzll(2 * (uint64_t)distance + 1)];
    rung += timeline->reach[rung] < distance;
    while (timeline->reach[rung] < distance)
        rung++;
    return rung;
}

/* An event's time, unsigned and in the same order. */
static inline uint64_t instant_of(const axis *timeline, uint32_t event) {
    return (uint64_t)timeline->log->times.items[timeline->item[event]] ^ (uint64_t)1 << 63;
}

/* In nanoseconds. */
static inline uint64_t time_between(const axis *timeline, uint32_t from, uint32_t to) {
    return instant_of(timeline, to) - instant_of(timeline, from);
}

/* Sorts them, and returns the one that this share of them do not exceed. */
uint64_t quantile_of(uint64_t *values, size_t count, double share);

#endif
