#include "job/run.h"

#include "job/misfit.h"
#include "job/records.h"
#include "job/saved.h"
#include "job/table.h"
#include "job/windows.h"

typedef struct {
    uint64_t *counts;
    size_t window;
} length_counter;

static void count_length(void *context, const episc_window *window) {
    const length_counter *counter = context;
    counter->counts[window->episode * counter->window + (window->end - window->start)]++;
}

static void gather_counts(const episc_job *job, episc_scan *scan) {
    const episc_set *set = job->set;
    if (job->options.merge) {
        episc_merge_saved(job, scan);
    } else if (job->options.list_windows) {
        episc_list_windows(job, scan);
    } else if (job->options.histogram) {
        scan->histogram =
            POOL_ARRAY(job->memory, uint64_t, (size_t)set->episode_count * set->window);
        length_counter counter = {scan->histogram, set->window};
        job->scan(job, scan, count_length, &counter);
    } else {
        job->scan(job, scan, NULL, NULL);
    }
}

static const episc_report *judge_counts(const episc_job *job, const episc_scan *scan) {
    episc_context *context = episc_context_of(job->memory);
    episc_result *results = POOL_ARRAY(job->memory, episc_result, job->set->episode_count);
    const episc_crew crew = {job->effort.threads, &context->stopping};
    const bool done = episc_test_tally(&scan->tally, &job->options.test, crew, results);
    episc_check(context);
    if (!done)
        episc_fail_memory(job->memory);
    episc_end_progress(job->memory);
    episc_note_misfit(job, scan, results);
    return episc_new_report(job, scan, results);
}

episc_scan *episc_gather(const episc_job *job) {
    episc_scan *scan = episc_new_scan(job);
    gather_counts(job, scan);
    if (job->options.save)
        episc_save_counts(job, scan);
    else if (job->options.list_windows)
        episc_note_misfit(job, scan, NULL);
    return job->options.save || job->options.list_windows ? NULL : scan;
}

const episc_report *episc_run_job(const episc_job *job) {
    const episc_scan *scan = episc_gather(job);
    if (!scan)
        return NULL;
    const episc_report *report = judge_counts(job, scan);
    if (job->options.out && job->options.format == EPISC_TABLE)
        episc_print_table(report);
    else if (job->options.out && job->options.format != EPISC_HTML)
        episc_print_records(report);
    return report;
}
