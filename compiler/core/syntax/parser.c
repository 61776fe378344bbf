/* Files and statements. */
#include "core/syntax/parser.h"

#include "core/syntax/grammar.h"
#include "core/syntax/steps.h"

#include <inttypes.h>
#include <string.h>

#define KEYWORDS                                                                                   \
    "episode, expect, event, window, min-windows, min-lift, null, tail, tick, input, line, "       \
    "template or model"

/* Those before TEMPLATE come once. */
enum {
    WINDOW,
    MIN_WINDOWS,
    MIN_LIFT,
    INPUT,
    MODEL,
    NULL_KIND,
    TICK,
    TAIL,
    TEMPLATE,
    EPISODE,
    EVENT,
    EXPECT,
    LINE,
    STATEMENTS
};

static void parse_option_value(parser *state, const input_option *option) {
    pool *memory = state->set->memory;
    const episc_text text = parse_text(state, option->takes);
    const char *value = episc_pool_copy(memory, text.bytes, text.size);
    if (text.size == 0 || strlen(value) != text.size)
        fail_at(memory, state->last, "%s needs a value: %s", option->name, option->takes);
    if (!set_input_option(&state->set->input, option, value))
        fail_at(memory, state->last, "%s takes %s", option->name, option->takes);
}

static void parse_option(parser *state) {
    const episc_text name = parse_text(state, "an option such as per-line or key=host");
    const input_option *option = find_input_option(name);
    if (!option || option == input_option_table()) {
        episc_suggestion nearest = {name, NULL, 0};
        for (option = input_option_table() + 1; option->name; option++)
            episc_offer(&nearest, option->name);
        fail_at(state->set->memory, state->last, "unknown input option; %s%s%s",
                nearest.best ? "did you mean "
                             : "the options are the input flags without their dashes",
                nearest.best ? nearest.best : "", nearest.best ? "?" : "");
    }
    if (option->kind == SWITCH_OPTION)
        set_input_option(&state->set->input, option, "");
    else if (accept_token(state, TOKEN_EQUALS))
        parse_option_value(state, option);
    else
        fail_expecting(state, "'=' and a value");
}

static void parse_input(parser *state) {
    const place start = state->last;
    parse_option_value(state, input_option_table());
    while (state->next.kind != TOKEN_NEWLINE && state->next.kind != TOKEN_END) {
        if (accept_token(state, TOKEN_COMMA))
            skip_newlines(state);
        parse_option(state);
    }
    const char *fault = find_unsuited_option(state->set->memory, &state->set->input);
    if (fault)
        fail_at(state->set->memory, place_since(state, start), "%s", fault);
}

static int parse_keyword(parser *state, uint32_t *seen_on_line) {
    static const char *const keywords[STATEMENTS] = {
        "window", "min-windows", "min-lift", "input", "model",  "null", "tick",
        "tail",   "template",    "episode",  "event", "expect", "line"};
    if (state->next.kind != TOKEN_WORD)
        fail_expecting(state, KEYWORDS);
    episc_suggestion nearest = {token_value(advance(state), NULL), NULL, 0};
    for (int statement = 0; statement < STATEMENTS; statement++) {
        if (!text_is(nearest.word, keywords[statement]))
            continue;
        if (statement < TEMPLATE && seen_on_line[statement])
            fail_at(state->set->memory, state->last,
                    "'%s' is already given on line %" PRIu32 "; keep one", keywords[statement],
                    seen_on_line[statement]);
        seen_on_line[statement] = state->last.line;
        return statement;
    }
    for (int statement = 0; statement < STATEMENTS; statement++)
        episc_offer(&nearest, keywords[statement]);
    if (nearest.best)
        fail_at(state->set->memory, state->last, "unknown statement; did you mean '%s'?",
                nearest.best);
    fail_at(state->set->memory, state->last, "unknown statement; a line starts with " KEYWORDS);
}

static void parse_window(parser *state) {
    catalog *set = state->set;
    set->limit = parse_written_limit(state, "the window");
    set->window = set->limit.kind == EPISC_IN_EVENTS ? (uint32_t)set->limit.size : 0;
}

static void parse_min_windows(parser *state) {
    state->set->min_windows = parse_whole_number(state, "min-windows", 0, INT64_MAX);
    state->set->has_min_windows = true;
}

