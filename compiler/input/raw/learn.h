/* Learns templates: finds the words of shapes that are values, such as names, by how they vary. */
#ifndef EPISC_RAW_LEARN_H
#define EPISC_RAW_LEARN_H
#include "base/interner.h"
#include "base/text.h"

/* Start one with `memory`, and the interner and the buffer likewise. */
typedef struct {
    pool *memory;
    interner shapes;
    word_vector counts;
    text_buffer shape;
} shape_census;

void count_message(shape_census *census, episc_text message);
void count_shape(shape_census *census, episc_text shape);

/* In byte order, and in `memory`. They do not depend on the order of the messages. */
text_vector learn_templates(pool *memory, const shape_census *census);

#endif
