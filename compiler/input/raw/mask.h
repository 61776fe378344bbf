/* A message's shape: the message, with <*> for each part that is plainly a value. */
#ifndef EPISC_RAW_MASK_H
#define EPISC_RAW_MASK_H

#include "base/text.h"

#define WILDCARD "<*>"

enum { MOST_SHAPE_WORDS = 40, LONGEST_SHAPE = 400 };

/* Replaces what `shape` holds. Only the first line counts, up to those limits. */
void mask_message(episc_text message, text_buffer *shape);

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

#endif
