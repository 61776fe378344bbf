/* The threaded scan. Each worker reads a piece, splits it and scans it. In between, the workers
 * pass the last few ids along in the order of their pieces: that is each one's run-in. */
#include "host/job/scan.h"

#include "base/tasks.h"
#include "host/job/supply.h"

#include <assert.h>
#include <inttypes.h>
#include <pthread.h>
#include <string.h>

typedef struct {
    const episc_job *job;
    episc_scan *scan;
    episc_window_callback *callback;
    void *context;

    pthread_mutex_t supply_lock;
    episc_supply supply;
    uint64_t tickets;

    pthread_mutex_t relay_lock; /* also guards `scan` */
    pthread_cond_t relay_moved;
    uint64_t turn;
    uint32_t *recent;
    size_t recent_count;
    const char *last_legacy;
} shared_scan;

typedef struct {
    shared_scan *shared;
    episc_kernel kernel;
    episc_piece piece;
    episc_piece_role role;
    uint64_t ticket;
    uint64_t next_ticket; /* the piece that this worker's scanner can go on with */
    uint32_t *ids;
    size_t count;
    uint32_t *run_in;
    size_t run_in_count;
    pool *memory;
    episc_scanner *scanner;
} scan_worker;

static bool take_piece(scan_worker *worker) {
    shared_scan *shared = worker->shared;
    episc_context *context = episc_context_of(worker->memory);
    episc_lock(context, &shared->supply_lock);
    const bool taken = episc_supply_piece(&shared->supply, &worker->piece, &worker->role);
    if (!shared->job->options.list_windows)
        episc_progress(worker->memory, "scanning: %" PRIu64 " MB", shared->supply.bytes / 1000000);
    worker->ticket = shared->tickets++; /* Nothing may fail now until the relay has it. */
    episc_unlock(context, &shared->supply_lock);
    return taken;
}

static void split_piece(scan_worker *worker) {
    episc_piece *piece = &worker->piece;

    piece->legacy = false;
    episc_clean_piece(piece, worker->role.layout.split);
    if (worker->ticket == 0)
        episc_keep_sample(worker->shared->job->sample, piece, worker->role.layout);
    worker->count = episc_split_ids(&worker->shared->job->set->symbols, worker->role.layout,
                                    worker->kernel, piece->text, piece->size, worker->ids);
    if (worker->role.last)
        worker->ids[worker->count++] = EPISC_END_SEQUENCE;
}

static void remember_recent(shared_scan *shared, const uint32_t *ids, size_t count) {
    const size_t wanted = episc_run_in(shared->job->set);
    const size_t fresh = (size_t)episc_min(count, wanted);
    const size_t kept = (size_t)episc_min(shared->recent_count, wanted - fresh);
    memmove(shared->recent, shared->recent + shared->recent_count - kept, kept * sizeof *ids);
    memcpy(shared->recent + kept, ids + count - fresh, fresh * sizeof *ids);
    shared->recent_count = kept + fresh;
}

static void relay_run_in(scan_worker *worker) {
    shared_scan *shared = worker->shared;
    pthread_mutex_lock(&shared->relay_lock);
    while (shared->turn != worker->ticket)
        pthread_cond_wait(&shared->relay_moved, &shared->relay_lock);
    assert(shared->recent_count <= episc_run_in(shared->job->set));
    worker->run_in_count = shared->recent_count;
    memcpy(worker->run_in, shared->recent, shared->recent_count * sizeof(uint32_t));
    remember_recent(shared, worker->ids, worker->count);
    if (worker->piece.legacy && shared->last_legacy != worker->role.name) {
        shared->last_legacy = worker->role.name;
        episc_note_legacy(worker->memory, worker->role.name);
    }
    shared->turn++;
    pthread_cond_broadcast(&shared->relay_moved);
    pthread_mutex_unlock(&shared->relay_lock);
}

static void start_scanner(scan_worker *worker) {
    worker->scanner = episc_new_scanner(worker->memory, worker->shared->job);
    episc_on_window(worker->scanner, worker->shared->callback, worker->shared->context);
}

static void scan_piece(scan_worker *worker) {
    if (!worker->scanner)
        start_scanner(worker);
    if (worker->ticket != worker->next_ticket)
        episc_resume(worker->scanner, worker->run_in, worker->run_in_count);
    worker->next_ticket = worker->ticket + 1;
    episc_feed(worker->scanner, worker->ids, worker->count);
    if (worker->shared->job->options.list_windows)
        episc_flush(worker->memory, worker->shared->job->options.out);
}

static void run_worker(void *context, size_t index) {
    (void)index;
    shared_scan *shared = context;
    pool *memory = episc_pool_new(shared->job->memory);
    scan_worker worker = {.shared = shared,
                          .kernel = episc_allowed_kernel(shared->job->effort.kernel),
                          .memory = memory,
                          .piece = episc_new_piece(memory, shared->supply.capacity)};
    worker.ids = POOL_ARRAY(memory, uint32_t, worker.piece.capacity + 1);
    worker.run_in = POOL_ARRAY(memory, uint32_t, episc_run_in(shared->job->set));
    while (take_piece(&worker)) {
        split_piece(&worker);
        relay_run_in(&worker);
        if (worker.role.counted)
            scan_piece(&worker);
    }
    pthread_mutex_lock(&shared->relay_lock);
    if (worker.scanner)
        episc_tally_add(&shared->scan->tally, worker.scanner);
    pthread_mutex_unlock(&shared->relay_lock);
    episc_pool_free(memory);
}

void episc_scan_text(const episc_job *job, episc_scan *scan, episc_window_callback *callback,
                     void *context) {
    shared_scan shared = {.job = job,
                          .scan = scan,
                          .callback = callback,
                          .context = context,
                          .supply_lock = PTHREAD_MUTEX_INITIALIZER,
                          .supply = episc_new_supply(job),
                          .relay_lock = PTHREAD_MUTEX_INITIALIZER,
                          .relay_moved = PTHREAD_COND_INITIALIZER,
                          .recent = POOL_ARRAY(job->memory, uint32_t, episc_run_in(job->set))};
    const uint32_t threads = callback ? 1 : job->effort.threads;
    episc_run_tasks(job->memory, threads, threads, run_worker, &shared);
    scan->input_digest = shared.supply.digest;
}
