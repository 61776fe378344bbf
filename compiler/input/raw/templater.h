/* Reduces messages to templates: to known ones, or else to shapes until some are learned. */
#ifndef EPISC_RAW_TEMPLATER_H
#define EPISC_RAW_TEMPLATER_H

#include "episc_compiler.h"
#include "input/raw/matcher.h"

typedef struct templater templater;

templater *new_templater(pool *memory, episc_texts known);

/* The result lasts until the next call. */
episc_text reduce_message(templater *reducer, episc_text message);

/* Learns from the messages so far, and knows the result from then on. It is in byte order. */
episc_texts finish_learning(templater *reducer);

/* The template of what reduce_message gave before there were any. */
episc_text template_of_shape(templater *reducer, episc_text shape);

/* The first message that came to each template is kept from now on. */
void keep_examples(templater *reducer);
episc_text example_of(const templater *reducer, episc_text template);

#endif
