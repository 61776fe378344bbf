#include "host/job/run.h"

#include "host/job/misfit.h"
#include "host/job/records.h"
#include "host/job/saved.h"
#include "host/job/table.h"
#include "host/job/windows.h"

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

const episc_report *episc_run_job(const episc_job *job) {
    episc_scan *scan = episc_new_scan(job);
    gather_counts(job, scan);
    if (job->options.save)
        episc_save_counts(job, scan);
    else if (job->options.list_windows)
        episc_note_misfit(job, scan, NULL);
    if (job->options.save || job->options.list_windows)
        return NULL;
    const episc_report *report = episc_judge(job, scan);
    if (job->options.out && job->options.format == EPISC_TABLE)
        episc_print_table(report);
    else if (job->options.out && job->options.format != EPISC_HTML)
        episc_print_records(report);
    return report;
}
