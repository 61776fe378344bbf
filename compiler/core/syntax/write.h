/* Writes a set as an .ep file. */
#ifndef EPISC_SYNTAX_WRITE_H
#define EPISC_SYNTAX_WRITE_H

#include "core/syntax/catalog.h"

/* `path`, which may be NULL, is where the file will lie. */
void write_catalog(pool *memory, FILE *out, const catalog *set, const char *path);

/* The `input` statement and the layouts. */
void append_reading(text_buffer *out, const episc_input_options *input);

void append_templates(text_buffer *out, episc_texts templates);

#endif
