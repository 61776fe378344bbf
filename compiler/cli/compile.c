/* episc FILE.ep, and episc show */
#include "app/output.h"
#include "cli/commands.h"
#include "gen/c.h"
#include "gen/dot.h"
#include "gen/show.h"
#include "syntax/parser.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static c_options c_options_of(const episc_arguments *arguments) {
    const char *prefix = episc_value(arguments, "prefix");
    if (prefix && (!is_c_name(prefix) || isdigit((unsigned char)prefix[0])))
        episc_fail_usage("--prefix takes a C identifier of up to %d characters, not '%s'",
                         LONGEST_C_NAME, prefix);
    if (prefix && (strcasecmp(prefix, "episc") == 0 || strncasecmp(prefix, "episc_", 6) == 0))
        episc_fail_usage("the prefix '%s' belongs to the runtime; choose another", prefix);
    return (c_options){prefix ? prefix : "scanner", !episc_value(arguments, "no-main"),
                       episc_value(arguments, "standalone") != NULL};
}

static FILE *open_if_named(const char *path) {
    return path ? episc_open_output(path) : NULL;
}

static const char *dot_path(const invocation *call) {
    const char *given = episc_value(&call->arguments, "dot");
    const char *source = episc_value(&call->arguments, "output");
    if (given || episc_is_stream(source) || episc_value(&call->arguments, "no-dot"))
        return given;
    const char *extension = strrchr(base_name(source), '.');
    text_buffer path = {.memory = call->memory};
    append_bytes(&path, source, extension ? (size_t)(extension - source) : strlen(source));
    append_string(&path, ".dot");
    return buffer_text(&path).bytes;
}

/* The printed form of an episode that may be written in any way. */
static const char *printed_form(const invocation *call, reading *how, const char *written) {
    text_buffer statement = {.memory = call->memory};
    append_string(&statement, "episode ");
    append_clean(&statement, text_of(written));
    const source_file file = {"--only", buffer_text(&statement)};
    const catalog *parsed = parse_catalog(call->memory, &file, input_flags(), speller_for(how));
    return episode_text(parsed, call->memory, parsed->episodes.items[0].packed);
}

static uint32_t find_episode(const invocation *call, const loaded_set *loaded, const char *wanted) {
    const catalog *set = loaded->set;
    episc_suggestion nearest = {text_of(wanted), NULL, 0};
    const listed_episode *listed = set->episodes.items;
    for (uint32_t i = 0; i < set->episodes.count; i++) {
        if (listed[i].name && strcmp(listed[i].name, wanted) == 0)
            return i;
        if (listed[i].name)
            episc_offer(&nearest, listed[i].name);
    }
    const char *text = printed_form(call, loaded->how, wanted);
    for (uint32_t i = 0; i < set->episodes.count; i++)
        if (strcmp(episode_text(set, call->memory, listed[i].packed), text) == 0)
            return i;
    if (nearest.best)
        episc_fail("%s has no episode '%s'; did you mean '%s'?", set->source, wanted, nearest.best);
    episc_fail("%s has no episode '%s'; --only takes a name, or an episode's text", set->source,
               wanted);
}

/* NULL when all episodes are drawn. */
static const program *build_selection(const invocation *call, const loaded_set *loaded) {
    id_vector chosen = {0};
    for (size_t i = 0; i < call->arguments.setting_count; i++) {
        const episc_setting *setting = &call->arguments.settings[i];
        if (strcmp(setting->flag->name, "only") == 0)
            PUSH(call->memory, chosen, find_episode(call, loaded, setting->value));
    }
    if (chosen.count == 0)
        return NULL;
    const compile_options options = compile_options_of(call);
    const catalog *subset =
        select_episodes(call->memory, loaded->set, (id_span){chosen.items, chosen.count});
    return build_machines(call->memory, subset, &options);
}

void run_compile(invocation *call) {
    const episc_arguments *arguments = &call->arguments;
    const char *path = take_set_path(call);
    refuse_operands(call);
    const c_options options = c_options_of(arguments);
    const drawn_machine which = (drawn_machine)episc_choice(arguments, "machine", DRAW_M);
    FILE *svg = open_if_named(episc_value(arguments, "svg"));
    FILE *dot = open_if_named(dot_path(call));
    FILE *header = open_if_named(episc_value(arguments, "header"));
    const bool only_pictures = (svg || dot) && !header && !episc_value(arguments, "output");
    FILE *source = only_pictures ? NULL : episc_open_output(episc_value(arguments, "output"));

    const loaded_set loaded = load_set(call, path, false);
    const program *selection = build_selection(call, &loaded);
    const program *built = compile_set(call, &loaded);
    if (svg)
        print_svg(svg, selection ? selection : built, which);
    if (dot)
        print_dot(dot, selection ? selection : built, which);
    if (header)
        print_c_header(header, built, &options);
    if (source)
        print_c_source(source, built, &options);
    if (source && options.has_main && !loaded.set->model)
        episc_note("%s has no model, so its scanner counts windows but tests nothing; add one, or "
                   "give --train DATA",
                   path);
}

void run_show(invocation *call) {
    const char *path = take_set_path(call);
    refuse_operands(call);
    FILE *out = episc_open_output(episc_value(&call->arguments, "output"));
    const loaded_set loaded = load_set(call, path, false);
    const program *built = compile_set(call, &loaded);
    episc_clear_progress();
    print_show(out, built, (episc_format)episc_choice(&call->arguments, "format", EPISC_TABLE));
}
