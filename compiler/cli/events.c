/* episc events and episc simulate: the commands that write events. */
#include "app/output.h"
#include "cli/commands.h"
#include "input/stream.h"
#include "model/sampler.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

static bool is_set_path(const char *path) {
    const char *extension = strrchr(path, '.');
    return extension && strcasecmp(extension, ".ep") == 0;
}

void run_events(invocation *call) {
    const episc_arguments *arguments = &call->arguments;
    FILE *out = episc_open_output(episc_value(arguments, "output"));
    const bool has_set = arguments->operand_count > 0 && is_set_path(arguments->operands[0]);
    reading *how = has_set ? load_reading(call, take_set_path(call))
                           : new_reading(call->memory, arguments, NULL, 0, NULL);
    data_files *files = open_data(how, arguments->operands, arguments->operand_count, has_set);
    write_stream(out, how, read_data, files);
}

typedef struct {
    sampler source;
    episc_text *symbols; /* as the sampler numbers them */
    uint64_t events;
    uint64_t length;
} simulation;

static void simulate(void *context, const event_sink *sink) {
    simulation *run = context;
    for (uint64_t event = 1; event <= run->events; event++) {
        const episc_text symbol = run->symbols[draw_symbol(&run->source)];
        sink->emit(sink->context, symbol.bytes, symbol.size);
        if (event % run->length == 0 || event == run->events)
            sink->emit(sink->context, "", 0);
    }
}

/* A name for all the symbols that the model leaves out. */
static episc_text name_for_others(pool *memory, const model *null, input_format format) {
    text_buffer name = {.memory = memory};
    append_string(&name, format == FORMAT_CHARS ? "_" : "other");
    while (probability_in_model(null, buffer_text(&name)))
        append_string(&name, "_");
    return buffer_text(&name);
}

static bool is_one_token(episc_text symbol) {
    for (size_t at = 0; at < symbol.size;) {
        const episc_char next = episc_decode(symbol.bytes + at, symbol.size - at);
        if (next.code == ' ' || episc_is_wide_space(next.code))
            return false;
        at += next.size;
    }
    return true;
}

static bool reads_back(episc_text symbol, input_format format) {
    if (format > FORMAT_CHARS || !is_printable(symbol) || text_starts(symbol, "#"))
        return false;
    if (format == FORMAT_CHARS) {
        const episc_char only = episc_decode(symbol.bytes, symbol.size);
        return only.size == symbol.size && !episc_is_composing(only.code);
    }
    return format == FORMAT_LINES ? episc_trim(symbol).size == symbol.size : is_one_token(symbol);
}

typedef struct {
    FILE *out;
    const char *separator;
    bool in_sequence;
    uint32_t events;
} plain_writer;

static void write_plain(void *context, const char *bytes, size_t size) {
    plain_writer *writer = context;
    fputs(size == 0 ? "\n" : writer->in_sequence ? writer->separator : "", writer->out);
    fwrite(bytes, 1, size, writer->out);
    writer->in_sequence = size > 0;
    if (++writer->events % (1u << 20) == 0)
        episc_flush_output(writer->out);
}

/* Plain text where the set would read that back as it was drawn, and an event stream elsewhere. */
static void write_simulation(FILE *out, simulation *run, const reading *how) {
    const episc_arguments settings = reading_settings(how);
    const bool per_line = episc_value(&settings, "per-line") != NULL;
    bool plain = per_line ? how->format != FORMAT_LINES : run->length >= run->events;
    for (uint32_t i = 0; i <= run->source.count; i++)
        plain &= reads_back(run->symbols[i], how->format) && !episc_value(&settings, "encoding");
    plain_writer writer = {out, how->format == FORMAT_CHARS ? "" : per_line ? " " : "\n", false, 0};
    if (plain)
        simulate(run, &(event_sink){write_plain, NULL, &writer});
    else
        write_stream(out, NULL, simulate, run);
}

void run_simulate(invocation *call) {
    const episc_arguments *arguments = &call->arguments;
    const char *path = take_set_path(call);
    refuse_operands(call);
    if (!episc_value(arguments, "n"))
        episc_fail_usage("say with -n how many events to draw");
    simulation run = {.events = episc_number(arguments, "n", 0, 0, INT64_MAX),
                      .length = episc_number(arguments, "length", INT64_MAX, 1, INT64_MAX)};
    const uint64_t seed = episc_number(arguments, "seed", 1, 0, UINT64_MAX);
    FILE *out = episc_open_output(episc_value(arguments, "output"));
    const loaded_set loaded = load_set(call, path, false);
    const model *null = loaded.set->model;
    if (!null)
        episc_fail("%s has no model to draw from; add one, or count one with --train DATA", path);
    check_catalog(loaded.set);
    run.source = new_sampler(call->memory, null, seed);
    run.symbols = POOL_ARRAY(call->memory, episc_text, run.source.count + 1);
    for (uint32_t i = 0; i < run.source.count; i++)
        run.symbols[i] = interner_key(&null->symbols, i);
    run.symbols[run.source.count] = name_for_others(call->memory, null, loaded.how->format);
    write_simulation(out, &run, loaded.how);
}
