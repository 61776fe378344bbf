/* Limits on windows: lengths in events, and durations. */
#ifndef BASE_LIMIT_H
#define BASE_LIMIT_H

#include "base/clock.h"
#include "base/pool.h"
#include "episc_compiler.h"

/* Ten years, so that a block of the slide test fits 64 bits. */
#define LONGEST_DURATION ((uint64_t)3650 * EPISC_DAY)

#define LIMIT_FORMS                                                                                \
    "a whole number from 1 to 10000, or a duration such as 90s or 1.5m, in ns, us, ms, s, m, h "   \
    "or d"

/* Returns NULL, or else what a limit must be. */
const char *parse_limit(episc_text text, episc_limit *limit);

/* As the language has it. */
episc_digits limit_digits(episc_limit limit);

/* Fails if a limit from a caller is out of range. */
void check_limit(const pool *memory, const char *name, episc_limit limit);

#endif
