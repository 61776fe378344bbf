#include "request.h"

#include <string.h>

/* Goes on only while all is well. */
#define THEN(outcome, next) ((outcome) = (outcome) == EPISC_OK ? (next) : (outcome))

static episc_outcome summarize(request *call) {
    const episc_summary *summary = NULL;
    episc_context *context = call->context;
    episc_outcome outcome =
        episc_summarize(context, &call->data.data, &call->options, &call->search, &summary);
    THEN(outcome,
         episc_write_summary(context, summary, &(episc_summary_style){.format = EPISC_JSON},
                             call->outputs[REPORT]));
    THEN(outcome,
         episc_write_summary(context, summary, &(episc_summary_style){.format = EPISC_HTML},
                             call->outputs[PAGE]));
    THEN(outcome, episc_write_set(context, summary->catalog, call->outputs[SET], NULL));
    episc_free(summary);
    return outcome;
}

static episc_outcome discover(request *call) {
    const episc_verdict *verdict = NULL;
    episc_outcome outcome = episc_discover(call->context, &call->data.data, &call->options,
                                           &call->mining, &call->job, &verdict);
    THEN(outcome, episc_write_set(call->context, verdict->catalog, call->outputs[SET], NULL));
    episc_free(verdict);
    return outcome;
}

static episc_outcome test(request *call) {
    call->job.list_windows = strcmp(call->command, "windows") == 0;
    call->job.merge = strcmp(call->command, "merge") == 0;
    if (strcmp(call->command, "count") == 0) {
        call->job.save = call->job.out;
        call->job.out = NULL;
        if (call->data.data.log && call->part)
            call->data.data = (episc_data){&call->part, 1, call->data.data.log};
    }
    return episc_test_set(call->context, call->set, &call->data.data, &call->options, &call->job,
                          NULL);
}

static episc_outcome check(request *call) {
    return episc_check_set(call->context, call->set, &call->data.data, &call->options, EPISC_JSON,
                           call->outputs[REPORT], NULL);
}

static episc_outcome compile(request *call) {
    const episc_program *program = NULL;
    FILE *out = call->outputs[REPORT];
    episc_outcome outcome = episc_compile(call->context, call->set, &call->options, &program);
    THEN(outcome, strcmp(call->command, "show") == 0
                      ? episc_write_expectations(call->context, program, EPISC_JSON, out)
                      : episc_write_source(call->context, program, &call->source, out));
    episc_free(program);
    return outcome;
}

static episc_outcome read_frame(request *call, request_data *own) {
    return own->frame.events.kind == EPISC_NO_VALUES
               ? EPISC_OK
               : episc_read_frame(call->context, call->set, &own->frame, &call->options,
                                  &own->data.log);
}

static episc_outcome run_command(request *call) {
    static const struct {
        const char *name;
        episc_outcome (*run)(request *);
    } commands[] = {{"summarize", summarize}, {"discover", discover}, {"test", test},
                    {"check", check},         {"windows", test},      {"count", test},
                    {"merge", test},          {"show", compile},      {"compile", compile}};
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        if (strcmp(call->command, commands[i].name) == 0)
            return commands[i].run(call);
    return EPISC_OK; /* Parsing was all. */
}

episc_outcome run_request(request *call) {
    episc_outcome outcome = EPISC_OK;
    call->job.out = call->outputs[REPORT];
    call->job.format = EPISC_JSON;
    call->job.null = call->options.null;
    call->job.tail = call->options.tail;
    call->job.disjoint = call->options.disjoint;
    call->job.min_lift = call->search.min_lift;
    call->job.test.alpha = call->search.alpha;
    if (call->set_name)
        outcome = episc_parse_text(call->context, call->set_name, call->set_text, &call->set);
    THEN(outcome, read_frame(call, &call->train));
    if (call->train.data.log && !call->set) /* Both must have the same templates. */
        call->options.input.known_templates = episc_columns_of(call->train.data.log).templates;
    THEN(outcome, read_frame(call, &call->data));
    call->options.train = call->train.data;
    return outcome == EPISC_OK ? run_command(call) : outcome;
}

void end_request(request *call) {
    episc_free(call->data.data.log);
    episc_free(call->train.data.log);
    episc_free(call->set);
}
