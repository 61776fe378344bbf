#include "analysis/summary/screening.h"

#include "analysis/summary/tuning.h"
#include "base/ids.h"
#include "base/tasks.h"

typedef struct {
    const forest *all;
    const double *evidence;
    bool only_after;
    word_vector order; /* the largest first, so that the threads end together */
    pool **pools;      /* by thread */
    prospect_vector *found;
} forest_screen;

static void screen_strand(void *argument, size_t thread, size_t index) {
    const forest_screen *state = argument;
    const uint32_t number = (uint32_t)state->order.items[index];
    const strand *own = &state->all->strands.items[number];
    partner_sieve *sieve = &state->all->searchers[thread]->sieve;
    sieve_request request = request_for(state->all, number, state->evidence[!own->is_single]);
    request.only_after = state->only_after;
    episc_progress(sieve->memory, "screening: %zu of %zu", index + 1, state->order.count);
    sieve_strand(sieve, own, &request);
    for (size_t i = 0; i < sieve->found.count; i++)
        PUSH(state->pools[thread], state->found[number], sieve->found.items[i]);
}

const prospect_vector *screen_forest(pool *memory, const forest *all, const double evidence[2],
                                     bool only_after) {
    const uint32_t threads = all->timeline->threads;
    forest_screen state = {.all = all,
                           .evidence = evidence,
                           .only_after = only_after,
                           .pools = POOL_ARRAY(memory, pool *, threads),
                           .found = POOL_ARRAY(memory, prospect_vector, all->strands.count)};
    for (uint32_t thread = 0; thread < threads; thread++)
        state.pools[thread] = episc_pool_new(memory);
    for (uint32_t number = 1; number < all->strands.count; number++)
        if (all->strands.items[number].count >= FEWEST_EVENTS)
            PUSH(memory, state.order, (uint64_t)~all->strands.items[number].count << 32 | number);
    sort_words(state.order.items, state.order.count);
    episc_share_tasks(memory, threads, state.order.count, screen_strand, &state);
    return state.found;
}
