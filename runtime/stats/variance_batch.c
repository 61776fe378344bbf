/* Variances for a whole set, shape by shape so that episodes share their product machine. */
#include "stats/parallel.h"
#include "stats/variance.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { EPISODES_PER_TASK = 48 };

typedef struct {
    const episc_spread_request *request;
    episc_spread *spreads;
    uint64_t *order; /* a shape in the upper half, an episode in the lower */
    size_t count;
    atomic_bool failed;
} spread_batch;

static int compare_words(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left;
    const uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static bool spread_one(const spread_batch *batch, const episc_overlap *overlap, uint32_t episode) {
    const episc_spread_request *request = batch->request;
    episc_paths paths;
    const bool built = episc_paths_build(&paths, overlap, request->set, episode, request->window);
    if (built)
        batch->spreads[episode] =
            episc_spread_of(&paths, request->places, request->set->model->training_events);
    episc_paths_free(&paths);
    return built;
}

static void spread_task(void *context, size_t task) {
    spread_batch *batch = context;
    const size_t first = task * EPISODES_PER_TASK;
    const size_t end = (size_t)episc_min(first + EPISODES_PER_TASK, batch->count);
    episc_overlap overlap = {0};
    for (size_t i = first; i < end && !batch->failed; i++) {
        const uint32_t shape = (uint32_t)(batch->order[i] >> 32);
        bool ready = true;
        if (i == first || batch->order[i - 1] >> 32 != shape) {
            episc_overlap_free(&overlap);
            ready = episc_overlap_build(&overlap, batch->request->set->model, shape, UINT32_MAX);
        }
        if (!ready || !spread_one(batch, &overlap, (uint32_t)batch->order[i]))
            batch->failed = true;
    }
    episc_overlap_free(&overlap);
}

static void order_by_shape(spread_batch *batch) {
    const episc_set *set = batch->request->set;
    for (uint32_t episode = 0; episode < set->episode_count; episode++) {
        const episc_expectation *expected = &set->model->expectations[episode];
        batch->spreads[episode] = (episc_spread){0, 0};
        if (set->episodes[episode].hypothesis == episode && expected->second_length > 0 &&
            expected->second_length <= batch->request->window)
            batch->order[batch->count++] = (uint64_t)expected->shape << 32 | episode;
    }
    qsort(batch->order, batch->count, sizeof *batch->order, compare_words);
}

bool episc_spread_all(const episc_spread_request *request, episc_spread *spreads) {
    const episc_set *set = request->set;
    uint64_t *order = malloc(((size_t)set->episode_count + 1) * sizeof *order);
    if (!order)
        return false;
    spread_batch batch = {request, spreads, order, 0, false};
    order_by_shape(&batch);
    episc_parallel(request->threads, (batch.count + EPISODES_PER_TASK - 1) / EPISODES_PER_TASK,
                   spread_task, &batch);
    for (uint32_t episode = 0; episode < set->episode_count; episode++)
        spreads[episode] = spreads[set->episodes[episode].hypothesis];
    free(order);
    return !batch.failed;
}
