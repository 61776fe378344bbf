/* Names for the wildcards of templates. */
#ifndef EPISC_RAW_SLOTS_H
#define EPISC_RAW_SLOTS_H
#include "base/text.h"

/* The word before a wildcard, as in "user <*>" or "id=<*>"; or an empty text. */
episc_text word_before_wildcard(episc_text template, uint32_t wildcard);

/* The template, with a name in one of its wildcards. */
episc_text name_wildcard(pool *memory, episc_text template, uint32_t wildcard, episc_text name);

#endif
