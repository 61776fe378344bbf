/* Reads the words that people type. */
#ifndef EPISC_BASE_WORDS_H
#define EPISC_BASE_WORDS_H

#include "scan/base.h"

/* The place of a word in "a|b|c", or -1. */
int episc_find_choice(const char *choices, const char *word);

/* Reads decimal digits up to `size` bytes. Returns false for anything else, or on overflow. */
bool episc_parse_count(const char *text, size_t size, uint64_t *value);

/* Finds what a mistyped word meant: offer each candidate, then read `best`, which may be NULL. */
typedef struct {
    episc_text word;
    const char *best;
    size_t distance;
} episc_suggestion;

void episc_offer(episc_suggestion *suggestion, const char *candidate);

#endif
