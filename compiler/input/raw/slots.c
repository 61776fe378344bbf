#include "input/raw/slots.h"

#include <ctype.h>

#include "core/syntax/pattern.h"
#include "episc_lines.h"

static pattern_piece find_piece(episc_text *rest, uint32_t wildcard) {
    pattern_piece piece = take_piece(rest);
    for (; wildcard > 0; wildcard--)
        piece = take_piece(rest);
    return piece;
}

episc_text word_before_wildcard(episc_text template, uint32_t wildcard) {
    const pattern_piece piece = find_piece(&template, wildcard);
    const char *text = piece.fixed.bytes;
    size_t end = piece.kind == EPISC_WORD ? piece.fixed.size : 0;
    while (end > 0 && strchr(" =:\"'#([", text[end - 1]))
        end--;
    size_t start = end;
    while (start > 0 && (isalnum((unsigned char)text[start - 1]) || text[start - 1] == '_' ||
                         text[start - 1] == '-'))
        start--;
    return (episc_text){text + start,
                        start < end && isalpha((unsigned char)text[start]) ? end - start : 0};
}

episc_text name_wildcard(pool *memory, episc_text template, uint32_t wildcard, episc_text name) {
    episc_text rest = template;
    const pattern_piece piece = find_piece(&rest, wildcard);
    text_buffer named = {.memory = memory};
    append_bytes(&named, template.bytes,
                 (size_t)(piece.fixed.bytes - template.bytes) + piece.fixed.size);
    append_format(&named, "<*%.*s>", BRIEF(name));
    append_bytes(&named, rest.bytes, rest.size);
    return buffer_text(&named);
}
