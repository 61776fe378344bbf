/* What the parts of the parser share. */
#ifndef EPISC_SYNTAX_GRAMMAR_H
#define EPISC_SYNTAX_GRAMMAR_H

#include "core/syntax/catalog.h"
#include "core/syntax/lexer.h"
#include "core/syntax/steps.h"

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
    text_vector templates;
    text_vector layouts;
    interner event_names;
    step_vector events;
    bool defines_event; /* its symbols join the set only if it is used */
    bool knows_events;  /* in the second pass, which has them all from the first */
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

bool at_word(const parser *state, const char *word);
bool accept_word(parser *state, const char *word);

/* "NAME =", or NULL if there is none. */
const char *parse_name(parser *state);

/* X [or Y ...], where each is a symbol or an event's name. */
step parse_step(parser *state, bool spans_lines);

/* One that takes what either does. */
step join_steps(pool *memory, step a, step b);

/* Makes a step, under a key, and its symbols known to the set. Returns its label. */
uint32_t label_step(parser *state, step taken, uint32_t key, place where);

/* `within`, `by` and, for an episode, `null`, in any order. */
typedef struct {
    episc_limit within;
    uint32_t key;
    episc_null null;
} clauses;
clauses parse_clauses(parser *state, bool takes_null);

/* An episode's expression and its clauses. */
listed_episode parse_expression(parser *state, episode *order, bool takes_null);

/* Each starts after its keyword. */
void parse_event(parser *state);
void parse_expect(parser *state);
void parse_line(parser *state);
void parse_episode(parser *state);
void parse_model(parser *state);

#endif
