/* Holds a raw log in memory, as its layouts and templates are guessed from all of it. */
#ifndef EPISC_READ_HELD_TEXT_H
#define EPISC_READ_HELD_TEXT_H
#include "base/text.h"
#include "host/io/source.h"

/* Pieces of whole lines, as episc_plain_lines gives them. */
text_vector hold_text(pool *memory, episc_source *source, uint32_t threads);

#endif
