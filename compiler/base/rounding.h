/* Round durations, for the limits that episc chooses. */
#ifndef EPISC_BASE_ROUNDING_H
#define EPISC_BASE_ROUNDING_H
#include <stdint.h>

/* Up to two digits of the largest unit that it has twice. */
uint64_t round_duration_up(uint64_t duration);

/* More coarsely, for a limit that a person will read and edit. */
uint64_t round_limit_up(uint64_t limit);

#endif
