/* The vector operations for one VECTOR_BYTES and LANE_BITS, and then VECTOR_CODE on top of them.
 * Each function names its own instruction set, so no build needs a -march flag. */
#if VECTOR_BYTES == 64
#define VECTOR_TARGET __attribute__((target("avx512f,avx512bw")))
#define X86(operation) _mm512_##operation
#define X86_VECTOR __m512i
#elif VECTOR_BYTES == 32
#define VECTOR_TARGET __attribute__((target("avx2")))
#define X86(operation) _mm256_##operation
#define X86_VECTOR __m256i
#else
#define VECTOR_TARGET
#define X86(operation) _mm_##operation
#define X86_VECTOR __m128i
#endif

#if LANE_BITS == 8
#define BY_WIDTH(narrow, wide) narrow
#else
#define BY_WIDTH(narrow, wide) wide
#endif

#define VECTOR_INLINE EPISC_INLINE VECTOR_TARGET
#define LANES (VECTOR_BYTES * 8 / LANE_BITS)

typedef BY_WIDTH(uint8_t, uint16_t) V(lane);
typedef V(lane) V(vector) __attribute__((vector_size(VECTOR_BYTES), may_alias));
typedef uint64_t V(sums) __attribute__((vector_size(VECTOR_BYTES), may_alias));

VECTOR_INLINE V(vector) V(splat)(uint32_t value) {
    return (V(vector)){0} + (V(lane))value;
}

/* Lives stay below 2^15, so the signed maximum of SSE2 serves wide lanes. */
VECTOR_INLINE V(vector) V(max)(V(vector) a, V(vector) b) {
#if defined(EPISC_X86)
    return (V(vector))BY_WIDTH(X86(max_epu8), X86(max_epi16))((X86_VECTOR)a, (X86_VECTOR)b);
#elif defined(__aarch64__)
    return BY_WIDTH(vmaxq_u8, vmaxq_u16)(a, b);
#else
    return b ^ ((a ^ b) & (V(vector))(a > b));
#endif
}

VECTOR_INLINE V(vector) V(min)(V(vector) a, V(vector) b) {
#if defined(EPISC_X86)
    return (V(vector))BY_WIDTH(X86(min_epu8), X86(min_epi16))((X86_VECTOR)a, (X86_VECTOR)b);
#elif defined(__aarch64__)
    return BY_WIDTH(vminq_u8, vminq_u16)(a, b);
#else
    return a ^ b ^ V(max)(a, b);
#endif
}

/* Subtracts, and stops at zero. */
VECTOR_INLINE V(vector) V(drain)(V(vector) a, V(vector) b) {
#if defined(EPISC_X86)
    return (V(vector))BY_WIDTH(X86(subs_epu8), X86(subs_epu16))((X86_VECTOR)a, (X86_VECTOR)b);
#elif defined(__aarch64__)
    return BY_WIDTH(vqsubq_u8, vqsubq_u16)(a, b);
#else
    return V(max)(a, b) - b;
#endif
}

/* Adds up the lanes within each 64 bits. */
VECTOR_INLINE V(sums) V(widen)(V(vector) lanes) {
    V(sums) sums = (V(sums))lanes;
#if defined(EPISC_X86) && LANE_BITS == 8
    return (V(sums))X86(sad_epu8)((X86_VECTOR)sums, (X86_VECTOR){0});
#else
    if (LANE_BITS == 8)
        sums = (sums & 0x00FF00FF00FF00FFu) + (sums >> 8 & 0x00FF00FF00FF00FFu);
    sums = (sums & 0x0000FFFF0000FFFFu) + (sums >> 16 & 0x0000FFFF0000FFFFu);
    return (sums & 0xFFFFFFFFu) + (sums >> 32);
#endif
}

VECTOR_INLINE uint64_t V(total)(V(sums) sums) {
#if VECTOR_BYTES == 64
    return (uint64_t)_mm512_reduce_add_epi64((__m512i)sums);
#elif VECTOR_BYTES == 32
    const __m128i halves = _mm_add_epi64(_mm256_castsi256_si128((__m256i)sums),
                                         _mm256_extracti128_si256((__m256i)sums, 1));
    return (uint64_t)halves[0] + (uint64_t)halves[1];
#else
    return sums[0] + sums[1];
#endif
}

#if VECTOR_BYTES == 64
typedef BY_WIDTH(__mmask64, __mmask32) V(mask) __attribute__((may_alias));

