/* The tokens of an .ep file. */
#ifndef EPISC_SYNTAX_LEXER_H
#define EPISC_SYNTAX_LEXER_H

#include "base/place.h"

typedef enum {
    TOKEN_END,
    TOKEN_NEWLINE,
    TOKEN_WORD,
    TOKEN_STRING,
    TOKEN_ARROW,
    TOKEN_COMMA = ',',
    TOKEN_OPEN = '(',
    TOKEN_CLOSE = ')',
    TOKEN_OPEN_BRACE = '{',
    TOKEN_CLOSE_BRACE = '}',
    TOKEN_EQUALS = '=',
    TOKEN_AT = '@'
} token_kind;

typedef struct {
    token_kind kind;
    place where;
} token;

/* A copy of a lexer can look ahead. */
typedef struct {
    const pool *memory; /* for errors */
    const source_file *file;
    uint32_t offset;
    uint32_t line;
} lexer;

token next_token(lexer *input);

/* What a word or a string stands for. A string's value lasts until the buffer changes. */
episc_text token_value(token word, text_buffer *buffer);

/* Whether the text, which has a zero byte after it, reads as one word. */
bool is_bare_word(episc_text text);

#endif
