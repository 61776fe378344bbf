/* Reads the episode-set language. The first error ends the program. */
#ifndef SYNTAX_PARSER_H
#define SYNTAX_PARSER_H

#include "app/source.h"
#include "syntax/catalog.h"

/* Reads all of a source, which the caller still owns. */
const source_file *load_source_file(pool *memory, episc_source *source);

/* `input_flags` are the options of the `input` statement. `spelling` may be NULL. The window is 0
 * if the file gives none. */
catalog *parse_catalog(pool *memory, const source_file *file, const episc_flag *input_flags,
                       const speller *spelling);

#endif
