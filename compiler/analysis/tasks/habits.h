/* Learns what tasks nearly always do, as expectations. */
#ifndef EPISC_TASKS_HABITS_H
#define EPISC_TASKS_HABITS_H
#include "analysis/tasks/tasks.h"
#include "analysis/tasks/tuning.h"

/* `others after subject`, or `others before subject`. */
typedef struct {
    const task_set *set;
    episc_rule_form form;
    bool counts_each;
    uint32_t subject;
    uint32_t count;
    uint32_t others[MOST_ALTERNATIVES];
    uint64_t limit; /* 0 for none */
} habit;

typedef VECTOR(habit) habit_vector;

/* Adds those that at most this share of their tasks break. The last is of the form `only`. */
void learn_habits(pool *memory, const task_set *set, double share, uint64_t tick,
                  habit_vector *habits);

/* Whether `expect only` leaves a symbol of the tasks out. */
bool is_rare(const task_set *set, uint32_t symbol, double share);

#endif
