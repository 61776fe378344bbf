#include "input/read/reading.h"

#include "host/io/follow.h"

reading *new_reading(pool *memory, const episc_input_options *given,
                     const episc_input_options *stated, const char *path) {
    reading *how = POOL_ARRAY(memory, reading, 1);
    how->memory = memory;
    how->threads = 1;
    how->live = POOL_ARRAY(memory, episc_live, 1);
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

bool reads_by_layouts(const reading *how) {
    const episc_input_options *options = &how->options;
    return options->format == EPISC_INPUT_LOG && !how->is_released && !options->pattern &&
           options->event.count + options->time.count == 0;
}

bool is_learning(const reading *how) {
    return uses_templates(&how->options) && how->options.known_templates.count == 0 &&
           !how->is_released && !how->live->is_live;
}

line_tables *tables_of(reading *how) {
    episc_texts keys[EPISC_MAX_KEYS];
    episc_text *own = POOL_ARRAY(how->memory, episc_text, how->options.key.count);
    const episc_text plain = text_of("<*message>");
    if (how->tables)
        return how->tables;
    for (size_t i = 0; i < how->options.key.count; i++)
        own[i] = text_of(how->options.key.names[i]);
    keys[0] = (episc_texts){how->options.key.count, own};
    for (size_t i = 0; i < how->key_count; i++)
        keys[i + 1] = how->keys[i].fields;
    how->tables = new_line_tables(how->memory, keys, how->key_count + 1, how->keeps_fields);
    lower_layouts(how->tables, how->options.layouts.count || reads_by_layouts(how)
                                   ? how->options.layouts
                                   : (episc_texts){1, &plain});
    lower_templates(how->tables, how->options.known_templates, how->symbols);
    return how->tables;
}

templater *templater_of(reading *how) {
    if (how->reducer)
        return how->reducer;
    how->reducer = new_templater(how->memory, how->options.known_templates,
                                 how->is_released ? NULL : tables_of(how));
    if (how->keeps_examples)
        keep_examples(how->reducer);
    return how->reducer;
}

episc_text event_of_message(reading *how, episc_text message) {
    if (!how->is_released && (text_starts(message, "\t") || text_starts(message, "  ")))
        return text_of("");
    return is_learning(how) ? episc_trim(first_line_of(episc_trim(message)))
                            : reduce_message(templater_of(how), message);
}

void options_changed(reading *how) {
    how->tables = NULL;
    how->reducer = NULL;
}

episc_texts names_of_keys(const reading *how) {
    episc_text *names = POOL_ARRAY(how->memory, episc_text, how->key_count);
    for (size_t i = 0; i < how->key_count; i++)
        names[i] = text_of(how->keys[i].name);
    return (episc_texts){how->key_count, names};
}

bool is_captured(reading *how, const char *name) {
    return uses_templates(&how->options) && !how->is_released &&
           episc_interner_find(&(how->tables ? how->tables : tables_of(how))->known_fields, name,
                               strlen(name)) != NOT_FOUND;
}

bool has_time_column(const reading *how) {
    return how->options.time.count > 0 || how->options.format == EPISC_INPUT_LOG;
}

const char *advice_on_times(const reading *how) {
    if (reads_by_layouts(how))
        return "point them out with <*time> in a set's `line`, or with a group (?<time>...) in "
               "--pattern, or give limits in events";
    if (how->options.format == EPISC_INPUT_LOG)
        return "point them out with a group (?<time>...) in --pattern, or give limits in events";
    const bool has_columns = find_input_option(text_of("time"))->formats >> how->options.format & 1;
    return has_columns && !has_time_column(how)
               ? "name their column with --time, or give limits in events"
               : "give limits in events, or data with times";
}
