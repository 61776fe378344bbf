#include "core/syntax/grammar.h"

#include <inttypes.h>

token advance(parser *state) {
    const token taken = state->next;
    state->last = taken.where;
    state->next = next_token(&state->input);
    return taken;
}

bool accept_token(parser *state, token_kind kind) {
    const bool found = state->next.kind == kind;
    if (found)
        advance(state);
    return found;
}

void skip_newlines(parser *state) {
    while (state->next.kind == TOKEN_NEWLINE)
        advance(state);
}

bool at_text(const parser *state) {
    return state->next.kind == TOKEN_WORD || state->next.kind == TOKEN_STRING;
}

_Noreturn void fail_expecting(const parser *state, const char *wanted) {
    const place where = state->next.where;
    if (state->next.kind == TOKEN_END || state->next.kind == TOKEN_NEWLINE)
        fail_at(state->set->memory, where, "expected %s before the end of the %s", wanted,
                state->next.kind == TOKEN_END ? "file" : "line");
    const episc_text found = {where.file->text.bytes + where.offset, where.size};
    fail_at(state->set->memory, where, "expected %s, not '%.*s'", wanted, BRIEF(found));
}

place place_since(const parser *state, place start) {
    start.size = state->last.offset + state->last.size - start.offset;
    return start;
}

/* Escapes can spell what is not composed UTF-8, which no event could then equal. */
episc_text parse_text(parser *state, const char *wanted) {
    if (!at_text(state))
        fail_expecting(state, wanted);
    clear_buffer(&state->clean);
    append_clean(&state->clean, token_value(advance(state), &state->value));
    return buffer_text(&state->clean);
}

episc_text parse_symbol(parser *state) {
    const bool quoted = state->next.kind == TOKEN_STRING;
    const episc_text written = parse_text(state, "a symbol");
    if (written.size == 0)
        fail_at(state->set->memory, state->last,
                "a symbol cannot be empty; put its text between the quotes");
    episc_text symbol = written;
    if (state->spelling)
        symbol = state->spelling->respell(state->spelling->context, written, quoted);
    if (symbol.size == 0) {
        warn_at(state->set->memory, state->last, "%.*s is a stop word, so the input never holds it",
                BRIEF(written));
        symbol = written;
    }
    if (symbol.size > EPISC_MAX_SYMBOL)
        fail_at(state->set->memory, state->last,
                "this symbol has %zu bytes, and the limit is %d; shorten it", symbol.size,
                EPISC_MAX_SYMBOL);
    return symbol;
}

bool at_word(const parser *state, const char *word) {
    return state->next.kind == TOKEN_WORD && text_is(token_value(state->next, NULL), word);
}

bool accept_word(parser *state, const char *word) {
    const bool found = at_word(state, word);
    if (found)
        advance(state);
    return found;
}

const char *parse_name(parser *state) {
    lexer ahead = state->input;
    if (!at_text(state) || next_token(&ahead).kind != TOKEN_EQUALS)
        return NULL;
    const episc_text name = parse_text(state, "a name");
    if (name.size == 0 || !episc_is_printable(name))
        fail_at(state->set->memory, state->last,
                "a name cannot be empty or hold control characters; choose another");
    const uint32_t number = episc_intern(&state->names, name.bytes, name.size);
    if (number < state->name_lines.count)
        fail_at(state->set->memory, state->last,
                "the name %.*s is already used on line %" PRIu32 "; rename one of the two",
                BRIEF(name), state->name_lines.items[number]);
    PUSH(state->set->memory, state->name_lines, state->last.line);
    advance(state);
    return interner_key(&state->names, number).bytes;
}

uint64_t parse_whole_number(parser *state, const char *what, uint64_t least, uint64_t most) {
    if (state->next.kind != TOKEN_WORD)
        fail_expecting(state, "a whole number");
    const episc_text digits = token_value(advance(state), NULL);
    uint64_t value = 0;
    if (!episc_parse_count(digits.bytes, digits.size, &value) || value < least || value > most)
        fail_at(state->set->memory, state->last,
                "%s must be a whole number from %" PRIu64 " to %" PRIu64, what, least, most);
    return value;
}

episc_limit parse_written_limit(parser *state, const char *what) {
    if (state->next.kind != TOKEN_WORD)
        fail_expecting(state, "a whole number, or a duration such as 90s");
    episc_limit limit;
    const char *wanted = parse_limit(token_value(advance(state), NULL), &limit);
    if (wanted)
        fail_at(state->set->memory, state->last, "%s must be %s", what, wanted);
    if (limit.kind == EPISC_IN_EVENTS && state->next.kind == TOKEN_WORD && !at_word(state, "by") &&
        !at_word(state, "null"))
        fail_at(state->set->memory, state->next.where,
                "expected the end of the line; a duration has no space before its unit, as in 90s");
    return limit;
}
