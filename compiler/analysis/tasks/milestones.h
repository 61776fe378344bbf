/* Milestones: the few symbols that expectations are about. */
#ifndef EPISC_TASKS_MILESTONES_H
#define EPISC_TASKS_MILESTONES_H
#include "analysis/tasks/tasks.h"
#include "analysis/tasks/tuning.h"

typedef struct {
    uint32_t count;
    uint32_t symbols[MOST_MILESTONES]; /* in their usual order */
    uint8_t *numbers;                  /* by symbol: from 1, or 0 */
} milestones;

milestones choose_milestones(pool *memory, const task_set *set, const id_vector *tasks,
                             uint32_t most);

#endif
