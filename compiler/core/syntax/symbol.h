/* Symbols as the language writes them. */
#ifndef EPISC_SYNTAX_SYMBOL_H
#define EPISC_SYNTAX_SYMBOL_H

#include "base/text.h"

/* In quotes if it needs them, or `quoted` is set. */
void append_symbol(text_buffer *out, episc_text symbol, bool quoted);

#endif
