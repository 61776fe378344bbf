/* A message's shape, as the sets that have no `line` know it. */
#ifndef EPISC_RELEASED_MASK_H
#define EPISC_RELEASED_MASK_H
#include "input/raw/released/words.h"

/* Replaces what `shape` holds. Only the first line counts, up to the limits of words.h. */
void mask_message(episc_text message, text_buffer *shape);

#endif
