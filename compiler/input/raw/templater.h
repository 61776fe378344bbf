/* Reduces messages to templates: to known ones, or else to their shapes. */
#ifndef EPISC_RAW_TEMPLATER_H
#define EPISC_RAW_TEMPLATER_H
#include "core/lower/lines.h"
#include "scan/lines.h"

typedef struct templater templater;

/* `tables` are NULL for a released set, which has the `known` templates. */
templater *new_templater(pool *memory, episc_texts known, line_tables *tables);

/* The result lasts until the next call. It is empty for a line that belongs to the one above. */
episc_text reduce_message(templater *reducer, episc_text message);

/* The same for a line that the tables' own reader has matched. */
episc_text template_of_line(templater *reducer, const episc_line *line);

/* What the last message has for a capture, or for a field of its layout. Its bytes may be NULL. */
episc_text captured_value(const templater *reducer, episc_text name);

/* The first message that came to each template is kept from now on. */
void keep_examples(templater *reducer);
episc_text example_of(const templater *reducer, episc_text template);

/* What counts of a message in a table. */
episc_text first_line_of(episc_text message);

#endif
