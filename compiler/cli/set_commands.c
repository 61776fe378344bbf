/* The commands that take a set and no data: compile, show and simulate. */
#include "cli/commands.h"
#include "host/cli/output.h"

#include <limits.h>
#include <string.h>

static FILE *open_if_named(const char *path) {
    return path ? episc_open_output(path) : NULL;
}

/* Unless it is named, it goes beside the C file. Outputs keep their names until the end. */
static const char *dot_path(const invocation *call) {
    static char beside[PATH_MAX + 8];
    const char *source = flag(call, "output");
    if (flag(call, "dot") || episc_is_stream(source) || flag(call, "no-dot"))
        return flag(call, "dot");
    const char *extension = strrchr(source, '.');
    const size_t size =
        extension && !strchr(extension, '/') ? (size_t)(extension - source) : strlen(source);
    snprintf(beside, sizeof beside, "%.*s.dot", (int)episc_min(size, PATH_MAX), source);
    return beside;
}

static const episc_program *compile_set(invocation *call, const char *path) {
    const episc_program *compiled = NULL;
    parse_set(call, path, false);
    require(call, episc_compile(call->context, call->set, &call->options, &compiled));
    return compiled;
}

static void write_graphs(invocation *call, const episc_program *compiled, FILE *svg, FILE *dot) {
    const episc_data only = values_of(call, "only");
    episc_graph_options drawing = {
        (episc_drawn_machine)episc_choice(&call->arguments, "machine", EPISC_DRAW_M), only.paths,
        only.count, true};
    if (svg)
        require(call, episc_write_graph(call->context, compiled, &drawing, svg));
    drawing.svg = false;
    if (dot)
        require(call, episc_write_graph(call->context, compiled, &drawing, dot));
}

void run_compile(invocation *call) {
    const char *path = take_set_path(call);
    refuse_operands(call);
    FILE *svg = open_if_named(flag(call, "svg"));
    FILE *dot = open_if_named(dot_path(call));
    FILE *header = open_if_named(flag(call, "header"));
    const bool only_pictures = (svg || dot) && !header && !flag(call, "output");
    FILE *source = only_pictures ? NULL : episc_open_output(flag(call, "output"));

    const episc_program *compiled = compile_set(call, path);
    write_graphs(call, compiled, svg, dot);
    episc_source_options options = {flag(call, "prefix"), flag(call, "no-main") != NULL,
                                    flag(call, "standalone") != NULL, true};
    if (header)
        require(call, episc_write_source(call->context, compiled, &options, header));
    options.header = false;
    if (source)
        require(call, episc_write_source(call->context, compiled, &options, source));
    episc_free(compiled);
}

void run_show(invocation *call) {
    const char *path = take_set_path(call);
    refuse_operands(call);
    const episc_format format = episc_format_of(&call->arguments, EPISC_FORMATS);
    FILE *out = episc_open_output(flag(call, "output"));
    const episc_program *compiled = compile_set(call, path);
    require(call, episc_write_expectations(call->context, compiled, format, out));
    episc_free(compiled);
}

void run_simulate(invocation *call) {
    const episc_arguments *arguments = &call->arguments;
    const char *path = take_set_path(call);
    refuse_operands(call);
    if (!flag(call, "n"))
        episc_die_usage("say with -n how many events to draw");
    const episc_simulation draw = {episc_number(arguments, "n", 0, 0, INT64_MAX),
                                   episc_number(arguments, "length", 0, 1, INT64_MAX),
                                   episc_number(arguments, "seed", 1, 0, UINT64_MAX)};
    FILE *out = episc_open_output(flag(call, "output"));
    parse_set(call, path, false);
    require(call, episc_simulate(call->context, call->set, &call->options, &draw, out));
}
