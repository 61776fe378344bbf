#include "report/screen.h"

#include "base/digits.h"
#include "base/text.h"
#include "scan/unicode.h"

#include <string.h>

enum { LEAST_ROOM = 12, COMPARED_ROWS = 50 };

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

/* Where a text, after any quote that opens it, first differs from another. 0 if it does not. */
static size_t find_difference(episc_text text, episc_text other) {
    const char *quote = memchr(text.bytes, '"', (size_t)episc_min(text.size, strlen("-> (\"")));
    const size_t start = quote ? (size_t)(quote - text.bytes) + 1 : 0;
    size_t same = 0;
    while (start + same < text.size && same < other.size &&
           text.bytes[start + same] == other.bytes[same])
        same++;
    return same < other.size && start + same < text.size ? start + same : 0;
}

/* The start of the word in which it parts from the symbol that is most like it. */
static size_t find_telling_part(const episc_summary *summary, episc_text text) {
    uint64_t at = 0;
    for (size_t i = 0; summary && i < episc_min(summary->finding_count, COMPARED_ROWS); i++)
        for (uint32_t node = 0; node < summary->findings[i].node_count; node++)
            at = episc_max(at, find_difference(text, summary->findings[i].nodes[node]));
    for (size_t i = 0; summary && i < episc_min(summary->link_count, COMPARED_ROWS); i++)
        at = episc_max(at, episc_max(find_difference(text, summary->links[i].from),
                                     find_difference(text, summary->links[i].to)));
    for (size_t back = 0; at > 0 && text.bytes[at - 1] != ' ' &&
                          (back++ < LEAST_ROOM / 2 || ((uint8_t)text.bytes[at] & 0xC0) == 0x80);)
        at--;
    return (size_t)at;
}

static void put_front(screen_writer *page, episc_text text, size_t columns) {
    put_text(page, (episc_text){text.bytes, size_within(text, columns)});
    put_text(page, text_of(ELLIPSIS));
}

void put_fitted(screen_writer *page, episc_text text) {
    const size_t width = width_of(text);
    const size_t room = episc_max(page->width, page->column + LEAST_ROOM) - page->column;
    const size_t half = (room - strlen(ELLIPSIS)) / 2;
    if (width <= room || page->keeps_all) {
        put_text(page, text);
        return;
    }
    const size_t telling = find_telling_part(page->summary, text);
    const size_t tail = size_within(text, width - half);
    if (telling + LEAST_ROOM <= size_within(text, half) || telling >= tail ||
        room < (size_t)2 * LEAST_ROOM) {
        put_front(page, text, half);
        put_text(page, text_after(text, tail));
    } else if (telling <= size_within(text, half)) {
        put_front(page, text, room - strlen(ELLIPSIS));
    } else {
        put_front(page, text, half);
        put_front(page, text_after(text, telling), half - strlen(ELLIPSIS));
    }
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
