/* Limits on windows: lengths in events, and durations. */
#ifndef BASE_LIMIT_H
#define BASE_LIMIT_H

#include "base/clock.h"
#include "base/pool.h"
#include "episc_compiler.h"

#include "base/duration.h"

#define LIMIT_FORMS "a whole number from 1 to 10000, or " EPISC_DURATION_FORMS

/* Returns NULL, or else what a limit must be. */
const char *parse_limit(episc_text text, episc_limit *limit);

/* As the language has it. */
episc_digits limit_digits(episc_limit limit);

/* Fails if a limit from a caller is out of range. */
void check_limit(const pool *memory, const char *name, episc_limit limit);

#endif
