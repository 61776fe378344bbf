/* Brings an .ep file into memory. */
#ifndef EPISC_SYNTAX_SOURCE_FILE_H
#define EPISC_SYNTAX_SOURCE_FILE_H

#include "base/place.h"
#include "host/io/source.h"

/* Reads all of a source, which the caller still owns. */
const source_file *load_source_file(pool *memory, episc_source *source);

/* Copies the name and the text. */
const source_file *make_source_file(pool *memory, const char *name, episc_text text);

#endif
