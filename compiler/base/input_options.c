#include "base/input_options.h"

#include "base/words.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

#define ONLY(format) (1u << EPISC_INPUT_##format)
#define FIELD(name) offsetof(episc_input_options, name), sizeof((episc_input_options){0}.name)

enum {
    PLAIN_FORMATS = ONLY(TOKENS) | ONLY(LINES) | ONLY(CHARS) | ONLY(TEXT),
    COLUMN_FORMATS = ONLY(CSV) | ONLY(JSONL) | ONLY(XES) | ONLY(LOG),
    ALL_FORMATS = INT32_MAX
};

static_assert(sizeof(episc_input_format) == sizeof(int), "choices are stored as ints");

const input_option *input_option_table(void) {
    static const input_option table[] = {
        {"input", "tokens|lines|chars|text|csv|jsonl|xes|spmf|fasta|log", FIELD(format),
         ALL_FORMATS, CHOICE_OPTION},
        {"per-line", "no value", FIELD(per_line), PLAIN_FORMATS, SWITCH_OPTION},
        {"event", "up to 64 columns", FIELD(event), COLUMN_FORMATS, COLUMNS_OPTION},
        {"key", "up to 64 columns", FIELD(key), COLUMN_FORMATS, COLUMNS_OPTION},
        {"time", "up to 64 columns", FIELD(time), COLUMN_FORMATS, COLUMNS_OPTION},
        {"date-order", "dmy|mdy|ymd", FIELD(date_order), COLUMN_FORMATS, CHOICE_OPTION},
        {"time-unit", "s|ms|us|ns", FIELD(time_unit), COLUMN_FORMATS | ONLY(SPMF), CHOICE_OPTION},
        {"ties", "unordered|file", FIELD(ties), COLUMN_FORMATS | ONLY(SPMF), CHOICE_OPTION},
        {"shuffle-ties", "a whole number", FIELD(shuffle_ties), COLUMN_FORMATS | ONLY(SPMF),
         SEED_OPTION},
        {"decimal", "point|comma", FIELD(decimal), COLUMN_FORMATS, CHOICE_OPTION},
        {"skip-bad-times", "no value", FIELD(skip_bad_times), COLUMN_FORMATS, SWITCH_OPTION},
        {"pattern", "a regular expression", FIELD(pattern), ONLY(LOG), TEXT_OPTION},
        {"templates", "no value", FIELD(templates), COLUMN_FORMATS, SWITCH_OPTION},
        {"classifier", "a classifier's name", FIELD(classifier), ONLY(XES), TEXT_OPTION},
        {"delimiter", "one ASCII character or 'tab'", FIELD(delimiter), ONLY(CSV),
         DELIMITER_OPTION},
        {"no-header", "no value", FIELD(no_header), ONLY(CSV), SWITCH_OPTION},
        {"stem", "a language", FIELD(stem), ONLY(TEXT), TEXT_OPTION},
        {"stop", "'english' or a file", FIELD(stop), ONLY(TEXT), TEXT_OPTION},
        {"encoding", "an encoding's name", FIELD(encoding), ALL_FORMATS, TEXT_OPTION},
        {0}};
    return table;
}

const char *format_name(episc_input_format format) {
    static const char *const names[] = {"unknown", "tokens", "lines", "chars", "text", "csv",
                                        "jsonl",   "xes",    "spmf",  "fasta", "log"};
    assert(format < EPISC_LENGTH(names));
    return names[format];
}

const input_option *find_input_option(episc_text name) {
    for (const input_option *option = input_option_table(); option->name; option++)
        if (text_is(name, option->name))
            return option;
    return NULL;
}

static char delimiter_named(const char *name) {
    if (strcmp(name, "tab") == 0 || strcmp(name, "\\t") == 0)
        return '\t';
    const bool fits = name[0] && !name[1] && (uint8_t)name[0] < 0x80 && !strchr("\"\r\n", name[0]);
    return (char)(fits ? name[0] : '\0');
}

static bool add_column(episc_columns *columns, const char *name) {
    if (columns->count == EPISC_MAX_COLUMNS)
        return false;
    columns->names[columns->count++] = name;
    return true;
}

