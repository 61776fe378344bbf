/* Reads the episode-set language.  */
#ifndef EPISC_SYNTAX_PARSER_H
#define EPISC_SYNTAX_PARSER_H

#include "core/syntax/catalog.h"

/*  `spelling` may be NULL. The window is 0
 * if the file gives none. */
catalog *parse_catalog(pool *memory, const source_file *file, const speller *spelling);

#endif
