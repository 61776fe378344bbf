/* A parallel loop. Callers keep results by task, so the number of threads never shows in them. */
#ifndef EPISC_BASE_PARALLEL_H
#define EPISC_BASE_PARALLEL_H

#include "scan/base.h"

#include <stdatomic.h>

enum { EPISC_MAX_THREADS = 256 };

typedef void episc_task(void *context, size_t index);

/* Runs tasks 0 to count - 1, on fewer threads if the system grants no more. */
void episc_parallel(uint32_t threads, size_t count, episc_task *task, void *context);

/* Threads for work that returns its failures. It gives up once `stop`, which may be NULL, is set.
 */
typedef struct {
    uint32_t threads;
    const atomic_bool *stop;
} episc_crew;

#endif
