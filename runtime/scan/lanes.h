/* What code that works in vector lanes shares.
 *
 * note [Lives]
 * A lane holds, for a state, K minus the age of its latest start, and 0 once that start is
 * too old for any window. An edge whose symbol matches raises its target's life to its source's,
 * and every step takes one from every life. A life that rises to L closes a window of K + 1 - L
 * events: the length bound needs no test of its own. The end of a sequence takes all life away.
 *
 * note [Packing]
 * Where most events have no letter, as in text, the lanes skip them: the step before such
 * a gap takes the gap's length from every life.
 *
 * note [Joins]
 * When an episode is two parts in any order, with no symbol in common, its latest start is
 * the earlier of theirs. So its life is a plain minimum, whatever number of edges M gives it. */
#ifndef EPISC_SCAN_LANES_H
#define EPISC_SCAN_LANES_H

#include "scan/base.h"

#if defined(__x86_64__)
#define EPISC_X86 1
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

enum {
    EPISC_LANE_STEPS = 32,  /* steps that a state takes before the next state has its turn */
    EPISC_BYTE_WINDOW = 255 /* the largest window whose lives fit a byte */
};

#define EPISC_PASTE_(name, bytes, bits) name##_##bytes##x##bits
#define EPISC_PASTE(name, bytes, bits) EPISC_PASTE_(name, bytes, bits)

/* A name of its own for each vector size and lane width: see scan/each_vector.h. */
#define V(name) EPISC_PASTE(name, VECTOR_BYTES, LANE_BITS)

/* The initializer of a table of one function's versions, by [kernel - EPISC_VECTOR][wide]. */
#ifdef EPISC_X86
#define EPISC_VERSIONS(name)                                                                       \
    { {name##_16x8, name##_16x16}, {name##_32x8, name##_32x16}, {name##_64x8, name##_64x16}, }
#else
#define EPISC_VERSIONS(name)                                                                       \
    { {name##_16x8, name##_16x16}, }
#endif

EPISC_INLINE uint32_t episc_lane_count(episc_kernel kernel, uint32_t window) {
    return (window > EPISC_BYTE_WINDOW ? 8u : 16u) << (kernel - EPISC_VECTOR);
}

#endif
