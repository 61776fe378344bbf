/* Included before the sources that have an AVX-512 version, so that any x86-64 CPU can run those.
 * SIMDe gives most instructions as plain C, and the rest are here. */
#ifndef SIMULATED_AVX512_H
#define SIMULATED_AVX512_H

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#include <stdint.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-*): the names are the compilers' own. */
#define _IMMINTRIN_H_INCLUDED
#define __IMMINTRIN_H
#define target(instructions)

typedef uint64_t __mmask64;
typedef uint32_t __mmask32;
typedef uint16_t __mmask16;

typedef uint16_t simulated_halves __attribute__((vector_size(64)));
typedef int32_t simulated_numbers __attribute__((vector_size(64)));

#define _mm512_cmpneq_epi8_mask(a, b) (~_mm512_cmpeq_epi8_mask(a, b))
#define _mm512_cmpeq_epi16_mask(a, b)                                                              \
    _mm512_movepi16_mask((__m512i)((simulated_halves)(a) == (simulated_halves)(b)))
#define _mm512_cmpgt_epu16_mask(a, b)                                                              \
    _mm512_movepi16_mask((__m512i)((simulated_halves)(a) > (simulated_halves)(b)))

static inline void _mm512_mask_storeu_epi32(uint32_t *to, __mmask16 mask, __m512i from) {
    for (int i = 0; i < 16; i++)
        if (mask >> i & 1)
            to[i] = (uint32_t)((simulated_numbers)from)[i];
}

static inline __m512i _mm512_maskz_loadu_epi32(__mmask16 mask, const uint32_t *from) {
    simulated_numbers loaded = {0};
    for (int i = 0; i < 16; i++)
        if (mask >> i & 1)
            loaded[i] = (int32_t)from[i];
    return (__m512i)loaded;
}

static inline uint64_t _mm512_reduce_add_epi64(__m512i words) {
    uint64_t sum = 0;
    for (int i = 0; i < 8; i++)
        sum += (uint64_t)words[i];
    return sum;
}

static inline int64_t _mm512_reduce_or_epi64(__m512i words) {
    int64_t bits = 0;
    for (int i = 0; i < 8; i++)
        bits |= words[i];
    return bits;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-*) */

#endif
