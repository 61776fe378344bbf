#include "analysis/test.h"

#include "analysis/evidence.h"
#include "analysis/feed.h"
#include "analysis/log_scan.h"
#include "host/job/run.h"
#include "host/job/scan.h"
#include "host/timed/line_job.h"
#include "host/timed/run.h"
#include "input/read/load.h"

static episc_source *open_plain(const episc_job *job, size_t index) {
    return open_data_file(job->context, index);
}

static void check_html_options(const pool *memory, const episc_job_options *options) {
    if (options->merge || options->save || options->list_windows)
        episc_fail_usage(memory,
                         "--format html shows occurrences in the data, so it does not go with --%s",
                         options->merge  ? "merge"
                         : options->save ? "save"
                                         : "list-windows");
}

static void report_as_html(const prepared_set *prepared, const program *built, html_page *page,
                           const event_log *whole) {
    pool *memory = prepared->how->memory;
    const event_log *log = prepared->data->log;
    page->is_half = log->is_half;
    page->timed_events = (whole ? whole : log)->events;
    page->tied_events = (whole ? whole : log)->tied_events;
    const compile_options options = compile_options_of(memory, prepared->options);
    gather_evidence(memory, page, built, log, &options);
    print_html(page->report->job->options.out, page);
}

static episc_verdict verdict_of(const prepared_set *prepared, const episc_set *set,
                                const episc_report *report) {
    if (!report)
        return (episc_verdict){.catalog = prepared->set, .set = set};
    return (episc_verdict){.catalog = prepared->set,
                           .set = set,
                           .results = report->results,
                           .slides = report->slides,
                           .order = report->order,
                           .events = episc_tally_events(&report->scan->tally),
                           .sequences = episc_tally_sequences(&report->scan->tally),
                           .tested = report->tested,
                           .significant = report->significant,
                           .leaders = report->leaders};
}

static void choose_log_scan(episc_job *job, const prepared_set *prepared, const program *built) {
    data_files *files = prepared->data;
    const bool is_raw = !files->log && reads_by_layouts(prepared->how);
    data_feed *feed = POOL_ARRAY(job->memory, data_feed, 1);
    job->scan = built->timed ? episc_scan_timed : scan_log;
    if (!built->timed && !is_raw)
        return;
    if (!built->timed)
        episc_make_line_job(job, NULL);
    *feed = (data_feed){files, &built->set,
                        prepared->set->keys.count + prepared->set->rules.count > 0, false};
    job->paths = files->paths;
    job->live = prepared->how->live;
    job->feed = feed_job_with_data;
    job->context = feed;
}

episc_verdict test_prepared(const prepared_set *prepared, const episc_data *names,
                            const episc_job_options *options, const event_log *whole) {
    pool *memory = prepared->how->memory;
    data_files *files = prepared->data;
    const bool is_html = options->format == EPISC_HTML && options->out;
    if (options->format == EPISC_HTML)
        check_html_options(memory, options);
    const program *built = compile_prepared(prepared);
    episc_job job = episc_new_job(memory, &built->set, options, prepared->options->effort);
    episc_give_paths(&job, names->paths, names->count);
    if (is_html)
        files->log = load_log(files, true);
    const bool takes_log = files && (files->log || built->set.split == EPISC_EVENT_STREAM ||
                                     prepared->set->keys.count > 0);
    job.open = open_plain;
    job.context = files;
    job.scan = episc_scan_text;
    if (built->timed)
        episc_make_timed(&job, built->timed);
    if (takes_log)
        choose_log_scan(&job, prepared, built);
    const episc_report *report = episc_run_job(&job);
    if (is_html)
        report_as_html(prepared, built,
                       &(html_page){.report = report, .title = describe_data(memory, names)},
                       whole);
    return verdict_of(prepared, &built->set, report);
}
