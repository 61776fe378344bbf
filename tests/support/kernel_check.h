/* Holds every kernel, under many chunkings, against the oracle. It needs only the runtime, so it
 * also runs on other machines. */
#ifndef TESTS_KERNEL_CHECK_H
#define TESTS_KERNEL_CHECK_H

#include "episc.h"
#include "oracle.h"

/* Of the first `letters` letters and '|'. Free it. `gap` events in `gap` + 1 are 'z'. */
char *random_events(uint64_t *seed, size_t count, int letters, size_t gap, size_t sequence_length);

/* `episodes` are the first `count` of the set. */
void check_kernels(const episc_set *set, const oracle_episode *episodes, size_t count,
                   const char *events, uint64_t seed);

#endif
