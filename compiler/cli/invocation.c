#include "cli/invocation.h"

#include "host/cli/output.h"

#include <stdlib.h>
#include <string.h>

const episc_flag *input_flags(void) {
    static const episc_flag flags[] = {
        {"input", "tokens|lines|chars|text|csv|jsonl|xes|spmf|fasta|log",
         "the data's format (guessed)"},
        {"per-line", NULL, "each line is a sequence of its own"},
        {"event", "COLUMN", "the column that names the event; may repeat"},
        {"key", "COLUMN", "one sequence for each value of this column; may repeat"},
        {"time", "COLUMN", "the column of times; may repeat"},
        {"date-order", "dmy|mdy|ymd", "how to read dates such as 01/02/03"},
        {"time-unit", "s|ms|us|ns",
         "of times that are plain numbers (Unix times by their size; else s)"},
        {"ties", "unordered|file", "whether events at one time have an order, for limits in time"},
        {"shuffle-ties", "SEED", "put events with equal times in random order"},
        {"decimal", "point|comma", "the decimal mark of times such as 1,200 (guessed)"},
        {"skip-bad-times", NULL, "skip and count the rows whose time cannot be read"},
        {"pattern", "REGEX", "for raw logs: its named groups become columns"},
        {"templates", NULL, "reduce the event column's messages to templates"},
        {"classifier", "NAME", "the XES classifier that names the event"},
        {"delimiter", "C", "the CSV delimiter: a character, or 'tab' (guessed)"},
        {"no-header", NULL, "the CSV file's first row is data"},
        {"stem", "LANGUAGE", "stem words: porter, english, german, ..."},
        {"stop", "LIST", "drop stop words: 'english', or a file of words"},
        {"encoding", "NAME", "the data's encoding, as iconv names it (guessed)"},
        {NULL, NULL, NULL}};
    return flags;
}

static episc_input_options input_options_of(const episc_arguments *arguments) {
    episc_input_options options = {0};
    for (size_t i = 0; i < arguments->setting_count; i++) {
        const episc_setting *setting = &arguments->settings[i];
        const char *name = setting->flag->name;
        const bool is_ours = episc_find_flag(input_flags(), name, strlen(name)) != NULL;
        const char *takes = is_ours ? episc_set_input_option(&options, name, setting->value) : NULL;
        if (takes)
            episc_die_usage("--%s takes %s, not '%s'", name, takes, setting->value);
    }
    return options;
}

static episc_limit limit_of(const episc_arguments *arguments, const char *name) {
    const char *text = episc_value(arguments, name);
    episc_limit limit = {EPISC_NO_LIMIT, 0};
    const char *takes = text ? episc_parse_limit(text, &limit) : NULL;
    if (takes)
        episc_die_usage("--%s takes %s, not '%s'", name, takes, text);
    return limit;
}

invocation start_invocation(episc_arguments arguments) {
    const episc_host host = episc_console_host();
    invocation call = {.context = episc_context_new(&host),
                       .arguments = arguments,
                       .values = calloc(arguments.setting_count + 1, sizeof(char *))};
    if (!call.context || !call.values)
        episc_die("out of memory");
    call.options =
        (episc_options){.input = input_options_of(&arguments),
                        .effort = episc_effort_of(&arguments),
                        .window = limit_of(&arguments, "window"),
                        .null = (episc_null)(1 + episc_choice(&arguments, "null", -1)),
                        .follow = flag(&call, "follow") != NULL,
                        .late = limit_of(&arguments, "late"),
                        .max_states = episc_number(&arguments, "max-states", 0, 1, INT32_MAX),
                        .exact = flag(&call, "exact") != NULL,
                        .state = flag(&call, "state"),
                        .disjoint = flag(&call, "disjoint") != NULL,
                        .tail = (episc_tail)(1 + episc_choice(&arguments, "tail", -1))};
    call.options.train = values_of(&call, "train");
    return call;
}

void end_invocation(invocation *call) {
    episc_free(call->set);
    episc_context_free(call->context);
    free(call->values);
}

void require(const invocation *call, episc_outcome outcome) {
    episc_exit_if_failed(outcome, episc_error(call->context));
}

const char *flag(const invocation *call, const char *name) {
    return episc_value(&call->arguments, name);
}

episc_data values_of(invocation *call, const char *name) {
    const size_t first = call->value_count;
    for (size_t i = 0; i < call->arguments.setting_count; i++)
        if (strcmp(call->arguments.settings[i].flag->name, name) == 0)
            call->values[call->value_count++] = call->arguments.settings[i].value;
    return (episc_data){call->values + first, call->value_count - first, NULL};
}

const char *take_set_path(invocation *call) {
    if (call->arguments.operand_count == 0)
        episc_die_usage("give an .ep file");
    call->arguments.operand_count--;
    return *call->arguments.operands++;
}

episc_data data_of(const invocation *call) {
    return (episc_data){call->arguments.operands, call->arguments.operand_count, NULL};
}

void refuse_operands(const invocation *call) {
    if (call->arguments.operand_count > 0)
        episc_die_usage("unexpected '%s'; this takes one .ep file. 'episc test' scans data",
                        call->arguments.operands[0]);
}

void parse_set(invocation *call, const char *path, bool reads_data) {
    const episc_data data = data_of(call);
    bool wants_standard_input = data.count == 0;
    for (size_t i = 0; i < data.count; i++)
        wants_standard_input |= strcmp(data.paths[i], "-") == 0;
    if (reads_data && wants_standard_input && strcmp(path, "-") == 0)
        episc_die_usage("standard input cannot be both the .ep file and the data");
    require(call, episc_parse_file(call->context, path, &call->set));
}
