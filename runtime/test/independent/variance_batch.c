/* Variances for a whole set, shape by shape so that episodes share their product machine. */
#include "base/parallel.h"
#include "scan/cpu.h"
#include "test/independent/variance.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { EPISODES_PER_TASK = 48, MOST_DOUBLES_SIDE_BY_SIDE = 1 << 24 };

typedef struct {
    const episc_spread_request *request;
    episc_spread *spreads; /* by row of `distributions`, until the end */
    uint64_t *order;       /* a shape in the upper half, an episode in the lower */
    size_t count;
    episc_kernel widest;
    atomic_bool failed;
} spread_batch;

static int compare_words(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left;
    const uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static bool spread_side_by_side(const spread_batch *batch, episc_paths *paths,
                                const uint64_t *order, size_t count) {
    const episc_spread_request *request = batch->request;
    for (size_t i = 0; i < count; i++)
        episc_paths_walk(&paths[i], request->set, (uint32_t)order[i]);
    episc_spread found[EPISC_PATHS_AT_ONCE];
    if (!episc_spreads_of(paths, count, request, batch->widest, found))
        return false;
    const episc_expectation *expectations = request->set->model->expectations;
    for (size_t i = 0; i < count; i++)
        batch->spreads[expectations[(uint32_t)order[i]].distribution] = found[i];
    return true;
}

static bool spread_shape(const spread_batch *batch, const uint64_t *order, size_t count) {
    const uint64_t *limits = batch->request->limits;
    const size_t window =
        (size_t)episc_min(batch->request->window, limits ? limits[(uint32_t)*order] : UINT64_MAX);
    episc_overlap overlap;
    bool done = episc_overlap_build(&overlap, batch->request->set->model, (uint32_t)(*order >> 32),
                                    window, UINT32_MAX);
    const size_t fitting = MOST_DOUBLES_SIDE_BY_SIDE / episc_paths_size(&overlap, window);
    const size_t sides =
        (size_t)episc_min(episc_min(count, EPISC_PATHS_AT_ONCE), episc_max(fitting, 1));
    episc_paths paths[EPISC_PATHS_AT_ONCE] = {{0}};
    for (size_t i = 0; i < sides && done; i++)
        done = episc_paths_init(&paths[i], &overlap, window, !batch->request->places);
    for (size_t i = 0; i < count && done; i += sides)
        done = spread_side_by_side(batch, paths, order + i, (size_t)episc_min(sides, count - i));
    for (size_t i = 0; i < sides; i++)
        episc_paths_free(&paths[i]);
    episc_overlap_free(&overlap);
    return done;
}

static void spread_task(void *context, size_t task) {
    spread_batch *batch = context;
    const atomic_bool *stop = batch->request->crew.stop;
    const size_t last = (size_t)episc_min((task + 1) * EPISODES_PER_TASK, batch->count);
    for (size_t first = task * EPISODES_PER_TASK, end = first; first < last && !batch->failed;
         first = end) {
        while (end < last && batch->order[end] >> 32 == batch->order[first] >> 32)
            end++;
        if ((stop && *stop) || !spread_shape(batch, batch->order + first, end - first))
            batch->failed = true;
    }
}

/* Lists the first episode of each row of `distributions`; the rows come in that order. */
static void order_by_shape(spread_batch *batch) {
    const episc_set *set = batch->request->set;
    for (uint32_t episode = 0, rows = 0; episode < set->episode_count; episode++) {
        const episc_expectation *expected = &set->model->expectations[episode];
        if (expected->distribution != rows)
            continue;
        batch->spreads[rows++] = (episc_spread){0, 0};
        if (expected->second_length > 0 && expected->second_length <= batch->request->window)
            batch->order[batch->count++] = (uint64_t)expected->shape << 32 | episode;
    }
    qsort(batch->order, batch->count, sizeof *batch->order, compare_words);
}

bool episc_spread_all(const episc_spread_request *request, episc_spread *spreads) {
    const episc_set *set = request->set;
    uint64_t *order = malloc(((size_t)set->episode_count + 1) * sizeof *order);
    if (!order)
        return false;
    spread_batch batch = {request, spreads, order, 0, episc_widest_kernel(), false};
    order_by_shape(&batch);
    episc_parallel(request->crew.threads, (batch.count + EPISODES_PER_TASK - 1) / EPISODES_PER_TASK,
                   spread_task, &batch);
    for (uint32_t episode = set->episode_count; episode-- > 0;) /* No row lies after its episode. */
        spreads[episode] = spreads[set->model->expectations[episode].distribution];
    free(order);
    return !batch.failed;
}
