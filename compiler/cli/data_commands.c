/* The commands that read data. */
#include "cli/commands.h"
#include "cli/process.h"
#include "host/cli/live.h"
#include "host/cli/output.h"

#include <string.h>
#include <strings.h>
#include <sys/ioctl.h>

enum { WIDEST_TABLE = 160 };

static bool is_set_path(const char *path) {
    const char *extension = path ? strrchr(path, '.') : NULL;
    return extension && strcasecmp(extension, ".ep") == 0;
}

static uint32_t width_of_screen(FILE *out) {
    struct winsize size;
    return ioctl(fileno(out), TIOCGWINSZ, &size) == 0
               ? (uint32_t)episc_min(size.ws_col, WIDEST_TABLE)
               : 0;
}

static episc_format format_of_summary(const invocation *call, const char *path) {
    const char *extension = path && !flag(call, "format") ? strrchr(path, '.') : NULL;
    const int named = extension ? episc_find_choice(EPISC_FORMATS_WITH_HTML, extension + 1) : -1;
    return named >= 0 ? (episc_format)named
                      : episc_format_of(&call->arguments, EPISC_FORMATS_WITH_HTML);
}

static double exceptions_of(const invocation *call) {
    const char *text = flag(call, "exceptions");
    char *end = NULL;
    const double share = text ? strtod(text, &end) : 0;
    if (text && (end == text || *end || !(share >= 0 && share < 0.5)))
        episc_die_usage("--exceptions takes a share from 0 to below 0.5, not '%s'", text);
    return text && share == 0 ? -1 : share;
}

void run_summarize(invocation *call) {
    const char *path = flag(call, "output");
    const episc_summary_options search = {episc_alpha_of(&call->arguments),
                                          episc_lift_of(&call->arguments),
                                          flag(call, "no-key") != NULL, exceptions_of(call)};
    const episc_format format = format_of_summary(call, path);
    FILE *set = is_set_path(path) ? episc_open_output(path) : NULL;
    FILE *out = episc_open_output(set ? NULL : path);
    const episc_summary_style style = {format, width_of_screen(out), episc_wants_colour(out),
                                       flag(call, "all") != NULL};
    const episc_data data = data_of(call);
    const episc_summary *summary = NULL;
    require(call, episc_summarize(call->context, &data, &call->options, &search, &summary));
    if (set)
        require(call, episc_write_set(call->context, summary->catalog, set, path));
    require(call, episc_write_summary(call->context, summary, &style, out));
    episc_free(summary);
}

void run_test(invocation *call) {
    const char *path = take_set_path(call);
    const episc_job_options job = episc_job_options_of(&call->arguments, EPISC_FORMATS_WITH_HTML);
    const episc_data data = data_of(call);
    parse_set(call, path, !job.merge);
    require(call, episc_test_set(call->context, call->set, &data, &call->options, &job, NULL));
}

static episc_mine_options mine_options_of(const episc_arguments *arguments) {
    return (episc_mine_options){
        episc_number(arguments, "min-support", 0, 1, UINT32_MAX),
        (uint32_t)episc_number(arguments, "max-nodes", 0, 1, EPISC_MAX_NODES),
        episc_number(arguments, "max-episodes", 0, 1, UINT32_MAX)};
}

void run_mine(invocation *call) {
    const episc_mine_options mining = mine_options_of(&call->arguments);
    const episc_data data = data_of(call);
    FILE *out = episc_open_output(flag(call, "output"));
    require(call, episc_mine(call->context, &data, &call->options, &mining, &call->set));
    require(call, episc_write_set(call->context, call->set, out, flag(call, "output")));
}

void run_discover(invocation *call) {
    const episc_mine_options mining = mine_options_of(&call->arguments);
    const episc_job_options job = episc_job_options_of(&call->arguments, EPISC_FORMATS_WITH_HTML);
    const episc_data data = data_of(call);
    FILE *kept = flag(call, "keep") ? episc_open_output(flag(call, "keep")) : NULL;
    const episc_verdict *verdict = NULL;
    require(call, episc_discover(call->context, &data, &call->options, &mining, &job, &verdict));
    if (kept)
        require(call, episc_write_set(call->context, verdict->catalog, kept, flag(call, "keep")));
    episc_free(verdict);
}

static FILE *open_for_live_data(const invocation *call) {
    if (!call->options.follow && !call->options.state)
        return episc_open_output(flag(call, "output"));
    return episc_open_live_output(flag(call, "output"));
}

void run_watch(invocation *call) {
    const char *path = take_set_path(call);
    const episc_data data = data_of(call);
    const episc_format format = episc_format_of(&call->arguments, EPISC_FORMATS);
    FILE *out = open_for_live_data(call);
    parse_set(call, path, true);
    episc_end_input_on_interrupt(call->context);
    require(call, episc_watch(call->context, call->set, &data, &call->options, format, out));
}

void run_check(invocation *call) {
    const char *path = take_set_path(call);
    const episc_data data = data_of(call);
    const episc_format format = episc_format_of(&call->arguments, EPISC_FORMATS);
    FILE *out = open_for_live_data(call);
    uint64_t exceptions = 0;
    parse_set(call, path, true);
    episc_end_input_on_interrupt(call->context);
    require(call, episc_check_set(call->context, call->set, &data, &call->options, format, out,
                                  &exceptions));
    call->status = exceptions > 0 ? EPISC_EXIT_EXCEPTIONS : 0;
}

void run_events(invocation *call) {
    FILE *out = open_for_live_data(call);
    if (call->arguments.operand_count > 0 && is_set_path(call->arguments.operands[0]))
        parse_set(call, take_set_path(call), true);
    const episc_data data = data_of(call);
    if (call->options.follow)
        episc_end_input_on_interrupt(call->context);
    require(call, episc_write_events(call->context, call->set, &data, &call->options, out));
}

void run_templates(invocation *call) {
    const episc_format format = episc_format_of(&call->arguments, EPISC_FORMATS);
    FILE *out = episc_open_output(flag(call, "output"));
    if (call->arguments.operand_count > 0 && is_set_path(call->arguments.operands[0]))
        parse_set(call, take_set_path(call), true);
    const episc_data data = data_of(call);
    require(call,
            episc_write_templates(call->context, call->set, &data, &call->options, format, out));
}
