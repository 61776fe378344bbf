/* Cuts a keyed log into tasks, and groups them by the symbols that they have. */
#ifndef EPISC_TASKS_TASKS_H
#define EPISC_TASKS_TASKS_H
#include "input/log/log.h"

/* A range of the log's items. */
typedef struct {
    uint32_t first;
    uint32_t end;
    uint32_t story; /* from 1, or 0 */
    bool is_broken;
} task;

typedef struct {
    const event_log *log;
    const char *name; /* of the key; NULL until it is set */
    bool is_given;    /* it is the set's own key */
    bool ties_in_order;
    bool is_reused; /* a key has task after task, as a worker does */
    VECTOR(task) tasks;
    uint32_t *having; /* by symbol: the tasks that have it */
    bool *is_aside;   /* by symbol: only keys with no step of any story have it, such as a server's
                         own */
    VECTOR(id_vector)
    stories; /* the tasks of each, the largest first. None if the keys are no tasks */
} task_set;

/* With `is_told`, by symbol, a sequence that has only such symbols is left out. */
task_set find_tasks(pool *memory, const event_log *log, bool ties_in_order, const bool *is_told);

/* Whether one event of a task is surely before another. */
static inline bool comes_before(const task_set *set, uint32_t a, uint32_t b) {
    return a < b && (set->ties_in_order || !has_times(set->log) ||
                     set->log->times.items[a] < set->log->times.items[b]);
}

/* In nanoseconds, or else in events; and 0 if `to` is the earlier. */
static inline uint64_t delay_between(const task_set *set, uint32_t from, uint32_t to) {
    if (to < from)
        return 0;
    return has_times(set->log)
               ? (uint64_t)set->log->times.items[to] - (uint64_t)set->log->times.items[from]
               : to - from;
}

#endif
