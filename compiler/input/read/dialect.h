/* What single lines tell about a delimited file that is not standard CSV. */
#ifndef EPISC_READ_DIALECT_H
#define EPISC_READ_DIALECT_H

#include "base/text.h"

/* The delimiter that a spreadsheet's opening "sep=;" line gives, or 0. */
char declared_delimiter(episc_text line);

/* Zeek and IIS name the columns in a line "#fields". This leaves the names of such a line, and
 * returns their delimiter. For any other line it returns 0. */
char cut_fields_directive(episc_text *line);

/* Whether it is the line that those two open with. Later lines that start with # are no rows. */
bool announces_directives(episc_text line);

size_t count_tabs(episc_text line);

/* Most TSV has no quoting. A line that is a whole row as it stands, and is none with its quotes
 * obeyed, has them as plain characters. `row_tabs` is 0 until a row's width is known. */
bool has_plain_quotes(episc_text line, size_t row_tabs);

#endif
