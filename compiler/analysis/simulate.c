#include "analysis/simulate.h"

#include "core/model/sampler.h"
#include "input/log/stream.h"

/* A name for all the symbols that the model leaves out. */
static episc_text name_for_others(pool *memory, const model *null, episc_input_format format) {
    text_buffer name = {.memory = memory};
    append_string(&name, format == EPISC_INPUT_CHARS ? "_" : "other");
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

static bool reads_back(episc_text symbol, episc_input_format format) {
    if (format > EPISC_INPUT_CHARS || !episc_is_printable(symbol) || text_starts(symbol, "#"))
        return false;
    if (format == EPISC_INPUT_CHARS) {
        const episc_char only = episc_decode(symbol.bytes, symbol.size);
        return only.size == symbol.size && !episc_is_composing(only.code);
    }
    return format == EPISC_INPUT_LINES ? episc_trim(symbol).size == symbol.size
                                       : is_one_token(symbol);
}

typedef struct {
    sampler source;
    episc_text *symbols; /* as the sampler numbers them */
    uint64_t events;
    uint64_t length;
} simulation;

static void draw_stream(pool *memory, simulation *run, FILE *out) {
    event_log *log = open_stream(memory, out, NULL, 1);
    for (uint64_t event = 1; event <= run->events; event++) {
        add_event(log, run->symbols[draw_symbol(&run->source)], 0);
        if (event % run->length == 0 || event == run->events)
            end_log_sequence(log);
    }
    close_stream(log);
}

static void draw_plain(const pool *memory, simulation *run, const char *separator, FILE *out) {
    for (uint64_t event = 1; event <= run->events; event++) {
        const episc_text symbol = run->symbols[draw_symbol(&run->source)];
        fwrite(symbol.bytes, 1, symbol.size, out);
        fputs(event % run->length == 0 || event == run->events ? "\n" : separator, out);
        if (event % (1u << 20) == 0) {
            episc_flush(memory, out);
            episc_check(episc_context_of(memory));
        }
    }
}

void write_simulation(const prepared_set *prepared, const episc_simulation *draw, FILE *out) {
    pool *memory = prepared->how->memory;
    const episc_input_options *input = &prepared->how->options;
    const model *null = prepared->set->model;
    if (prepared->set->in_time)
        episc_fail(memory,
                   "%s has limits in time, but a model gives events no times; simulate a set with "
                   "limits in events",
                   prepared->set->source);
    if (!null)
        episc_fail(memory, "%s has no model to draw from; add one, or count one with --train DATA",
                   prepared->set->source);
    check_catalog(prepared->set, true);
    simulation run = {new_sampler(memory, null, draw->seed), NULL, draw->events,
                      draw->length ? draw->length : UINT64_MAX};
    run.symbols = POOL_ARRAY(memory, episc_text, run.source.count + 1);
    bool plain = !input->encoding &&
                 (input->per_line ? input->format != EPISC_INPUT_LINES : run.length >= run.events);
    for (uint32_t i = 0; i <= run.source.count; i++) {
        run.symbols[i] = i < run.source.count ? interner_key(&null->symbols, i)
                                              : name_for_others(memory, null, input->format);
        plain &= reads_back(run.symbols[i], input->format);
    }
    if (plain)
        draw_plain(memory, &run,
                   input->format == EPISC_INPUT_CHARS ? ""
                   : input->per_line                  ? " "
                                                      : "\n",
                   out);
    else
        draw_stream(memory, &run, out);
}
