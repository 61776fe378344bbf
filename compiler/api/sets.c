/* The entry points that parse, write and compile sets. */
#include "analysis/selection.h"
#include "api/call.h"
#include "core/lower/drawing.h"
#include "core/syntax/parser.h"
#include "core/syntax/source_file.h"
#include "core/syntax/write.h"
#include "gen/c.h"
#include "gen/c_writer.h"
#include "gen/dot.h"
#include "gen/show.h"
#include "gen/svg.h"
#include "host/io/encoding.h"
#include "input/read/guess.h"

#include <ctype.h>
#include <strings.h>

struct episc_program {
    prepared_set prepared;
    program *built;
};

/* The arguments of any call in this file. */
typedef struct {
    const char *path;
    episc_text text;
    const catalog *set;
    const episc_options *options;
    const episc_program *compiled;
    const episc_source_options *source;
    const episc_graph_options *drawing;
    episc_format format;
    FILE *out;
} set_call;

const episc_input_options *episc_input_of(const episc_catalog *set) {
    return &set->input;
}

const episc_texts *episc_shared_key_of(const episc_catalog *set) {
    static const episc_texts none = {0, NULL};
    bool is_shared = set->keys.count == 1;
    for (size_t i = 0; i < set->episodes.count; i++)
        is_shared &= set->episodes.items[i].key > 0;
    for (size_t i = 0; i < set->rules.count; i++)
        is_shared &= set->rules.items[i].key > 0;
    return set->keys.count == 0 ? &none : is_shared ? &set->keys.items->fields : NULL;
}

const char *episc_set_input_option(episc_input_options *options, const char *name,
                                   const char *value) {
    const input_option *option = find_input_option(text_of(name));
    if (!option)
        return "nothing, as there is no such option";
    return set_input_option(options, option, value ? value : "") ? NULL : option->takes;
}

const char *episc_parse_limit(const char *text, episc_limit *limit) {
    return parse_limit(text_of(text), limit);
}

static void *parse_file(pool *memory, const void *arguments) {
    const set_call *call = arguments;
    if (format_of_extension(call->path) != EPISC_INPUT_GUESSED)
        episc_fail_usage(
            memory, "%s is data, but an .ep file comes first; without one, use 'episc discover'",
            call->path);
    episc_source *source = episc_as_text(episc_open_file(memory, call->path));
    const source_file *file = load_source_file(memory, source);
    episc_close_source(source);
    return new_result(memory, parse_catalog(memory, file, NULL), sizeof(catalog));
}

episc_outcome episc_parse_file(episc_context *context, const char *path,
                               const episc_catalog **set) {
    return run_call(context, parse_file, &(set_call){.path = path}, set);
}

static void *parse_text(pool *memory, const void *arguments) {
    const set_call *call = arguments;
    const source_file *file = make_source_file(memory, call->path, call->text);
    return new_result(memory, parse_catalog(memory, file, NULL), sizeof(catalog));
}

episc_outcome episc_parse_text(episc_context *context, const char *name, episc_text text,
                               const episc_catalog **set) {
    return run_call(context, parse_text, &(set_call){.path = name, .text = text}, set);
}

static void *write_set(pool *memory, const void *arguments) {
    const set_call *call = arguments;
    write_catalog(memory, call->out, call->set, call->path);
    episc_flush(memory, call->out);
    return NULL;
}

episc_outcome episc_write_set(episc_context *context, const episc_catalog *set, FILE *out,
                              const char *path) {
    return run_call(context, write_set, &(set_call){.set = set, .out = out, .path = path}, NULL);
}

static void *compile_set(pool *memory, const void *arguments) {
    const set_call *call = arguments;
    keep_result(memory, call->set);
    episc_options *options = POOL_ARRAY(memory, episc_options, 1);
    *options = *call->options; /* Later calls need only its numbers. */
    episc_program compiled = {prepare_set(memory, call->set, options, NULL), NULL};
    compiled.prepared.is_for_scanner = true;
    compiled.built = compile_prepared(&compiled.prepared);
    return new_result(memory, &compiled, sizeof compiled);
}

episc_outcome episc_compile(episc_context *context, const episc_catalog *set,
                            const episc_options *options, const episc_program **compiled) {
    return run_call(context, compile_set, &(set_call){.set = set, .options = or_defaults(options)},
                    compiled);
}

