/* Durations as people write them. */
#ifndef EPISC_BASE_DURATION_H
#define EPISC_BASE_DURATION_H
#include "base/clock.h"

/* Ten years, so that a block of the slide test fits 64 bits. */
#define EPISC_LONGEST_DURATION ((uint64_t)3650 * EPISC_DAY)
#define EPISC_DURATION_FORMS "a duration such as 90s or 1.5m, in ns, us, ms, s, m, h or d"

/* Returns NULL, or else what it must be. */
const char *episc_parse_duration(episc_text text, uint64_t *nanoseconds);

#endif