bool set_input_option(episc_input_options *options, const input_option *option, const char *value) {
    void *field = (char *)options + option->offset;
    switch (option->kind) {
    case SWITCH_OPTION:
        return *(bool *)field = true;
    case CHOICE_OPTION:
        return (*(int *)field = 1 + episc_find_choice(option->takes, value)) > 0;
    case COLUMNS_OPTION:
        return add_column(field, value);
    case SEED_OPTION:
        return ((episc_seed *)field)->is_given =
                   episc_parse_count(value, strlen(value), &((episc_seed *)field)->value);
    case DELIMITER_OPTION:
        return (*(char *)field = delimiter_named(value)) != '\0';
    default:
        return (*(const char **)field = value)[0] != '\0';
    }
}

size_t count_option_values(const episc_input_options *options, const input_option *option) {
    const void *field = (const char *)options + option->offset;
    switch (option->kind) {
    case CHOICE_OPTION:
        return *(const int *)field != 0;
    case COLUMNS_OPTION:
        return ((const episc_columns *)field)->count;
    case TEXT_OPTION:
        return *(const char *const *)field != NULL;
    default: /* The others start with a byte that says so. */
        return *(const char *)field != 0;
    }
}

static void append_choice(text_buffer *out, const char *choices, int number) {
    for (; number > 1 && strchr(choices, '|'); number--)
        choices = strchr(choices, '|') + 1;
    append_bytes(out, choices, number == 1 ? strcspn(choices, "|") : 0);
}

const char *option_value(pool *memory, const episc_input_options *options,
                         const input_option *option, size_t index) {
    const void *field = (const char *)options + option->offset;
    text_buffer value = {.memory = memory};
    if (option->kind == CHOICE_OPTION)
        append_choice(&value, option->takes, *(const int *)field);
    else if (option->kind == COLUMNS_OPTION)
        append_string(&value, ((const episc_columns *)field)->names[index]);
    else if (option->kind == SEED_OPTION)
        append_format(&value, "%" PRIu64, ((const episc_seed *)field)->value);
    else if (option->kind == DELIMITER_OPTION)
        append_format(&value, *(const char *)field == '\t' ? "tab" : "%c", *(const char *)field);
    else if (option->kind == TEXT_OPTION)
        append_string(&value, *(const char *const *)field);
    return buffer_text(&value).bytes;
}

static episc_texts copy_texts(pool *memory, episc_texts texts) {
    episc_text *copy = POOL_ARRAY(memory, episc_text, texts.count);
    for (size_t i = 0; i < texts.count; i++)
        copy[i] = (episc_text){episc_pool_copy(memory, texts.items[i].bytes, texts.items[i].size),
                               texts.items[i].size};
    return (episc_texts){texts.count, copy};
}

void overlay_options(pool *memory, episc_input_options *options, const episc_input_options *over) {
    if (over->layouts.count > 0)
        options->layouts = copy_texts(memory, over->layouts);
    if (over->known_templates.count > 0)
        options->known_templates = copy_texts(memory, over->known_templates);
    for (const input_option *option = input_option_table(); option->name; option++) {
        const size_t count = count_option_values(over, option);
        if (count > 0)
            memset((char *)options + option->offset, 0, option->size);
        for (size_t i = 0; i < count; i++)
            if (count > EPISC_MAX_COLUMNS ||
                !set_input_option(options, option, option_value(memory, over, option, i)))
                episc_fail_usage(memory, "--%s takes %s", option->name, option->takes);
    }
}

void drop_unsuited_options(episc_input_options *options, episc_input_format format) {
    for (const input_option *option = input_option_table(); option->name; option++)
        if (!(option->formats >> format & 1))
            memset((char *)options + option->offset, 0, option->size);
}

const char *find_unsuited_option(pool *memory, const episc_input_options *options) {
    for (const input_option *option = input_option_table(); option->name; option++)
        if (count_option_values(options, option) > 0 && !(option->formats >> options->format & 1))
            return format_text(memory, "--%s does not go with %s input", option->name,
                               format_name(options->format));
    return NULL;
}

bool has_ordered_ties(const episc_input_options *options) {
    return options->ties == EPISC_TIES_FILE ||
           (options->ties == EPISC_TIES_BY_FORMAT && options->format == EPISC_INPUT_LOG);
}

bool uses_templates(const episc_input_options *options) {
    return options->templates || options->format == EPISC_INPUT_LOG;
}
