/* The input flags, and which formats take them. */
#include "input/input.h"

#include <string.h>

const episc_flag *input_flags(void) {
    static const episc_flag flags[] = {
        {"input", "tokens|lines|chars|text|csv|jsonl|xes|spmf|fasta",
         "the data's format (guessed)"},
        {"per-line", NULL, "each line is a sequence of its own"},
        {"event", "COLUMN", "the column that names the event; may repeat"},
        {"key", "COLUMN", "one sequence for each value of this column; may repeat"},
        {"time", "COLUMN", "order each sequence by this column; may repeat"},
        {"date-order", "dmy|mdy|ymd", "how to read dates such as 01/02/03"},
        {"shuffle-ties", "SEED", "put events with equal times in random order"},
        {"delimiter", "C", "the CSV delimiter: a character, or 'tab' (guessed)"},
        {"no-header", NULL, "the CSV file's first row is data"},
        {"stem", "LANGUAGE", "stem words: porter, english, german, ..."},
        {"stop", "LIST", "drop stop words: 'english', or a file of words"},
        {"encoding", "NAME", "the data's encoding, as iconv names it (guessed)"},
        {NULL, NULL, NULL}};
    return flags;
}

bool is_input_flag(const episc_flag *flag) {
    return episc_find_flag(input_flags(), flag->name, strlen(flag->name)) == flag;
}

const char *format_name(input_format format) {
    static const char *const names[] = {"tokens", "lines", "chars", "text", "csv",
                                        "jsonl",  "xes",   "spmf",  "fasta"};
    return names[format];
}

static bool format_takes(input_format format, const char *name) {
    const bool has_columns = format == FORMAT_CSV || format == FORMAT_JSONL || format == FORMAT_XES;
    if (episc_find_choice("event|key|time|date-order", name) >= 0)
        return has_columns;
    if (episc_find_choice("delimiter|no-header", name) >= 0)
        return format == FORMAT_CSV;
    if (episc_find_choice("stem|stop", name) >= 0)
        return format == FORMAT_TEXT;
    if (strcmp(name, "shuffle-ties") == 0)
        return has_columns || format == FORMAT_SPMF;
    return strcmp(name, "per-line") != 0 || format <= FORMAT_TEXT;
}

episc_arguments reading_settings(const reading *how) {
    return (episc_arguments){how->settings.items, how->settings.count, NULL, 0};
}

void add_setting(reading *how, const char *name, const char *value) {
    const episc_setting setting = {episc_find_flag(input_flags(), name, strlen(name)),
                                   pool_copy(how->memory, value, strlen(value))};
    PUSH(how->memory, how->settings, setting);
}

const char *describe_reading(const reading *how) {
    static const char *const shaping[] = {"per-line", "key", "time", "stem", "stop"};
    const episc_arguments settings = reading_settings(how);
    text_buffer text = {.memory = how->memory};
    append_string(&text, format_name(how->format));
    for (size_t i = 0; i < EPISC_LENGTH(shaping); i++)
        if (episc_value(&settings, shaping[i]))
            append_format(&text, " --%s", shaping[i]);
    return buffer_text(&text).bytes;
}

reading *new_reading(pool *memory, const episc_arguments *arguments, const episc_setting *stated,
                     size_t stated_count, const char *path) {
    reading *how = POOL_ARRAY(memory, reading, 1);
    how->memory = memory;
    how->folder = path && !episc_value(arguments, "stop")
                      ? pool_copy(memory, path, (size_t)(base_name(path) - path))
                      : "";
    const input_format forced = (input_format)episc_choice(arguments, "input", FORMAT_UNKNOWN);
    for (size_t i = 0; i < stated_count; i++) {
        const char *name = stated[i].flag->name;
        if (!episc_value(arguments, name) &&
            (forced == FORMAT_UNKNOWN || format_takes(forced, name)))
            PUSH(memory, how->settings, stated[i]);
    }
    for (size_t i = 0; i < arguments->setting_count; i++)
        if (is_input_flag(arguments->settings[i].flag))
            PUSH(memory, how->settings, arguments->settings[i]);
    const episc_arguments settings = reading_settings(how);
    how->format = (input_format)episc_choice(&settings, "input", FORMAT_UNKNOWN);
    if (how->format != FORMAT_UNKNOWN)
        settle_format(how, how->format);
    return how;
}

char delimiter_named(const char *name) {
    if (strcmp(name, "tab") == 0 || strcmp(name, "\\t") == 0)
        return '\t';
    const bool fits = name[0] && !name[1] && (uint8_t)name[0] < 0x80 && !strchr("\"\r\n", name[0]);
    return (char)(fits ? name[0] : '\0');
}

const char *find_fault(pool *memory, const episc_arguments *settings, input_format format) {
    text_buffer fault = {.memory = memory};
    for (size_t i = 0; i < settings->setting_count && fault.bytes.count == 0; i++) {
        const char *name = settings->settings[i].flag->name;
        const char *value = settings->settings[i].value;
        if (!format_takes(format, name))
            append_format(&fault, "--%s does not go with %s input", name, format_name(format));
        else if (strcmp(name, "delimiter") == 0 && !delimiter_named(value))
            append_format(&fault, "--delimiter takes one ASCII character or 'tab', not '%s'",
                          value);
    }
    return fault.bytes.count > 0 ? buffer_text(&fault).bytes : NULL;
}

void settle_format(reading *how, input_format format) {
    const episc_arguments given = reading_settings(how);
    const char *fault = find_fault(how->memory, &given, format);
    if (fault)
        episc_fail_usage("%s", fault);
    how->format = format;
    memset(&how->settings, 0, sizeof how->settings);
    add_setting(how, "input", format_name(format));
    for (size_t i = 0; i < given.setting_count; i++)
        if (given.settings[i].flag != input_flags())
            PUSH(how->memory, how->settings, given.settings[i]);
    if (format != FORMAT_SPMF && !episc_value(&given, "time") &&
        episc_value(&given, "shuffle-ties"))
        episc_fail_usage("--shuffle-ties needs --time, which tells what ties");
}
