#include "base/relay.h"

#include "base/tasks.h"

enum {
    PIECES_ALONE = 4,    /* so that a small input starts no thread */
    SLOTS_PER_THREAD = 6 /* finishing comes in bursts, as when events are put in order */
};

typedef struct {
    episc_context *context;
    const episc_relay *steps;
    pthread_t caller;
    size_t slots;
    pthread_mutex_t lock; /* for the rest */
    pthread_cond_t moved;
    uint64_t taken;
    uint64_t finished;
    bool is_taking;
    bool is_drained;
    bool has_failed;
    bool is_ready[EPISC_RELAY_SLOTS];
    episc_failure unread; /* why no more could be taken; it waits for the pieces before it */
} relay_state;

typedef struct {
    const episc_relay *steps;
    size_t slot;
    bool has_piece;
} piece_request;

/* The steps run without the lock, so a failure never holds it. Whoever has it back has news. */
static void resume_relay(relay_state *all) {
    pthread_mutex_lock(&all->lock);
    pthread_cond_broadcast(&all->moved);
}

static void finish_next(relay_state *all) {
    const size_t slot = (size_t)(all->finished % all->slots);
    pthread_mutex_unlock(&all->lock);
    all->steps->finish(all->steps->context, slot, true);
    resume_relay(all);
    all->is_ready[slot] = false;
    all->finished++;
}

static void take_requested(void *argument) {
    piece_request *request = argument;
    request->has_piece = request->steps->take(request->steps->context, request->slot);
}

static bool take_ahead(relay_state *all, size_t slot) {
    piece_request request = {all->steps, slot, false};
    episc_try_ahead(all->context, take_requested, &request, &all->unread);
    return request.has_piece;
}

static void prepare_next(relay_state *all) {
    const size_t slot = (size_t)(all->taken % all->slots);
    all->is_taking = true;
    pthread_mutex_unlock(&all->lock);
    const bool has_piece = take_ahead(all, slot);
    resume_relay(all);
    all->is_taking = false;
    all->is_drained = !has_piece;
    all->taken += has_piece;
    if (!has_piece)
        return;
    pthread_mutex_unlock(&all->lock);
    all->steps->prepare(all->steps->context, slot);
    resume_relay(all);
    all->is_ready[slot] = true;
}

static void work_in_relay(void *argument) {
    relay_state *all = argument;
    const bool finishes = pthread_equal(pthread_self(), all->caller);
    pthread_mutex_lock(&all->lock);
    while (!all->has_failed && !(all->is_drained && (!finishes || all->finished == all->taken))) {
        if (finishes && all->is_ready[all->finished % all->slots])
            finish_next(all);
        else if (!all->is_drained && !all->is_taking && all->taken < all->finished + all->slots)
            prepare_next(all);
        else
            pthread_cond_wait(&all->moved, &all->lock);
    }
    pthread_mutex_unlock(&all->lock);
}

static void join_relay(void *argument, size_t index) {
    (void)index;
    relay_state *all = argument;
    if (episc_try(all->context, work_in_relay, all))
        return;
    resume_relay(all);
    all->has_failed = true;
    pthread_mutex_unlock(&all->lock);
}

void episc_run_relay(const pool *memory, uint32_t threads, const episc_relay *steps) {
    threads = (uint32_t)episc_min(threads, EPISC_RELAY_THREADS);
    for (uint64_t done = 0; threads < 2 || done < PIECES_ALONE; done++) {
        if (!steps->take(steps->context, 0))
            return;
        steps->finish(steps->context, 0, false);
    }
    relay_state all = {
        .context = episc_context_of(memory),
        .steps = steps,
        .caller = pthread_self(),
        .slots = (size_t)episc_min(threads * (uint64_t)SLOTS_PER_THREAD, EPISC_RELAY_SLOTS),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .moved = PTHREAD_COND_INITIALIZER};
    episc_run_tasks(memory, threads, threads, join_relay, &all);
    work_in_relay(&all); /* A helper that was soon done may have taken the caller's task too. */
    if (all.unread.outcome != EPISC_OK)
        episc_raise_kept(all.context, &all.unread);
}
