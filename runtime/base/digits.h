/* Numbers as text, and the room that text takes. */
#ifndef EPISC_BASE_DIGITS_H
#define EPISC_BASE_DIGITS_H

#include "scan/base.h"

EPISC_INLINE episc_text text_of(const char *string) {
    return (episc_text){string, __builtin_strlen(string)};
}

typedef struct {
    char text[40];
} episc_digits;

/* Reads back as the same double. */
episc_digits episc_exact_digits(double value);

/* A probability from its logarithm, even below the smallest double. Precision 0 means in full. */
episc_digits episc_probability_digits(double log_p, int precision);

/* With commas between the thousands. */
episc_digits episc_grouped_digits(uint64_t value);

const char *episc_plural(uint64_t count);

/* Columns on a terminal, in a context's locale. */
size_t episc_display_width(const char *text);

#endif