const episc_set *episc_tables_of(const episc_program *compiled) {
    return &compiled->built->set;
}

const episc_timed_set *episc_timed_tables_of(const episc_program *compiled) {
    return compiled->built->timed;
}

static const char *check_prefix(const pool *memory, const char *prefix) {
    if (!is_c_name(prefix) || isdigit((unsigned char)prefix[0]))
        episc_fail_usage(memory, "--prefix takes a C identifier of up to %d characters, not '%s'",
                         LONGEST_C_NAME, prefix);
    if (strcasecmp(prefix, "episc") == 0 || strncasecmp(prefix, "episc_", 6) == 0)
        episc_fail_usage(memory, "the prefix '%s' belongs to the runtime; choose another", prefix);
    return prefix;
}

static void *write_source(pool *memory, const void *arguments) {
    const set_call *call = arguments;
    const prepared_set *prepared = &call->compiled->prepared;
    const c_options options = {
        .prefix = call->source->prefix ? check_prefix(memory, call->source->prefix) : "scanner",
        .has_main = !call->source->no_main,
        .standalone = call->source->standalone,
        .wants_lanes = prepared->options->effort.kernel > EPISC_SCALAR};
    const set_view view = view_program(memory, call->compiled->built);
    (call->source->header ? print_c_header : print_c_source)(call->out, &view, &options);
    episc_flush(memory, call->out);
    if (!call->source->header && view.lines && prepared->set->input.layouts.count == 0)
        episc_note(memory,
                   "%s has no `line`, so its scanner reads only the common formats of logs; 'episc "
                   "templates LOG' shows the lines for yours",
                   prepared->set->source);
    if (!call->source->header && options.has_main && !prepared->set->model &&
        prepared->set->null == EPISC_NULL_INDEPENDENT)
        episc_note(memory,
                   "%s has no model, so its scanner counts windows but tests nothing; add one, or "
                   "give --train DATA",
                   prepared->set->source);
    return NULL;
}

episc_outcome episc_write_source(episc_context *context, const episc_program *compiled,
                                 const episc_source_options *options, FILE *out) {
    return run_call(context, write_source,
                    &(set_call){.compiled = compiled, .source = or_defaults(options), .out = out},
                    NULL);
}

static void *write_graph(pool *memory, const void *arguments) {
    const set_call *call = arguments;
    const episc_graph_options *drawing = call->drawing;
    const prepared_set *prepared = &call->compiled->prepared;
    const program *whole = call->compiled->built;
    const id_span chosen = find_named(memory, prepared, drawing->only, drawing->only_count);
    const bool draws_nodes = whole->timed && drawing->machine == EPISC_DRAW_M;
    const program *part = whole;
    if (!draws_nodes && (chosen.count > 0 || !whole->all)) {
        const compile_options options = compile_options_of(memory, prepared->options);
        part = build_machines(
            memory, chosen.count ? select_episodes(memory, prepared->set, chosen) : prepared->set,
            &options, ALL_MACHINES);
    }
    const graph picture = draws_nodes ? draw_timed(memory, whole, chosen)
                                      : draw_machine(memory, whole, part, drawing->machine);
    if (drawing->svg)
        print_svg(memory, call->out, &picture);
    else
        print_dot(call->out, &picture);
    episc_flush(memory, call->out);
    return NULL;
}

episc_outcome episc_write_graph(episc_context *context, const episc_program *compiled,
                                const episc_graph_options *options, FILE *out) {
    return run_call(context, write_graph,
                    &(set_call){.compiled = compiled, .drawing = or_defaults(options), .out = out},
                    NULL);
}

static void *write_expectations(pool *memory, const void *arguments) {
    const set_call *call = arguments;
    const set_view view = view_program(memory, call->compiled->built);
    episc_end_progress(memory);
    print_show(call->out, &view, call->format);
    episc_flush(memory, call->out);
    return NULL;
}

episc_outcome episc_write_expectations(episc_context *context, const episc_program *compiled,
                                       episc_format format, FILE *out) {
    return run_call(context, write_expectations,
                    &(set_call){.compiled = compiled, .format = format, .out = out}, NULL);
}
