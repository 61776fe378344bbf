/* The entry points that take data. */
#include "analysis/discover.h"
#include "analysis/events.h"
#include "analysis/simulate.h"
#include "analysis/templates.h"
#include "analysis/test.h"
#include "analysis/watch.h"
#include "api/call.h"
#include "core/syntax/limits.h"
#include "input/read/frame.h"
#include "input/read/load.h"

/* The arguments of any call in this file. */
typedef struct {
    const catalog *set;
    const episc_data *data;
    const episc_options *options;
    const episc_mine_options *mining;
    const episc_job_options *job;
    const episc_simulation *draw;
    const episc_frame *frame;
    episc_format format;
    FILE *out;
    uint64_t *exceptions;
} data_call;

static episc_outcome run_on_data(episc_context *context, call_work *work, data_call call,
                                 void *result) {
    call.data = or_defaults(call.data);
    call.options = or_defaults(call.options);
    call.mining = or_defaults(call.mining);
    call.job = or_defaults(call.job);
    return run_call(context, work, &call, result);
}

static data_files *open_for_call(pool *memory, const data_call *call) {
    keep_result(memory, call->set); /* The log may have its symbols for templates. */
    return open_data(reading_for(memory, call->set, call->options), call->data, call->set != NULL);
}

static void *read_log(pool *memory, const void *arguments) {
    event_log *log = new_log(memory);
    log->keeps_lines = true;
    read_data(open_for_call(memory, arguments), log);
    return new_result(memory, log, sizeof *log);
}

episc_outcome episc_read_log(episc_context *context, const episc_catalog *set,
                             const episc_data *data, const episc_options *options,
                             const episc_log **log) {
    return run_on_data(context, read_log, (data_call){.set = set, .data = data, .options = options},
                       log);
}

static void *read_arrays(pool *memory, const void *arguments) {
    const data_call *call = arguments;
    keep_result(memory, call->set);
    reading *how = reading_for(memory, call->set, call->options);
    how->uses_times |= !call->set && call->options->window.kind != EPISC_IN_EVENTS;
    how->keeps_fields = !call->set && call->frame->field_names.count > 0;
    return new_result(memory, read_frame(how, call->frame), sizeof(event_log));
}

episc_outcome episc_read_frame(episc_context *context, const episc_catalog *set,
                               const episc_frame *frame, const episc_options *options,
                               const episc_log **log) {
    return run_on_data(context, read_arrays,
                       (data_call){.set = set, .frame = frame, .options = options}, log);
}

episc_log_columns episc_columns_of(const episc_log *log) {
    return (episc_log_columns){.count = log->ids.count,
                               .symbols = log->ids.items,
                               .keys = log->keys.items,
                               .times = has_times(log) ? log->times.items : NULL,
                               .lines = log->lines.items,
                               .symbol_names = log->symbols->keys.items,
                               .key_names = log->key_names->keys.items,
                               .templates = log->input.known_templates};
}

static void *write_events(pool *memory, const void *arguments) {
    const data_call *call = arguments;
    write_event_stream(memory, call->set, call->data, call->options, call->out);
    return NULL;
}

episc_outcome episc_write_events(episc_context *context, const episc_catalog *set,
                                 const episc_data *data, const episc_options *options, FILE *out) {
    return run_on_data(context, write_events,
                       (data_call){.set = set, .data = data, .options = options, .out = out}, NULL);
}

static void *write_templates(pool *memory, const void *arguments) {
    const data_call *call = arguments;
    list_templates(memory, call->set, call->data, call->options, call->format, call->out);
    episc_flush(memory, call->out);
    return NULL;
}

episc_outcome episc_write_templates(episc_context *context, const episc_catalog *set,
                                    const episc_data *data, const episc_options *options,
                                    episc_format format, FILE *out) {
    return run_on_data(
        context, write_templates,
        (data_call){.set = set, .data = data, .options = options, .format = format, .out = out},
        NULL);
}

