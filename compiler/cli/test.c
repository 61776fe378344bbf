/* episc test: hands the compiled tables to the runtime that generated scanners link. */
#include "cli/commands.h"
#include "cli/evidence.h"
#include "input/stream.h"

#include <stdlib.h>

static episc_source *open_plain(const episc_job *job, size_t index) {
    return open_data_file(job->context, index);
}

static episc_source *open_converted(const episc_job *job, size_t index) {
    (void)index;
    return stream_source(read_data, job->context);
}

static episc_source *open_corpus(const episc_job *job, size_t index) {
    (void)index;
    return stream_source(replay_corpus, job->context);
}

static const char *title_of(const invocation *call) {
    const episc_arguments *arguments = &call->arguments;
    text_buffer title = {.memory = call->memory};
    const char *first = arguments->operand_count ? base_name(arguments->operands[0]) : "-";
    append_string(&title, text_is(text_of(first), "-") ? "standard input" : first);
    if (arguments->operand_count > 1)
        append_format(&title, " and %zu more", arguments->operand_count - 1);
    return buffer_text(&title).bytes;
}

static void report_as_html(invocation *call, const episc_job *job, const program *built,
                           const reading *how) {
    episc_scan scan;
    episc_gather(job, &scan);
    episc_result *results = episc_judge(job, &scan);
    episc_report report = episc_new_report(job, &scan, results);
    html_page page = {.built = built,
                      .report = &report,
                      .title = title_of(call),
                      .is_half = ((const corpus *)job->context)->is_half,
                      .timed_events = how->timed_events,
                      .tied_events = how->tied_events};
    const compile_options options = compile_options_of(call);
    gather_evidence(call->memory, &page, job->context, &options);
    print_html(job->out, &page);
    episc_free_report(&report);
    free(results);
    episc_free_scan(&scan);
}

episc_job new_job(const invocation *call) {
    const episc_job job = episc_new_job(&call->arguments, EPISC_FORMATS_WITH_HTML);
    if (job.format == EPISC_HTML && (job.merge || job.save || job.list_windows))
        episc_fail_usage("--format html shows occurrences in the data, so it does not go with --%s",
                         job.merge  ? "merge"
                         : job.save ? "save"
                                    : "list-windows");
    return job;
}

void test_corpus(invocation *call, episc_job *job, const program *built, const reading *how,
                 corpus *data) {
    episc_set_job(job, &built->set, &call->arguments);
    job->open = open_corpus;
    job->context = data;
    job->source_count = 1;
    if (job->format == EPISC_HTML)
        report_as_html(call, job, built, how);
    else
        episc_run_job(job);
}

void run_test(invocation *call) {
    const char *path = take_set_path(call);
    episc_job job = new_job(call);
    const loaded_set loaded = load_set(call, path, !job.merge);
    const program *built = compile_set(call, &loaded);
    if (job.format == EPISC_HTML) {
        test_corpus(call, &job, built, loaded.how, load_corpus(call->memory, loaded.data));
        return;
    }
    episc_set_job(&job, &built->set, &call->arguments);
    const bool is_plain = built->set.split != EPISC_EVENT_STREAM;
    job.open = is_plain ? open_plain : open_converted;
    job.context = loaded.data;
    job.source_count = is_plain ? job.path_count : 1;
    episc_run_job(&job);
}
