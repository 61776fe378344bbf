#include "core/syntax/symbol.h"

#include "core/syntax/lexer.h"

#include <string.h>

/* Returns whether it wrote an escape. An accent after one would compose with its last letter. */
static bool append_escaped(text_buffer *out, const char *bytes, episc_char next,
                           bool after_escape) {
    static const char plain[] = "\"\\\n\r\t";
    const char *named = next.code > 0 && next.code < 0x80 ? strchr(plain, (int)next.code) : NULL;
    const bool in_hex =
        episc_is_unprintable(next.code) || (after_escape && episc_is_composing(next.code));
    if (named)
        append_format(out, "\\%c", "\"\\nrt"[named - plain]);
    else if (in_hex)
        for (uint32_t i = 0; i < next.size; i++)
            append_format(out, "\\x%02X", (uint8_t)bytes[i]);
    else
        append_bytes(out, bytes, next.size);
    return named || in_hex;
}

void append_symbol(text_buffer *out, episc_text symbol, bool quoted) {
    const size_t start = out->bytes.count;
    append_bytes(out, symbol.bytes, symbol.size);
    const episc_text copy = {buffer_text(out).bytes + start, symbol.size};
    if (!quoted && episc_is_printable(copy) && is_bare_word(copy))
        return;
    out->bytes.count = start;
    append_string(out, "\"");
    bool escaped = false;
    for (size_t at = 0; at < symbol.size;) {
        const episc_char next = episc_decode(symbol.bytes + at, symbol.size - at);
        escaped = append_escaped(out, symbol.bytes + at, next, escaped);
        at += next.size;
    }
    append_string(out, "\"");
}
