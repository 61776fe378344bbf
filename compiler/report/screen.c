#include "report/screen.h"

#include "base/digits.h"
#include "scan/unicode.h"

#include <string.h>

enum { LEAST_ROOM = 12 };

static const char ELLIPSIS[] = "...";

void break_line(screen_writer *page, size_t indent) {
    fprintf(page->out, "\n%*s", (int)indent, "");
    page->column = indent;
    page->lines++;
}

size_t width_of(episc_text text) {
    size_t width = 0;
    for (size_t at = 0; at < text.size;) {
        char one[8] = "";
        const episc_char next = episc_decode(text.bytes + at, text.size - at);
        width += next.size == 1 ? 1 : episc_display_width(memcpy(one, text.bytes + at, next.size));
        at += next.size;
    }
    return width;
}

void put_text(screen_writer *page, episc_text text) {
    for (size_t at = 0; at < text.size;) {
        const episc_char next = episc_decode(text.bytes + at, text.size - at);
        const bool is_blank = episc_is_unprintable(next.code);
        fwrite(is_blank ? " " : text.bytes + at, 1, is_blank ? 1 : next.size, page->out);
        at += next.size;
    }
    page->column += width_of(text);
}

/* The bytes at the front of a text that fit in so many columns. */
static size_t size_within(episc_text text, size_t columns) {
    size_t size = 0;
    for (size_t used = 0; size < text.size;) {
        const size_t next = episc_decode(text.bytes + size, text.size - size).size;
        if ((used += width_of((episc_text){text.bytes + size, next})) > columns)
            break;
        size += next;
    }
    return size;
}

void put_fitted(screen_writer *page, episc_text text) {
    const size_t width = width_of(text);
    const size_t room = episc_max(page->width, page->column + LEAST_ROOM) - page->column;
    if (width > room && !page->keeps_all) {
        const size_t front = (room - strlen(ELLIPSIS)) / 2;
        put_text(page, (episc_text){text.bytes, size_within(text, front)});
        put_text(page, text_of(ELLIPSIS));
        const size_t lost = size_within(text, width - front);
        text = (episc_text){text.bytes + lost, text.size - lost};
    }
    put_text(page, text);
}

void put_piece(screen_writer *page, episc_text piece, size_t indent) {
    if (page->column > indent && !has_room(page, 1 + width_of(piece)))
        break_line(page, indent);
    else if (page->column > indent)
        put_text(page, text_of(" "));
    put_fitted(page, piece);
}

void put_words(screen_writer *page, const char *words, size_t indent) {
    for (const char *start = words; *words; words += strspn(words, " ")) {
        const bool starts_clause = words - start > 2 && words[-2] == ';';
        if (starts_clause && !has_room(page, 2 + strcspn(words, ";")))
            break_line(page, indent);
        put_piece(page, (episc_text){words, strcspn(words, " ")}, indent);
        words += strcspn(words, " ");
    }
}