static void parse_min_lift(parser *state) {
    const episc_text text = copy_text(state->set->memory, parse_text(state, "a number"));
    char *end = NULL;
    state->set->min_lift = strtod(text.bytes, &end);
    state->set->has_rules = true;
    if (*end || !(state->set->min_lift >= 1 && state->set->min_lift < 1e9))
        fail_at(state->set->memory, state->last,
                "min-lift takes a number of 1 or more, such as 1.5");
}

static void parse_null(parser *state) {
    const episc_text name = parse_text(state, "independent, slide or shuffle");
    state->set->null = (episc_null)(1 + episc_find_choice("independent|slide|shuffle", name.bytes));
    state->set->null_statement = state->last;
    if (state->set->null == EPISC_NULL_UNSET)
        fail_at(state->set->memory, state->last, "the null is independent, slide or shuffle");
}

static void parse_tail(parser *state) {
    state->set->tail =
        (episc_tail)(1 + episc_find_choice("normal|saddlepoint",
                                           parse_text(state, "normal or saddlepoint").bytes));
    if (state->set->tail == EPISC_TAIL_UNSET)
        fail_at(state->set->memory, state->last, "the tail is normal or saddlepoint");
}

static void parse_tick(parser *state) {
    const episc_limit tick = parse_written_limit(state, "the tick");
    if (tick.kind != EPISC_IN_TIME || tick.size == 0)
        fail_at(state->set->memory, state->last, "the tick must be a duration above 0, such as 1s");
    state->set->tick = tick.size;
}

static void parse_template(parser *state) {
    pool *memory = state->set->memory;
    const episc_text text = parse_text(state, "a template in quotes");
    PUSH(memory, state->templates,
         (episc_text){episc_pool_copy(memory, text.bytes, text.size), text.size});
    state->set->input.known_templates =
        (episc_texts){state->templates.count, state->templates.items};
}

static void parse_statement(parser *state, int statement) {
    static void (*const parsers[STATEMENTS])(parser *) = {
        parse_window, parse_min_windows, parse_min_lift, parse_input,    parse_model,
        parse_null,   parse_tick,        parse_tail,     parse_template, parse_episode,
        parse_event,  parse_expect,      parse_line};
    parsers[statement](state);
    if (state->next.kind != TOKEN_END && !accept_token(state, TOKEN_NEWLINE))
        fail_expecting(state, "the end of the line");
}

static void parse_statements(parser *state, const source_file *file) {
    pool *memory = state->value.memory;
    uint32_t seen_on_line[STATEMENTS] = {0};
    *state = (parser){.input = {memory, file, 0, 1},
                      .set = new_catalog(memory),
                      .spelling = state->spelling,
                      .value = state->value,
                      .clean = {.memory = memory},
                      .names = {.memory = memory},
                      .event_names = state->event_names,
                      .events = state->events,
                      .knows_events = state->events.count > 0};
    state->set->file = file;
    state->set->source = file->name;
    PUSH(memory, state->set->first_mention, (place){0});
    advance(state);
    for (skip_newlines(state); state->next.kind != TOKEN_END; skip_newlines(state))
        parse_statement(state, parse_keyword(state, seen_on_line));
}

/* A model may give an event's probability by its name, which is then one of its symbols. */
static void add_modelled_names(parser *state) {
    for (uint32_t i = 0; state->set->model && i < state->events.count; i++) {
        step *event = &state->events.items[i];
        if (probability_in_model(state->set->model, text_of(event->spelling)))
            event->symbols = join_steps(state->set->memory, *event,
                                        step_of_label(state->set->memory, text_of(event->spelling)))
                                 .symbols;
    }
}

static void complete_model(const parser *state) {
    model *null = (model *)state->set->model;
    for (const step *event = state->events.items;
         null && event < PAST(state->events.items, state->events.count); event++)
        for (size_t i = 0;
             i < event->symbols.count && probability_in_model(null, text_of(event->spelling)); i++)
            if (!probability_in_model(null, event->symbols.items[i]))
                add_to_model(null, event->symbols.items[i]);
}

/* An event may be used above its definition, so a file that has any is parsed twice. */
catalog *parse_catalog(pool *memory, const source_file *file, const speller *spelling) {
    parser state = {
        .spelling = spelling, .value = {.memory = memory}, .event_names = {.memory = memory}};
    parse_statements(&state, file);
    if (state.events.count > 0) {
        add_modelled_names(&state);
        parse_statements(&state, file);
        complete_model(&state);
    }
    settle_catalog(state.set, spelling);
    return state.set;
}
