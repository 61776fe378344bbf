#include "analysis/prepare.h"

#include "analysis/train.h"
#include "base/tasks.h"
#include "core/syntax/limits.h"
#include "core/syntax/parser.h"
#include "core/syntax/steps.h"
#include "host/io/follow.h"
#include "input/raw/layouts.h"
#include "input/read/guess.h"
#include "input/read/raw_stream.h"
#include "passes.h"

#include <string.h>

static void add_templates(pool *memory, text_vector *all, const episc_text *templates,
                          size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!is_step_label(templates[i]))
            PUSH(memory, *all, templates[i]);
}

/* A set's own symbols are templates too. A released set has them only if it lists none. */
static void read_for_set(reading *how, const catalog *set) {
    const episc_texts listed = how->options.known_templates;
    text_vector all = {0};
    how->is_released = !has_compiled_reading(set) && how->options.layouts.count == 0;
    how->symbols = &set->symbols;
    how->keys = set->keys.items;
    how->key_count = set->keys.count;
    add_templates(how->memory, &all, listed.items, listed.count);
    add_templates(how->memory, &all, set->captures.items, set->captures.count);
    if (!how->is_released || listed.count == 0)
        add_templates(how->memory, &all, set->symbols.keys.items, interner_count(&set->symbols));
    how->options.known_templates = (episc_texts){all.count, all.items};
    if (how->options.format == EPISC_INPUT_GUESSED && set->input.layouts.count > 0 &&
        !how->options.templates)
        settle_format(how, EPISC_INPUT_LOG);
    how->expects_log = set->has_rules && set->keys.count + set->captures.count > 0;
}

static uint32_t threads_for(const pool *memory, const episc_options *options) {
    return episc_settle_effort(memory, (episc_effort){options->effort.threads, EPISC_AUTO}).threads;
}

reading *reading_for(pool *memory, const catalog *set, const episc_options *options) {
    reading *how = new_reading(memory, &options->input, set ? &set->input : NULL,
                               set && set->file ? set->source : NULL);
    how->uses_times = has_durations(set, options->window);
    how->threads = threads_for(memory, options);
    if (set)
        read_for_set(how, set);
    return how;
}

void make_live(reading *how, const episc_options *options, const episc_data *data, bool by_pipe) {
    static const char *const standard_input[] = {"-"};
    episc_live *live = how->live;
    check_limit(how->memory, "late", options->late);
    if (options->late.kind == EPISC_IN_EVENTS)
        episc_fail_usage(how->memory, "--late takes a duration, such as 5s");
    *live = (episc_live){.is_live = options->follow || options->late.kind != EPISC_NO_LIMIT ||
                                    options->state,
                         .follows = options->follow,
                         .late = options->late.size,
                         .inputs = data->count};
    live->is_live |= by_pipe && episc_has_pipe(data->count ? data->paths : standard_input,
                                               (size_t)episc_max(data->count, 1));
    live->is_live &= !data->log;
}

data_files *open_training(reading *how, const episc_options *options, const episc_data *data,
                          bool cautious) {
    if (options->train.count == 0 && !options->train.log)
        return NULL;
    if (data && reads_standard_input(&options->train) && reads_standard_input(data))
        episc_fail_usage(how->memory,
                         "standard input cannot be both the training data and the test data");
    return open_data(how, &options->train, cautious);
}

const speller *speller_for(reading *how) {
    if (!changes_spelling(how))
        return NULL;
    speller *spelling = POOL_ARRAY(how->memory, speller, 1);
    *spelling = (speller){respell_symbol, how};
    return spelling;
}

/* How symbols are spelled depends on the format, which the file itself may give. So a file whose
 * format folds or stems is parsed again. */
static catalog *copy_for_reading(pool *memory, const catalog *set, reading *how) {
    if (set->file && changes_spelling(how))
        return parse_catalog(memory, set->file, speller_for(how));
    catalog *copy = POOL_ARRAY(memory, catalog, 1);
    *copy = *set;
    copy->memory = memory;
    return copy;
}

