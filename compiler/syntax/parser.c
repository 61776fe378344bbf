/* Files and statements. */
#include "syntax/parser.h"

#include "app/pieces.h"
#include "syntax/grammar.h"

#include <inttypes.h>
#include <string.h>

enum { LARGEST_FILE_MB = 512, READ_SIZE = 1 << 16 };
enum { WINDOW, MIN_WINDOWS, INPUT, MODEL, EPISODE, STATEMENTS };

const source_file *load_source_file(pool *memory, episc_source *source) {
    text_buffer text = {.memory = memory};
    for (size_t got = 1; got > 0;) {
        RESERVE(memory, text.bytes, READ_SIZE);
        char *fresh = text.bytes.items + text.bytes.count;
        text.bytes.count += got = episc_read(source, fresh, READ_SIZE);
        if (text.bytes.count >> 20 >= LARGEST_FILE_MB)
            episc_fail("%s is over the limit of %d MB; split it", source->name, LARGEST_FILE_MB);
        if (memchr(fresh, 0, got))
            break; /* The lexer refuses this, and a binary file may be endless. */
    }
    source_file *file = POOL_ARRAY(memory, source_file, 1);
    *file = (source_file){source->name, buffer_text(&text)};
    if (!episc_is_ascii(file->text.bytes, file->text.size)) {
        text_buffer clean = {.memory = memory};
        if (append_clean(&clean, file->text))
            episc_note_legacy(file->name);
        file->text = buffer_text(&clean);
    }
    return file;
}

static void parse_option_value(parser *state, const episc_flag *flag) {
    const episc_text text = parse_text(state, flag->value);
    const char *value = pool_copy(state->set->memory, text.bytes, text.size);
    if (text.size == 0 || strlen(value) != text.size)
        fail_at(state->last, "%s needs a value: %s", flag->name, flag->value);
    if (strchr(flag->value, '|') && episc_find_choice(flag->value, value) < 0)
        fail_at(state->last, "%s takes %s", flag->name, flag->value);
    PUSH(state->set->memory, state->set->input, (episc_setting){flag, value});
}

static void parse_option(parser *state, const episc_flag *options) {
    const episc_text name = parse_text(state, "an option such as per-line or key=host");
    const episc_flag *flag = episc_find_flag(options, name.bytes, name.size);
    if (!flag) {
        episc_suggestion nearest = {name, NULL, 0};
        for (flag = options; flag->name; flag++)
            episc_offer(&nearest, flag->name);
        fail_at(state->last, "unknown input option; %s%s%s",
                nearest.best ? "did you mean "
                             : "the options are the input flags without their dashes",
                nearest.best ? nearest.best : "", nearest.best ? "?" : "");
    }
    if (!flag->value)
        PUSH(state->set->memory, state->set->input, (episc_setting){flag, ""});
    else if (accept(state, TOKEN_EQUALS))
        parse_option_value(state, flag);
    else
        fail_expecting(state, "'=' and a value");
}

/* The first of the flags is the format. */
static void parse_input(parser *state, const episc_flag *flags) {
    const place start = state->last;
    parse_option_value(state, flags);
    while (state->next.kind != TOKEN_NEWLINE && state->next.kind != TOKEN_END) {
        if (accept(state, TOKEN_COMMA))
            skip_newlines(state);
        parse_option(state, flags + 1);
    }
    state->set->input_statement = place_since(state, start);
}

static int parse_keyword(parser *state, uint32_t *seen_on_line) {
    static const char *const keywords[STATEMENTS] = {"window", "min-windows", "input", "model",
                                                     "episode"};
    if (state->next.kind != TOKEN_WORD)
        fail_expecting(state, "window, min-windows, input, model or episode");
    episc_suggestion nearest = {token_value(advance(state), NULL), NULL, 0};
    for (int statement = 0; statement < STATEMENTS; statement++) {
        if (!text_is(nearest.word, keywords[statement]))
            continue;
        if (statement != EPISODE && seen_on_line[statement])
            fail_at(state->last, "'%s' is already given on line %" PRIu32 "; keep one",
                    keywords[statement], seen_on_line[statement]);
        seen_on_line[statement] = state->last.line;
        return statement;
    }
    for (int statement = 0; statement < STATEMENTS; statement++)
        episc_offer(&nearest, keywords[statement]);
    if (nearest.best)
        fail_at(state->last, "unknown statement; did you mean '%s'?", nearest.best);
    fail_at(state->last,
            "unknown statement; a line starts with window, min-windows, input, model or episode");
}

static void parse_statement(parser *state, int statement, const episc_flag *input_flags) {
    if (statement == WINDOW)
        state->set->window = (uint32_t)parse_whole_number(state, "the window", 1, EPISC_MAX_WINDOW);
    else if (statement == MIN_WINDOWS)
        state->set->min_windows = parse_whole_number(state, "min-windows", 0, INT64_MAX);
    else if (statement == INPUT)
        parse_input(state, input_flags);
    else if (statement == MODEL)
        parse_model(state);
    else
        parse_episode(state);
    if (state->next.kind != TOKEN_END && !accept(state, TOKEN_NEWLINE))
        fail_expecting(state, "the end of the line");
}

catalog *parse_catalog(pool *memory, const source_file *file, const episc_flag *input_flags,
                       const speller *spelling) {
    parser state = {.input = {file, 0, 1},
                    .set = new_catalog(memory),
                    .spelling = spelling,
                    .value = {.memory = memory},
                    .clean = {.memory = memory},
                    .names = {.memory = memory}};
    uint32_t seen_on_line[STATEMENTS] = {0};
    state.set->source = file->name;
    PUSH(memory, state.set->first_mention, (place){0});
    advance(&state);
    for (skip_newlines(&state); state.next.kind != TOKEN_END; skip_newlines(&state))
        parse_statement(&state, parse_keyword(&state, seen_on_line), input_flags);
    settle_catalog(state.set, spelling);
    return state.set;
}
