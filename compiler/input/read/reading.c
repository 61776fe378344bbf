#include "input/read/reading.h"

reading *new_reading(pool *memory, const episc_input_options *given,
                     const episc_input_options *stated, const char *path) {
    reading *how = POOL_ARRAY(memory, reading, 1);
    how->memory = memory;
    how->folder =
        path && !given->stop ? episc_pool_copy(memory, path, (size_t)(base_name(path) - path)) : "";
    if (stated)
        overlay_options(memory, &how->options, stated);
    episc_input_options checked = {0};
    overlay_options(memory, &checked, given);
    if (given->pattern && given->format == EPISC_INPUT_GUESSED)
        checked.format = EPISC_INPUT_LOG;
    if (checked.format != EPISC_INPUT_GUESSED)
        drop_unsuited_options(&how->options, checked.format);
    overlay_options(memory, &how->options, &checked);
    if (how->options.format != EPISC_INPUT_GUESSED)
        settle_format(how, how->options.format);
    return how;
}

void settle_format(reading *how, episc_input_format format) {
    how->options.format = format;
    const char *fault = find_unsuited_option(how->memory, &how->options);
    if (fault)
        episc_fail_usage(how->memory, "%s", fault);
    if (format != EPISC_INPUT_SPMF && !has_time_column(how) && how->options.shuffle_ties.is_given)
        episc_fail_usage(how->memory, "--shuffle-ties needs --time, which tells what ties");
}

const char *describe_reading(const reading *how) {
    const episc_input_options *options = &how->options;
    return format_text(how->memory, "%s%s%s%s%s%s", format_name(options->format),
                       options->per_line ? " --per-line" : "", options->key.count ? " --key" : "",
                       options->time.count ? " --time" : "", options->stem ? " --stem" : "",
                       options->stop ? " --stop" : "");
}

episc_layout layout_for_scanner(const reading *how) {
    const episc_input_options *options = &how->options;
    const bool needs_episc = options->format > EPISC_INPUT_CHARS || options->encoding;
    return (episc_layout){needs_episc ? EPISC_EVENT_STREAM
                                      : (episc_split)(options->format - EPISC_INPUT_TOKENS),
                          options->per_line};
}

_Noreturn void fail_unsupported(const pool *memory, const char *what, const char *package) {
    episc_fail(memory, "this episc was built without %s; install %s and build it again", what,
               package);
}

templater *templater_of(reading *how) {
    if (!how->reducer)
        how->reducer = new_templater(how->memory, how->options.known_templates);
    return how->reducer;
}

static episc_text rename_shape(void *reducer, episc_text shape) {
    return template_of_shape(reducer, shape);
}

void learn_from_log(reading *how, event_log *log) {
    if (!how->reducer)
        return;
    how->options.known_templates = finish_learning(how->reducer);
    rename_symbols(log, rename_shape, how->reducer);
}

bool has_time_column(const reading *how) {
    return how->options.time.count > 0 || how->options.format == EPISC_INPUT_LOG;
}

const char *advice_on_times(const reading *how) {
    if (how->options.format == EPISC_INPUT_LOG)
        return "point them out with a group (?<time>...) in --pattern, or give limits in events";
    const bool has_columns = find_input_option(text_of("time"))->formats >> how->options.format & 1;
    return has_columns && !has_time_column(how)
               ? "name their column with --time, or give limits in events"
               : "give limits in events, or data with times";
}
