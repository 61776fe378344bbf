#include "analysis/watch.h"

#include "analysis/feed.h"
#include "host/job/job.h"
#include "host/timed/check.h"
#include "host/timed/run.h"
#include "host/timed/watcher.h"

static episc_job start_watching(pool *memory, const catalog *set, const episc_data *data,
                                const episc_options *options, episc_format format, FILE *out) {
    reading *how = reading_for(memory, set, options);
    data_feed *feed = POOL_ARRAY(memory, data_feed, 1);
    episc_options *own = POOL_ARRAY(memory, episc_options, 1);
    how->expects_log = true;
    make_live(how, options, data, true);
    *own = *options;
    own->null = EPISC_NULL_SLIDE; /* Nothing is tested, and this null needs no machine or model. */
    const prepared_set prepared = prepare_for(how, set, own, data);
    const program *built = compile_prepared(&prepared);
    episc_job job = episc_new_job(
        memory, &built->set,
        &(episc_job_options){.out = out, .format = format, .disjoint = options->disjoint},
        options->effort);
    episc_make_timed(&job, built->timed);
    *feed = (data_feed){prepared.data, &built->set, true, false};
    job.paths = names_of_files(prepared.data, &job.path_count);
    job.live = how->live;
    job.feed = feed_job_with_data;
    job.context = feed;
    if (options->state)
        episc_make_live(how->live, memory, job.paths, job.path_count, options->state);
    return job;
}

void watch_data(pool *memory, const catalog *set, const episc_data *data,
                const episc_options *options, episc_format format, FILE *out) {
    const episc_job job = start_watching(memory, set, data, options, format, out);
    episc_watch_job(&job, options->state);
}

uint64_t check_data(pool *memory, const catalog *set, const episc_data *data,
                    const episc_options *options, episc_format format, FILE *out) {
    const episc_job job = start_watching(memory, set, data, options, format, out);
    return episc_check_job(&job, options->state);
}
