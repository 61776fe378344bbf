/* All that a summary learns about a log's tasks, and the steps that fill it in. */
#ifndef EPISC_TASKS_ACCOUNT_H
#define EPISC_TASKS_ACCOUNT_H
#include "analysis/tasks/habits.h"
#include "analysis/tasks/keys.h"
#include "analysis/tasks/names.h"
#include "analysis/tasks/story.h"
#include "episc_compiler.h"

typedef struct {
    pool *memory;
    reading *how;
    const episc_options *options;
    episc_summary *summary;
    const event_log *log; /* as it was read, with the keys as its fields */
    double share;         /* of tasks that may break a rule */
    uint64_t tick;        /* 0 without times */
    double min_lift;      /* that the findings after the stories need in a set, or 0 */
    VECTOR(task_set) sets;
    symbol_names names;
    habit_vector habits;
    VECTOR(story) stories;
    VECTOR(episc_finding) findings; /* the stories', and then any others */
} task_account;

/* Finds the keys, if it may, and their tasks. Where the best key has none, the log is parted by it
 * instead. */
void find_log_tasks(task_account *account, bool seeks_keys);

/* For an account that has tasks. */
void tell_stories(task_account *account);

/* The events of the symbols that no story has; or NULL if they are few. */
const event_log *find_untold_events(const task_account *account, double *told_share);

typedef enum { WITH_STORIES = 1, WITH_HABITS = 2, WITH_TEMPLATES = 4 } draft_part;

/* Writes some parts of the account as an .ep file, and parses that. */
catalog *draft_set(pool *memory, const task_account *account, unsigned parts);

/* Runs the habits through the checker. Drops those that too many tasks break, marks the broken
 * tasks, and lists them in the summary. */
void find_troubles(task_account *account);

/* Once the stories are known: gives each trouble the story that its first task is most like. */
void match_troubles(const task_account *account);

episc_finding describe_story(const task_account *account, const story *told);

/* That all its tasks keep. */
episc_limit limit_of_story(const story *told);

/* Tests the stories, and gives those that the tester does not confirm a caveat. */
void confirm_stories(task_account *account);

#endif
