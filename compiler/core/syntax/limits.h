/* Settles a set's limits, its null and its tick. */
#ifndef EPISC_SYNTAX_LIMITS_H
#define EPISC_SYNTAX_LIMITS_H

#include "core/syntax/catalog.h"

/* `window` and `null` override the set's, where they are given. Fails if the parts do not fit. */
void settle_limits(catalog *set, episc_limit window, episc_null null);

/* Whether any limit is a duration, before that. */
bool has_durations(const catalog *set, episc_limit window);

#endif
