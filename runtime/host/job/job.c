#include "host/job/job.h"

#include <string.h>

#include "base/tasks.h"
#include "host/io/follow.h"

episc_job episc_new_job(pool *memory, const episc_set *set, const episc_job_options *options,
                        episc_effort effort) {
    episc_job job = {.memory = memory,
                     .set = set,
                     .options = *options,
                     .sample = POOL_ARRAY(memory, episc_sample, 1),
                     .live = POOL_ARRAY(memory, episc_live, 1),
                     .window = set->window,
                     .null = episc_independent_null(),
                     .effort = episc_settle_effort(memory, effort),
                     .layout = {set->split, set->per_line}};
    job.options.shards = episc_max(options->shards, 1);
    if (!options->has_min_windows)
        job.options.test.min_windows = set->min_windows;

    if (options->test.alpha == 0)
        job.options.test.alpha = EPISC_DEFAULT_ALPHA;
    if (job.options.shard >= job.options.shards ||
        !(job.options.test.alpha > 0 && job.options.test.alpha <= 1))
        episc_fail_usage(memory,
                         "the shard must be below the number of shards, and alpha between 0 and 1");
    if ((options->list_windows || options->histogram) && (options->merge || options->save))
        episc_fail_usage(memory, "saved counts hold no windows to list or to bin");
    if (options->list_windows && !options->out)
        episc_fail_usage(memory, "a list of windows needs somewhere to go");
    episc_give_paths(&job, NULL, 0);
    return job;
}

void episc_give_paths(episc_job *job, const char *const *paths, size_t count) {
    static const char *const standard_input[] = {"-"};
    job->paths = count ? paths : standard_input;
    job->path_count = count ? count : 1;
}

void episc_keep_sample(episc_sample *sample, const episc_piece *piece, episc_layout layout) {
    if (sample->size > 0)
        return;
    sample->size = (size_t)episc_min(piece->size, EPISC_SAMPLE_SIZE);
    sample->layout = layout;
    memcpy(sample->text, piece->text, sample->size);
}

static void free_tally(void *tally) {
    episc_tally_free(tally);
}

episc_scan *episc_new_scan(const episc_job *job) {
    episc_scan *scan = POOL_ARRAY(job->memory, episc_scan, 1);
    if (!episc_tally_init(&scan->tally, job->set))
        episc_fail_memory(job->memory);
    scan->tally.limits = job->limits;
    scan->place.clock.unit = EPISC_SECOND;
    episc_defer(job->memory, free_tally, &scan->tally);
    return scan;
}

episc_scanner *episc_new_scanner(pool *memory, const episc_job *job) {
    const size_t size = episc_state_size(job->set);
    episc_scanner *scanner = episc_init(job->set, episc_allocate(memory, size, 1), size);
    episc_use_kernel(scanner, job->effort.kernel);
    return scanner;
}
