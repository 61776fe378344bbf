#include "core/syntax/lexer.h"

#include <stdlib.h>

/*!re2c
    re2c:define:YYCTYPE = uint8_t;
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;
    re2c:yyfill:enable = 0;

    // The text is UTF-8, read by the byte, and a zero byte follows it.
    unicode_space = "\xC2\xA0" | "\xE1\x9A\x80" | "\xE2\x80" [\x80-\x8A\xA8\xA9\xAF]
                  | "\xE2\x81\x9F" | "\xE3\x80\x80";
    space = [ \t\v\f] | unicode_space;
    newline = "\r\n" | [\r\n];
    arrow = "->" | "\xE2\x86\x92";
    punctuation = [,(){}=@];
    escape = "\\" (["\\nrt] | "x" [0-9a-fA-F]{2});
*/

static const uint8_t *end_of_word(const uint8_t *cursor) {
    for (;;) {
        const uint8_t *start = cursor;
        const uint8_t *marker = cursor;
        /*!re2c
            space | newline | arrow | punctuation | [#"\x00] { return start; }
            * { continue; }
        */
    }
}

static place place_of(const lexer *input, const uint8_t *start, const uint8_t *end) {
    const uint8_t *text = (const uint8_t *)input->file->text.bytes;
    return (place){input->file, (uint32_t)(start - text), (uint32_t)(end - start), input->line};
}

static const uint8_t *end_of_string(const lexer *input, const uint8_t *quote) {
    for (const uint8_t *cursor = quote + 1;;) {
        const uint8_t *start = cursor;
        const uint8_t *marker = cursor;
        /*!re2c
            ["] { return cursor; }
            escape { continue; }
            "\\" {
                fail_at(input->memory, place_of(input, start, cursor),
                        "unknown escape; write \\\\, \\\", \\n, \\r, \\t or \\xHH");
            }
            newline | "\x00" {
                fail_at(input->memory, place_of(input, quote, start), "this quote is not closed on its line; add a \"");
            }
            * { continue; }
        */
    }
}

static token take(lexer *input, token_kind kind, const uint8_t *start, const uint8_t *end) {
    const token taken = {kind, place_of(input, start, end)};
    input->offset = taken.where.offset + taken.where.size;
    input->line += kind == TOKEN_NEWLINE;
    return taken;
}

token next_token(lexer *input) {
    const uint8_t *text = (const uint8_t *)input->file->text.bytes;
    for (const uint8_t *cursor = text + input->offset;;) {
        const uint8_t *start = cursor;
        const uint8_t *marker = cursor;
        /*!re2c
            space | "#" [^\r\n\x00]* { continue; }
            newline { return take(input, TOKEN_NEWLINE, start, cursor); }
            arrow { return take(input, TOKEN_ARROW, start, cursor); }
            punctuation { return take(input, (token_kind)*start, start, cursor); }
            ["] { return take(input, TOKEN_STRING, start, end_of_string(input, start)); }
            "\x00" {
                if (start == text + input->file->text.size)
                    return take(input, TOKEN_END, start, start);
                fail_at(input->memory, place_of(input, start, cursor),
                        "a zero byte: this is not a text file. In a symbol, write \"\\x00\"");
            }
            * { return take(input, TOKEN_WORD, start, end_of_word(start)); }
        */
    }
}

episc_text token_value(token word, text_buffer *buffer) {
    const char *at = word.where.file->text.bytes + word.where.offset;
    if (word.kind != TOKEN_STRING)
        return (episc_text){at, word.where.size};
    clear_buffer(buffer);
    for (at++; *at != '"'; at++) {
        char byte = *at;
        if (byte == '\\' && *++at == 'x') {
            byte = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 2;
        } else if (byte == '\\') {
            byte = (char)(*at == 'n' ? '\n' : *at == 'r' ? '\r' : *at == 't' ? '\t' : *at);
        }
        append_bytes(buffer, &byte, 1);
    }
    return buffer_text(buffer);
}

bool is_bare_word(episc_text text) {
    const uint8_t *start = (const uint8_t *)text.bytes;
    return text.size > 0 && end_of_word(start) == start + text.size;
}