VECTOR_INLINE V(mask) V(equal)(V(vector) a, V(vector) b) {
    return BY_WIDTH(_mm512_cmpeq_epi8_mask, _mm512_cmpeq_epi16_mask)((__m512i)a, (__m512i)b);
}

VECTOR_INLINE V(mask) V(exceeds)(V(vector) a, V(vector) b) {
    return BY_WIDTH(_mm512_cmpgt_epu8_mask, _mm512_cmpgt_epu16_mask)((__m512i)a, (__m512i)b);
}

VECTOR_INLINE V(vector) V(keep)(V(mask) mask, V(vector) a) {
    return (V(vector))BY_WIDTH(_mm512_maskz_mov_epi8, _mm512_maskz_mov_epi16)(mask, (__m512i)a);
}

VECTOR_INLINE V(vector) V(max_where)(V(mask) mask, V(vector) a, V(vector) b) {
    return (V(vector))BY_WIDTH(_mm512_mask_max_epu8, _mm512_mask_max_epi16)((__m512i)a, mask,
                                                                            (__m512i)a, (__m512i)b);
}

VECTOR_INLINE V(vector) V(add_where)(V(mask) mask, V(vector) a, V(vector) b) {
    return (V(vector))BY_WIDTH(_mm512_mask_add_epi8, _mm512_mask_add_epi16)((__m512i)a, mask,
                                                                            (__m512i)a, (__m512i)b);
}

VECTOR_INLINE V(vector) V(count_where)(V(mask) mask, V(vector) a) {
    return V(add_where)(mask, a, V(splat)(1));
}

VECTOR_INLINE V(vector) V(no_rises)(uint32_t steps) {
    (void)steps;
    return V(splat)(0);
}

VECTOR_INLINE void V(count_rise)(V(vector) life, V(vector) peak, V(vector) * rises,
                                 V(vector) * peaks) {
    const V(mask) has_risen = V(exceeds)(peak, life);
    *rises = V(count_where)(has_risen, *rises);
    *peaks = V(add_where)(has_risen, *peaks, peak);
}
#else
typedef V(vector) V(mask);

VECTOR_INLINE V(mask) V(equal)(V(vector) a, V(vector) b) {
    return (V(mask))(a == b);
}

VECTOR_INLINE V(mask) V(exceeds)(V(vector) a, V(vector) b) {
    return ~V(equal)(V(max)(a, b), b);
}

VECTOR_INLINE V(vector) V(keep)(V(mask) mask, V(vector) a) {
    return mask & a;
}

VECTOR_INLINE V(vector) V(max_where)(V(mask) mask, V(vector) a, V(vector) b) {
    return V(max)(a, mask & b);
}

VECTOR_INLINE V(vector) V(count_where)(V(mask) mask, V(vector) a) {
    return a - mask;
}

/* Only equality takes a single instruction, so the count starts with every step as a rise, and
 * those that are none come off. */
VECTOR_INLINE V(vector) V(no_rises)(uint32_t steps) {
    return V(splat)(steps);
}

/* Where a life has risen to its peak, counts that, and adds the peak up. No life is above it. */
VECTOR_INLINE void V(count_rise)(V(vector) life, V(vector) peak, V(vector) * rises,
                                 V(vector) * peaks) {
    const V(mask) stays = V(equal)(peak, life);
    *rises += stays;
    *peaks += ~stays & peak;
}
#endif

/* An edge into a state. It compares for itself: a row of its matches would cost more to store. */
typedef struct {
    V(vector) wanted;
    const V(vector) * events; /* these two are by step */
    const V(vector) * lives;  /* of its source */
} V(edge);

/* The best life that `count` edges offer at a step. */
VECTOR_INLINE V(vector) V(offer)(const V(edge) * edges, uint32_t count, size_t step) {
    V(vector)
    best = V(keep)(V(equal)(edges[0].events[step], edges[0].wanted), edges[0].lives[step]);
#pragma GCC unroll 4
    for (uint32_t i = 1; i < count; i++)
        best = V(max_where)(V(equal)(edges[i].events[step], edges[i].wanted), best,
                            edges[i].lives[step]);
    return best;
}

#include VECTOR_CODE

#undef VECTOR_TARGET
#undef VECTOR_INLINE
#undef X86
#undef X86_VECTOR
#undef BY_WIDTH
#undef LANES
