/* The text of templates and layouts: fixed text, <*>, <**> and <*name>. */
#ifndef EPISC_SYNTAX_PATTERN_H
#define EPISC_SYNTAX_PATTERN_H
#include "base/text.h"
#include "episc_lines.h"

#define WILDCARD "<*>"
#define ANY_TEXT "<**>"

/* Fixed text, and the wildcard after it. The last piece has none, and its kind is EPISC_FIXED. */
typedef struct {
    episc_text fixed;
    episc_part_kind kind;
    episc_text name;
    bool joins_message; /* <*+name> */
} pattern_piece;

pattern_piece take_piece(episc_text *pattern);

/* With no names in its wildcards. */
void append_unnamed(text_buffer *out, episc_text template);

bool has_wildcard_named(episc_text pattern, episc_text name);

/* A `line` statement. A set of input options holds it packed, as the three with zero bytes after.
 */
typedef struct {
    const char *pattern;
    const char *time; /* these two may be empty */
    const char *role;
} written_layout;

episc_text pack_layout(pool *memory, written_layout layout);
written_layout unpack_layout(episc_text packed);

/* Why it cannot be compiled, or NULL. */
const char *find_layout_fault(written_layout layout);

/* As the statement. */
void append_layout(text_buffer *out, episc_text packed);

#endif
