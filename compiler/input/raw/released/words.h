/* The words of a message, and which of them are plainly values. Released sets depend on these
 * rules, so they stay as they are; shape.c has those that may change. */
#ifndef EPISC_RELEASED_WORDS_H
#define EPISC_RELEASED_WORDS_H

#include "base/text.h"

enum { MOST_SHAPE_WORDS = 40, LONGEST_SHAPE = 400 };

/* Such words say what happened, and stay unless very many others stand in their place. */
bool is_outcome(episc_text word);

/* A shape is words, each with the spaces and marks after it. The first word may be empty. */
typedef struct {
    episc_text word;
    episc_text gap;
} shape_part;

typedef struct {
    size_t count;
    shape_part parts[MOST_SHAPE_WORDS + 1];
} split_shape;

void split_into_parts(episc_text shape, split_shape *split);

shape_part take_part(episc_text text, size_t *at);

bool is_value(episc_text word);
bool is_address_part(episc_text message, shape_part part);
bool goes_with_value(episc_text word, bool follows_value);
bool joins_values(episc_text gap);

#endif