prepared_set prepare_for(reading *how, const catalog *set, const episc_options *options,
                         const episc_data *data) {
    catalog settled = *set;
    settled.memory = how->memory;
    settle_limits(&settled, options->window, options->null); /* before any input is waited for */
    prepared_set prepared = {.how = how, .options = options};
    data_files *training = open_training(how, options, data, true);
    prepared.data = data ? open_data(how, data, true) : NULL;
    if (how->options.format == EPISC_INPUT_GUESSED)
        settle_format(how, EPISC_INPUT_TOKENS);
    prepared.set = copy_for_reading(how->memory, set, how);
    prepared.set->input = how->options;
    prepared.set->tail = options->tail != EPISC_TAIL_UNSET ? options->tail : prepared.set->tail;
    settle_limits(prepared.set, options->window, options->null);
    if (training)
        prepared.set->model = train_model(prepared.set, training, data != NULL);
    return prepared;
}

prepared_set prepare_set(pool *memory, const catalog *set, const episc_options *options,
                         const episc_data *data) {
    return prepare_for(reading_for(memory, set, options), set, options, data);
}

compile_options compile_options_of(const pool *memory, const episc_options *options) {
    return (compile_options){.max_states = episc_min(options->max_states, INT32_MAX),
                             .threads = threads_for(memory, options),
                             .exact = options->exact};
}

static void append_shell_word(text_buffer *out, const char *word) {
    const bool plain = !strpbrk(word, " \t\"'`$\\;&|<>()*?[]#~!{}");
    append_string(out, plain ? "" : "'");
    for (; *word; word++)
        append_format(out, *word == '\'' ? "'\\%c'" : "%c", *word);
    append_string(out, plain ? "" : "'");
}

/* What to give `episc events` so that it reads as this call was told to. */
static const char *describe_source(const catalog *set, const episc_options *options) {
    const episc_input_options *given = &options->input;
    text_buffer words = {.memory = set->memory};
    text_buffer clean = {.memory = set->memory};
    append_shell_word(&words, base_name(set->source));
    for (const input_option *option = input_option_table(); option->name; option++) {
        for (size_t i = 0; i < count_option_values(given, option); i++) {
            append_format(&words, option->kind == SWITCH_OPTION ? " --%s" : " --%s ", option->name);
            append_shell_word(&words, option_value(set->memory, given, option, i));
        }
    }
    if (options->window.kind == EPISC_IN_TIME)
        append_format(&words, " --window %s", limit_digits(options->window).text);
    append_clean(&clean, buffer_text(&words));
    return buffer_text(&clean).bytes;
}

/* With no `line` in the set, a scanner knows the common formats. */
static const episc_line_set *lines_for_scanner(const prepared_set *prepared) {
    reading how = *prepared->how;
    how.is_released = false;
    how.symbols = &prepared->set->symbols;
    options_changed(&how);
    if (!prepared->is_for_scanner || !reads_by_layouts(&how) || how.options.encoding ||
        (prepared->how->is_released && !prepared->set->is_timed))
        return NULL;
    if (how.options.layouts.count == 0)
        how.options.layouts = common_layouts(how.memory);
    if (prepared->how->is_released) {
        for (size_t i = 0; i < how.options.key.count; i++)
            if (!is_captured(&how, how.options.key.names[i]))
                return NULL;
    }
    check_raw_fields(&how, prepared->set->source);
    return &tables_of(&how)->set;
}

program *compile_prepared(const prepared_set *prepared) {
    pool *memory = prepared->how->memory;
    compile_options options = compile_options_of(memory, prepared->options);
    options.is_for_scanner = prepared->is_for_scanner;
    const episc_layout layout = layout_for_scanner(prepared->how);
    options.lines = lines_for_scanner(prepared);
    program *built = compile_catalog(memory, prepared->set, &options);
    built->set.split = prepared->set->in_time ? EPISC_EVENT_STREAM : layout.split;
    built->set.per_line = layout.per_line;
    built->set.input = describe_reading(prepared->how);
    built->set.source = describe_source(prepared->set, prepared->options);
    return built;
}
