/* Text laid out for a terminal of a given width. */
#ifndef EPISC_REPORT_SCREEN_H
#define EPISC_REPORT_SCREEN_H

#include "episc.h"

#include <stdio.h>

#include "episc_summary.h"

typedef struct {
    FILE *out;
    size_t width;
    bool keeps_all; /* text overruns the width, and is never cut */
    bool has_colour;
    size_t column;
    size_t lines;
    const episc_summary
        *summary; /* whose symbols must stay apart when they are shortened; or NULL */
} screen_writer;

static inline bool has_room(const screen_writer *page, size_t columns) {
    return page->column + columns <= page->width;
}

size_t width_of(episc_text text);
void break_line(screen_writer *page, size_t indent);

/* Control characters become spaces. */
void put_text(screen_writer *page, episc_text text);

/* What overruns the line loses its middle, or else what lies around the place where it differs from
 * a like symbol. */
void put_fitted(screen_writer *page, episc_text text);

/* After a space, or whole on a new line. */
void put_piece(screen_writer *page, episc_text piece, size_t indent);

/* Wraps them, after a semicolon where it can. */
void put_words(screen_writer *page, const char *words, size_t indent);

#endif
