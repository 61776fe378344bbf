/* Picks some episodes of a set, as --only names them. */
#ifndef ANALYSIS_SELECTION_H
#define ANALYSIS_SELECTION_H

#include "analysis/prepare.h"

/* Each word is a name, or an episode written in any way. */
id_span find_named(pool *memory, const prepared_set *prepared, const char *const *words,
                   size_t count);

#endif
