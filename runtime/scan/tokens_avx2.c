/* Four tokens at a time. */
#include "scan/tokens.h"

#ifdef EPISC_X86
#define QUAD_TARGET __attribute__((target("avx2,popcnt")))
#define QUAD_INLINE EPISC_INLINE QUAD_TARGET

enum { QUAD = 4 };

typedef uint64_t quad_words __attribute__((vector_size(32), aligned(8), may_alias));

typedef struct {
    quad_words low;
    quad_words high;
} quad_keys;

/* For each byte, the places of its set bits, one to a byte. AVX2 cannot compress a vector. */
#define BIT_PLACE(byte, bit)                                                                       \
    ((uint64_t)((byte) >> (bit)&1) * (bit) << 8 * __builtin_popcount((byte) & ((1 << (bit)) - 1)))
#define BIT_PLACES(b)                                                                              \
    (BIT_PLACE(b, 1) | BIT_PLACE(b, 2) | BIT_PLACE(b, 3) | BIT_PLACE(b, 4) | BIT_PLACE(b, 5) |     \
     BIT_PLACE(b, 6) | BIT_PLACE(b, 7))
#define BIT_PLACES_4(b) BIT_PLACES(b), BIT_PLACES((b) + 1), BIT_PLACES((b) + 2), BIT_PLACES((b) + 3)
#define BIT_PLACES_16(b)                                                                           \
    BIT_PLACES_4(b), BIT_PLACES_4((b) + 4), BIT_PLACES_4((b) + 8), BIT_PLACES_4((b) + 12)
#define BIT_PLACES_64(b)                                                                           \
    BIT_PLACES_16(b), BIT_PLACES_16((b) + 16), BIT_PLACES_16((b) + 32), BIT_PLACES_16((b) + 48)

static const uint64_t bit_places[256] = {BIT_PLACES_64(0), BIT_PLACES_64(64), BIT_PLACES_64(128),
                                         BIT_PLACES_64(192)};

QUAD_INLINE uint64_t half_of_spaces(const char *half) {
    typedef uint8_t bytes __attribute__((vector_size(32), aligned(1), may_alias));
    const bytes own = *(const bytes *)(const void *)half;
    return (uint32_t)_mm256_movemask_epi8((__m256i)((own == ' ') | (own - '\t' < 5)));
}

QUAD_TARGET static size_t find_quad_edges(uint32_t *edges, size_t count, episc_text text,
                                          size_t from) {
    __m256i first = _mm256_set1_epi32((int)from);
    uint64_t in_token = count;
    for (size_t block = from; block <= text.size && block < from + STRETCH_BYTES; block += 64) {
        const uint64_t spaces =
            half_of_spaces(text.bytes + block) | half_of_spaces(text.bytes + block + 32) << 32;
        uint64_t changes = edges_in_block(~spaces, text.size - block, &in_token);
#pragma GCC unroll 8
        for (int eighth = 0; eighth < 8; eighth++, changes >>= 8) {
            const __m256i places =
                _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)&bit_places[changes & 0xFF]));
            _mm256_storeu_si256((void *)(edges + count), _mm256_add_epi32(first, places));
            first = _mm256_add_epi32(first, _mm256_set1_epi32(8));
            count += (size_t)__builtin_popcountll(changes & 0xFF);
        }
    }
    return count;
}

QUAD_INLINE quad_keys load_quad(key_places at) {
    const __m256i even = _mm256_set_m128i(load_key(at, 2), load_key(at, 0));
    const __m256i odd = _mm256_set_m128i(load_key(at, 3), load_key(at, 1));
    return (quad_keys){(quad_words)_mm256_unpacklo_epi64(even, odd),
                       (quad_words)_mm256_unpackhi_epi64(even, odd)};
}

QUAD_INLINE quad_words first_quad_bytes(quad_words words, quad_words count) {
    return words & ~(quad_words)_mm256_sllv_epi64(_mm256_set1_epi64x(-1), (__m256i)(count << 3));
}

QUAD_INLINE __m128i low_halves(quad_words words) {
    return (__m128i)_mm_shuffle_ps(_mm256_castps256_ps128((__m256)words),
                                   _mm256_extractf128_ps((__m256)words, 1),
                                   _MM_SHUFFLE(2, 0, 2, 0));
}

QUAD_TARGET static bool hash_quads(token_stretch *found, size_t count, const char *text,
                                   episc_symbols symbols) {
    count = (count + TOKEN_GROUP - 1) / TOKEN_GROUP * TOKEN_GROUP;
    quad_words any_size = {0};
    for (size_t i = 0; i < count; i += QUAD) {
        const quad_words edges = *(const quad_words *)(found->edges + 2 * i);
        const quad_words size = (edges >> 32) - (edges & UINT32_MAX);
        const quad_keys key = load_quad((key_places){text, 1, found->edges + 2 * i, 2});
        const quad_words beyond_low =
            (quad_words)_mm256_subs_epu16((__m256i)size, _mm256_set1_epi64x(8));
        const quad_words high = first_quad_bytes(key.high, beyond_low) | size << 56;
        *(quad_words *)(found->low + i) = first_quad_bytes(key.low, size);
        *(quad_words *)(found->high + i) = high;
        any_size |= size;
    }
    /* A loop of its own is short enough for the CPU to overlap the multiplications of several
     * rounds. */
    for (size_t i = 0; i < count; i += QUAD) {
        const quad_words high = *(const quad_words *)(found->high + i);
        const quad_words hash =
            (*(const quad_words *)(found->low + i) ^ (high ^ high >> 32) * symbols.seed) *
            EPISC_MIXER;
        *(quad_words *)(found->hashes + i) = (hash ^ hash >> 32) * EPISC_KEY_MIXER;
    }
    return (any_size[0] | any_size[1] | any_size[2] | any_size[3]) >= EPISC_KEY_BYTES;
}

QUAD_TARGET static void confirm_quads(const token_stretch *found, size_t count,
                                      const uint64_t *keys, uint32_t *ids) {
    for (size_t i = 0; i < count; i += QUAD) {
        const quad_keys known = load_quad(
            (key_places){(const char *)keys, sizeof(episc_key), found->candidates + i, 1});
        const quad_words same =
            (quad_words)((known.low == *(const quad_words *)(found->low + i)) &
                         (known.high == *(const quad_words *)(found->high + i)));
        const __m128i own =
            low_halves(same) & _mm_loadu_si128((const void *)(found->candidates + i));
        if (i + QUAD <= count)
            _mm_storeu_si128((void *)(ids + i), own);
        else
            __builtin_memcpy(ids + i, &own, (count - i) * sizeof *ids);
    }
}

token_steps episc_avx2_token_steps(void) {
    return (token_steps){find_quad_edges, hash_quads, confirm_quads};
}
#endif
