#include "base/parallel.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    episc_task *task;
    void *context;
    size_t count;
    atomic_size_t next;
} task_queue;

static void *run_tasks(void *argument) {
    task_queue *queue = argument;
    for (size_t index; (index = atomic_fetch_add(&queue->next, 1)) < queue->count;)
        queue->task(queue->context, index);
    return NULL;
}

void episc_parallel(uint32_t threads, size_t count, episc_task *task, void *context) {
    task_queue queue = {task, context, count, 0};
    pthread_t helpers[EPISC_MAX_THREADS];
    const uint64_t wanted = episc_min(episc_min(threads, count), EPISC_MAX_THREADS);
    size_t started = 0;
    while (started + 1 < wanted && pthread_create(&helpers[started], NULL, run_tasks, &queue) == 0)
        started++;
    run_tasks(&queue);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
}
