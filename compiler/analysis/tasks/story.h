/* Reads a story off its tasks: its steps, their order, and the tasks that follow it. */
#ifndef EPISC_TASKS_STORY_H
#define EPISC_TASKS_STORY_H
#include "analysis/tasks/tasks.h"
#include "core/episode/episode.h"

typedef struct {
    uint32_t symbol;
    uint32_t earlier; /* events of its symbol that come before it in a task */
    uint32_t count;   /* it stands for so many in a row */
    uint32_t fewest;  /* that any task has: its count, unless an episode has no room for them */
    uint32_t most;    /* that any task has, if this is its symbol's last step; else its count */
} story_step;

typedef struct {
    const task_set *set;
    episode order; /* its nodes are the steps, in their usual order, and have no labels */
    story_step steps[EPISC_MAX_NODES];
    uint32_t omitted;    /* steps for which an episode has no room */
    id_vector followers; /* tasks */
} story;

/* Broken tasks take no part. It has no followers if too few are left. */
story read_story(pool *memory, const task_set *set, const id_vector *group);

/* The item at which each step begins. Returns false if the task lacks one. */
bool locate_steps(const story *told, const task *own, uint32_t *items);

/* `names` are by symbol. */
void append_story(text_buffer *out, const story *told, const char *const *names);

#endif
