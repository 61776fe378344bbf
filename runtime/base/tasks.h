/* The parallel loop, for tasks that can fail. */
#ifndef EPISC_BASE_TASKS_H
#define EPISC_BASE_TASKS_H

#include "base/message.h"
#include "base/parallel.h"

/* After a failure no more tasks start, and it is raised here once the others have ended. */
void episc_run_tasks(const pool *memory, uint32_t threads, size_t count, episc_task *task,
                     void *argument);

/* The same, for tasks that reuse a thread's room. `worker` is below `threads`, and has one task at
 * a time. */
typedef void episc_worker_task(void *argument, size_t worker, size_t index);
void episc_share_tasks(const pool *memory, uint32_t threads, size_t count, episc_worker_task *task,
                       void *argument);

/* With the number of threads filled in. Fails if this CPU cannot run the kernel. */
episc_effort episc_settle_effort(const pool *memory, episc_effort wanted);

#endif
