/* What the parts of the parser share. */
#ifndef EPISC_SYNTAX_GRAMMAR_H
#define EPISC_SYNTAX_GRAMMAR_H

#include "core/syntax/catalog.h"
#include "core/syntax/lexer.h"

typedef struct {
    lexer input;
    token next;
    place last; /* of the token before it */
    catalog *set;
    const speller *spelling;
    text_buffer value;
    text_buffer clean;
    interner names;
    id_vector name_lines;
    VECTOR(episc_text) templates;
} parser;

token advance(parser *state);
bool accept_token(parser *state, token_kind kind);
void skip_newlines(parser *state);
bool at_text(const parser *state);

/* Fails with "expected <wanted>", and what came instead. */
_Noreturn void fail_expecting(const parser *state, const char *wanted);

/* From the start of one place to the end of the last token, if that is on the same line. */
place place_since(const parser *state, place start);

/* These results last until the next call of either. */
episc_text parse_text(parser *state, const char *wanted);
episc_text parse_symbol(parser *state);

uint64_t parse_whole_number(parser *state, const char *what, uint64_t least, uint64_t most);

episc_limit parse_written_limit(parser *state, const char *what);

/* Each starts after its keyword. */
void parse_episode(parser *state);
void parse_model(parser *state);

#endif
