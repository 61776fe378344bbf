/* --pattern: a regular expression whose named groups are columns, by PCRE2. */
#ifndef EPISC_READ_PATTERN_H
#define EPISC_READ_PATTERN_H

#include "input/read/columns.h"

typedef struct line_pattern line_pattern;

line_pattern *compile_pattern(pool *memory, const char *source);
text_span names_of_groups(const line_pattern *pattern);

/* Sets a value for each name. Returns false if the line does not match. */
bool match_pattern(line_pattern *pattern, const reader *in, episc_text line, episc_text *values);

#endif
