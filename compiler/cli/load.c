/* From an .ep file and the flags to a compiled set. */
#include "cli/commands.h"
#include "syntax/parser.h"

#include <string.h>

const char *take_set_path(invocation *call) {
    if (call->arguments.operand_count == 0)
        episc_fail_usage("give an .ep file");
    if (format_of_extension(call->arguments.operands[0]) != FORMAT_UNKNOWN)
        episc_fail_usage(
            "%s is data, but an .ep file comes first; without one, use 'episc discover'",
            call->arguments.operands[0]);
    call->arguments.operand_count--;
    return *call->arguments.operands++;
}

void refuse_operands(const invocation *call) {
    if (call->arguments.operand_count > 0)
        episc_fail_usage("unexpected '%s'; this takes one .ep file. 'episc test' scans data",
                         call->arguments.operands[0]);
}

static size_t count_standard_inputs(const char *const *paths, size_t count) {
    size_t found = count == 0;
    for (size_t i = 0; i < count; i++)
        found += strcmp(paths[i], "-") == 0;
    return found;
}

data_files *open_training(const invocation *call, reading *how, bool reads_data, bool cautious) {
    const episc_arguments *arguments = &call->arguments;
    VECTOR(const char *) paths = {0};
    for (size_t i = 0; i < arguments->setting_count; i++)
        if (strcmp(arguments->settings[i].flag->name, "train") == 0)
            PUSH(call->memory, paths, arguments->settings[i].value);
    if (paths.count == 0)
        return NULL;
    if (reads_data && count_standard_inputs(paths.items, paths.count) > 0 &&
        count_standard_inputs(arguments->operands, arguments->operand_count) > 0)
        episc_fail_usage("standard input cannot be both the training data and the test data");
    return open_data(how, paths.items, paths.count, cautious);
}

const speller *speller_for(reading *how) {
    if (!changes_spelling(how))
        return NULL;
    speller *spelling = POOL_ARRAY(how->memory, speller, 1);
    *spelling = (speller){respell_symbol, how};
    return spelling;
}

static const source_file *read_set_file(const invocation *call, const char *path, bool reads_data) {
    if (reads_data && strcmp(path, "-") == 0 &&
        count_standard_inputs(call->arguments.operands, call->arguments.operand_count))
        episc_fail_usage("standard input cannot be both the .ep file and the data");
    episc_source *source = episc_as_text(episc_open_file(path));
    const source_file *file = load_source_file(call->memory, source);
    episc_close_source(source);
    return file;
}

static reading *reading_of(const invocation *call, const catalog *set, const char *path) {
    const episc_arguments stated = {set->input.items, set->input.count, NULL, 0};
    const input_format format = (input_format)episc_choice(&stated, "input", FORMAT_UNKNOWN);
    const char *fault = find_fault(call->memory, &stated, format);
    if (fault)
        fail_at(set->input_statement, "%s", fault);
    return new_reading(call->memory, &call->arguments, set->input.items, set->input.count, path);
}

reading *load_reading(const invocation *call, const char *path) {
    const source_file *file = read_set_file(call, path, true);
    return reading_of(call, parse_catalog(call->memory, file, input_flags(), NULL), path);
}

/* How symbols are spelled depends on the format, which the file itself may give. So a file whose
 * format folds or stems is parsed again. */
loaded_set load_set(invocation *call, const char *path, bool reads_data) {
    const episc_arguments *arguments = &call->arguments;
    const uint32_t window = (uint32_t)episc_number(arguments, "window", 0, 1, EPISC_MAX_WINDOW);
    const source_file *file = read_set_file(call, path, reads_data);
    loaded_set loaded = {.set = parse_catalog(call->memory, file, input_flags(), NULL)};
    if (loaded.set->window == 0 && window == 0)
        fail_at((place){file, 0, 0, 1}, "this set has no window; add a line such as 'window 10'");
    loaded.how = reading_of(call, loaded.set, path);
    data_files *training = open_training(call, loaded.how, reads_data, true);
    if (reads_data)
        loaded.data = open_data(loaded.how, arguments->operands, arguments->operand_count, true);
    if (loaded.how->format == FORMAT_UNKNOWN)
        settle_format(loaded.how, FORMAT_TOKENS);
    if (changes_spelling(loaded.how))
        loaded.set = parse_catalog(call->memory, file, input_flags(), speller_for(loaded.how));
    loaded.set->window = window ? window : loaded.set->window;
    if (training)
        loaded.set->model = train_model(loaded.set, training, reads_data);
    return loaded;
}

compile_options compile_options_of(const invocation *call) {
    return (compile_options){episc_number(&call->arguments, "max-states", 0, 1, INT32_MAX),
                             episc_thread_count(&call->arguments),
                             episc_value(&call->arguments, "exact") != NULL};
}

static void append_shell_word(text_buffer *out, const char *word) {
    const bool plain = !strpbrk(word, " \t\"'`$\\;&|<>()*?[]#~!{}");
    append_string(out, plain ? "" : "'");
    for (; *word; word++)
        append_format(out, *word == '\'' ? "'\\%c'" : "%c", *word);
    append_string(out, plain ? "" : "'");
}

/* What to give `episc events` so that it reads as this command was told to. */
static const char *describe_source(const invocation *call, const catalog *set) {
    text_buffer words = {.memory = call->memory};
    text_buffer clean = {.memory = call->memory};
    append_shell_word(&words, base_name(set->source));
    for (size_t i = 0; i < call->arguments.setting_count; i++) {
        const episc_setting *setting = &call->arguments.settings[i];
        if (!is_input_flag(setting->flag))
            continue;
        append_format(&words, setting->flag->value ? " --%s " : " --%s", setting->flag->name);
        append_shell_word(&words, setting->value);
    }
    append_clean(&clean, buffer_text(&words));
    return buffer_text(&clean).bytes;
}

program *compile_set(const invocation *call, const loaded_set *loaded) {
    const compile_options options = compile_options_of(call);
    const episc_arguments settings = reading_settings(loaded->how);
    const input_format format = loaded->how->format;
    program *built = compile_catalog(call->memory, loaded->set, &options);
    const bool needs_episc = format > FORMAT_CHARS || episc_value(&settings, "encoding");
    built->set.split = needs_episc ? EPISC_EVENT_STREAM : (episc_split)format;
    built->set.per_line = episc_value(&settings, "per-line") != NULL;
    built->set.input = describe_reading(loaded->how);
    built->set.source = describe_source(call, loaded->set);
    return built;
}

catalog *select_episodes(pool *memory, const catalog *set, id_span chosen) {
    catalog *subset = POOL_ARRAY(memory, catalog, 1);
    *subset = *set;
    subset->model = NULL;
    memset(&subset->episodes, 0, sizeof subset->episodes);
    for (size_t i = 0; i < chosen.count; i++)
        PUSH(memory, subset->episodes, set->episodes.items[chosen.items[i]]);
    return subset;
}
