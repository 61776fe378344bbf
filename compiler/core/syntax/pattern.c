#include "core/syntax/pattern.h"

#include <ctype.h>

#include "core/syntax/symbol.h"

static bool is_name_byte(char byte) {
    return isalnum((unsigned char)byte) || byte == '_' || byte == '-' || byte == '.' ||
           (uint8_t)byte >= 0x80;
}

/* Returns its size, or 0 if the text starts with none. */
static size_t read_wildcard(episc_text text, pattern_piece *piece) {
    size_t at = 2;
    if (!text_starts(text, "<*"))
        return 0;
    const bool is_any = at < text.size && text.bytes[at] == '*';
    at += is_any;
    const bool joins = at < text.size && text.bytes[at] == '+';
    at += joins;
    const size_t start = at;
    while (at < text.size && is_name_byte(text.bytes[at]))
        at++;
    if (at == text.size || text.bytes[at] != '>')
        return 0;
    *piece = (pattern_piece){piece->fixed,
                             is_any ? EPISC_ANY_TEXT : EPISC_WORD,
                             {text.bytes + start, at - start},
                             joins};
    return at + 1;
}

pattern_piece take_piece(episc_text *pattern) {
    pattern_piece piece = {{pattern->bytes, 0}, EPISC_FIXED, {"", 0}, false};
    size_t size = 0;
    while (piece.fixed.size < pattern->size &&
           (pattern->bytes[piece.fixed.size] != '<' ||
            (size = read_wildcard(text_after(*pattern, piece.fixed.size), &piece)) == 0))
        piece.fixed.size++;
    *pattern = text_after(*pattern, piece.fixed.size + size);
    return piece;
}

void append_unnamed(text_buffer *out, episc_text template) {
    while (template.size > 0) {
        const pattern_piece piece = take_piece(&template);
        append_bytes(out, piece.fixed.bytes, piece.fixed.size);
        append_string(out, piece.kind == EPISC_WORD       ? WILDCARD
                           : piece.kind == EPISC_ANY_TEXT ? ANY_TEXT
                                                          : "");
    }
}

bool has_wildcard_named(episc_text pattern, episc_text name) {
    while (pattern.size > 0)
        if (compare_texts(take_piece(&pattern).name, name) == 0)
            return true;
    return false;
}

episc_text pack_layout(pool *memory, written_layout layout) {
    text_buffer packed = {.memory = memory};
    append_format(&packed, "%s%c%s%c%s", layout.pattern, 0, layout.time, 0, layout.role);
    return buffer_text(&packed);
}

written_layout unpack_layout(episc_text packed) {
    const char *end = packed.bytes + packed.size;
    const char *time = packed.bytes + episc_min(strlen(packed.bytes) + 1, packed.size);
    return (written_layout){packed.bytes, time, time + strlen(time) + (time + strlen(time) < end)};
}

static const char *find_time_fault(const char *time) {
    for (const char *at = time; (at = strchr(at, '%')) != NULL; at += 2)
        if (!at[1] || !strchr("YymbBdeaAHIMSLpzZsut%", at[1]))
            return "a time is spelt with %Y %y %m %b %d %e %a %H %I %M %S %L %p %z %Z %s %u or %t; "
                   "%S takes a fraction by itself";
    const bool has_month = strstr(time, "%m") || strstr(time, "%b") || strstr(time, "%B");
    const bool has_day = strstr(time, "%d") || strstr(time, "%e");
    if (has_month != has_day || (!has_month && (strstr(time, "%Y") || strstr(time, "%y"))))
        return "a date needs both its month and its day";
    return strchr(time, '%')
               ? NULL
               : "this spelling of the time reads nothing; write one such as \"%Y-%m-%d %H:%M:%S\"";
}

const char *find_layout_fault(written_layout layout) {
    size_t times = 0;
    size_t parts = 0;
    bool follows_text = false;
    for (episc_text rest = text_of(layout.pattern); rest.size > 0;) {
        const pattern_piece piece = take_piece(&rest);
        if (follows_text && piece.fixed.size == 0)
            return "two wildcards need some fixed text between them, unless the first is <*time>";
        times += text_is(piece.name, "time");
        parts += piece.kind != EPISC_FIXED;
        follows_text = !text_is(piece.name, "time");
    }
    if (parts == 0 || parts > EPISC_MAX_WILDCARDS)
        return "a layout has from 1 to 64 wildcards, as in \"<*time> <*message>\"";
    if (times > 1)
        return "a layout has one <*time> at most; write <*> for the other";
    if ((times > 0) != (*layout.time != '\0'))
        return times ? "say how the time is spelt, as in: time \"%Y-%m-%d %H:%M:%S\""
                     : "this layout has no <*time>; add it, or drop the spelling";
    return times ? find_time_fault(layout.time) : NULL;
}

void append_layout(text_buffer *out, episc_text packed) {
    const written_layout layout = unpack_layout(packed);
    append_string(out, "line ");
    append_symbol(out, text_of(layout.pattern), true);
    if (*layout.time) {
        append_string(out, " time ");
        append_symbol(out, text_of(layout.time), true);
    }
    append_format(out, *layout.role ? " %s" : "%s", layout.role);
}