static void *simulate(pool *memory, const void *arguments) {
    const data_call *call = arguments;
    const prepared_set prepared = prepare_set(memory, call->set, call->options, NULL);
    write_simulation(&prepared, call->draw, call->out);
    episc_flush(memory, call->out);
    return NULL;
}

episc_outcome episc_simulate(episc_context *context, const episc_catalog *set,
                             const episc_options *options, const episc_simulation *draw,
                             FILE *out) {
    return run_on_data(context, simulate,
                       (data_call){.set = set, .options = options, .draw = draw, .out = out}, NULL);
}

static void *mine(pool *memory, const void *arguments) {
    const data_call *call = arguments;
    return new_result(memory, mine_data(memory, call->data, call->options, call->mining),
                      sizeof(catalog));
}

episc_outcome episc_mine(episc_context *context, const episc_data *data,
                         const episc_options *options, const episc_mine_options *mining,
                         const episc_catalog **set) {
    return run_on_data(context, mine,
                       (data_call){.data = data, .options = options, .mining = mining}, set);
}

static void *finish_job(pool *memory, const episc_job_options *job, episc_verdict verdict) {
    if (job->out)
        episc_flush(memory, job->out);
    if (job->save)
        episc_flush(memory, job->save);
    episc_verdict *result = new_result(memory, &verdict, sizeof verdict);
    result->catalog = part_of_result(result, verdict.catalog, sizeof(catalog));
    return result;
}

static void *test_set(pool *memory, const void *arguments) {
    const data_call *call = arguments;
    keep_result(memory, call->set);
    episc_options options = *call->options;
    options.null = call->job->null != EPISC_NULL_UNSET ? call->job->null : options.null;
    reading *how = reading_for(memory, call->set, &options);
    if (call->job->list_windows && reads_by_layouts(how) &&
        has_durations(call->set, options.window))
        make_live(how, &options, call->data, true);
    const prepared_set prepared =
        prepare_for(how, call->set, &options, call->job->merge ? NULL : call->data);
    return finish_job(memory, call->job, test_prepared(&prepared, call->data, call->job, NULL));
}

episc_outcome episc_test_set(episc_context *context, const episc_catalog *set,
                             const episc_data *data, const episc_options *options,
                             const episc_job_options *job, const episc_verdict **verdict) {
    return run_on_data(context, test_set,
                       (data_call){.set = set, .data = data, .options = options, .job = job},
                       verdict);
}

static void *discover(pool *memory, const void *arguments) {
    const data_call *call = arguments;
    return finish_job(memory, call->job,
                      discover_in_data(memory, call->data, call->options, call->mining, call->job));
}

episc_outcome episc_discover(episc_context *context, const episc_data *data,
                             const episc_options *options, const episc_mine_options *mining,
                             const episc_job_options *job, const episc_verdict **verdict) {
    return run_on_data(context, discover,
                       (data_call){.data = data, .options = options, .mining = mining, .job = job},
                       verdict);
}

static void *check(pool *memory, const void *arguments) {
    const data_call *call = arguments;
    const uint64_t exceptions =
        check_data(memory, call->set, call->data, call->options, call->format, call->out);
    if (call->exceptions)
        *call->exceptions = exceptions;
    return NULL;
}

episc_outcome episc_check_set(episc_context *context, const episc_catalog *set,
                              const episc_data *data, const episc_options *options,
                              episc_format format, FILE *out, uint64_t *exceptions) {
    return run_on_data(context, check,
                       (data_call){.set = set,
                                   .data = data,
                                   .options = options,
                                   .format = format,
                                   .out = out,
                                   .exceptions = exceptions},
                       NULL);
}

static void *watch(pool *memory, const void *arguments) {
    const data_call *call = arguments;
    watch_data(memory, call->set, call->data, call->options, call->format, call->out);
    return NULL;
}

episc_outcome episc_watch(episc_context *context, const episc_catalog *set, const episc_data *data,
                          const episc_options *options, episc_format format, FILE *out) {
    return run_on_data(
        context, watch,
        (data_call){.set = set, .data = data, .options = options, .format = format, .out = out},
        NULL);
}
