#include "base/tasks.h"

#include "scan/cpu.h"

#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    episc_context *context;
    episc_task *task;
    void *argument;
    size_t index;
} guarded_task;

static void run_one_task(void *argument) {
    const guarded_task *one = argument;
    episc_check(one->context);
    one->task(one->argument, one->index);
}

static void guard_task(void *argument, size_t index) {
    guarded_task one = *(const guarded_task *)argument;
    one.index = index;
    episc_try(one.context, run_one_task, &one);
}

void episc_run_tasks(const pool *memory, uint32_t threads, size_t count, episc_task *task,
                     void *argument) {
    guarded_task all = {episc_context_of(memory), task, argument, 0};
    episc_parallel(threads, count, guard_task, &all);
    episc_check(all.context);
}

typedef struct {
    episc_context *context;
    episc_worker_task *task;
    void *argument;
    size_t count;
    atomic_size_t next;
} shared_tasks;

static void take_shared_tasks(void *argument, size_t worker) {
    shared_tasks *all = argument;
    for (size_t index; (index = atomic_fetch_add(&all->next, 1)) < all->count;) {
        episc_check(all->context);
        all->task(all->argument, worker, index);
    }
}

void episc_share_tasks(const pool *memory, uint32_t threads, size_t count, episc_worker_task *task,
                       void *argument) {
    shared_tasks all = {episc_context_of(memory), task, argument, count, 0};
    episc_run_tasks(memory, threads, (size_t)episc_min(threads, count), take_shared_tasks, &all);
}

/* Reads up to two numbers from the start of a file. What is no number, such as "max", is 0. */
static void read_numbers(const char *path, long *numbers) {
    char line[64] = "";
    FILE *file = fopen(path, "re");
    if (!file)
        return;
    char *rest = line;
    if (fgets(line, sizeof line, file)) {
        numbers[0] = strtol(rest, &rest, 10);
        numbers[1] = strtol(rest, &rest, 10);
    }
    fclose(file);
}

/* A container may see every core, and have the time of only a few. */
static uint64_t cores_in_quota(void) {
    long quota[3] = {0, 0, 0}; /* microseconds, then the period that they are granted in */
    read_numbers("/sys/fs/cgroup/cpu.max", quota);
    if (quota[0] == 0) {
        read_numbers("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", quota);
        read_numbers("/sys/fs/cgroup/cpu/cpu.cfs_period_us", quota + 1);
    }
    return quota[0] > 0 && quota[1] > 0 ? (uint64_t)((quota[0] + quota[1] - 1) / quota[1])
                                        : UINT64_MAX;
}

static uint64_t count_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (uint64_t)CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint64_t)online : 1;
}

episc_effort episc_settle_effort(const pool *memory, episc_effort wanted) {
    if (wanted.kernel > EPISC_VECTOR && wanted.kernel > episc_widest_kernel())
        episc_fail(memory, "this CPU cannot run --kernel %s; leave the choice to --kernel auto",
                   wanted.kernel == EPISC_AVX2 ? "avx2" : "avx512");
    const uint64_t threads =
        wanted.threads ? wanted.threads : episc_min(count_cores(), cores_in_quota());
    return (episc_effort){(uint32_t)episc_min(threads, EPISC_MAX_THREADS), wanted.kernel};
}
