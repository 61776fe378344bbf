/* Eight tokens at a time. */
#include "scan/tokens.h"

#ifdef EPISC_X86
#define TOKEN_TARGET __attribute__((target("avx512f,avx512bw,avx512dq,popcnt")))
#define TOKEN_INLINE EPISC_INLINE TOKEN_TARGET

typedef uint64_t token_words __attribute__((vector_size(64), aligned(8), may_alias));

typedef struct {
    token_words low;
    token_words high;
} token_keys;

TOKEN_INLINE uint64_t token_bits(const char *block) {
    const __m512i bytes = _mm512_loadu_si512(block);
    const __m512i past_tab = _mm512_sub_epi8(bytes, _mm512_set1_epi8('\t'));
    return _mm512_cmpneq_epi8_mask(bytes, _mm512_set1_epi8(' ')) &
           _mm512_cmpgt_epu8_mask(past_tab, _mm512_set1_epi8('\r' - '\t'));
}

TOKEN_TARGET static size_t find_edges(uint32_t *edges, size_t count, episc_text text, size_t from) {
    typedef uint32_t sixteen __attribute__((vector_size(64)));
    sixteen places =
        (sixteen){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15} + (uint32_t)from;
    uint64_t in_token = count;
    for (size_t block = from; block <= text.size && block < from + STRETCH_BYTES; block += 64) {
        uint64_t changes =
            edges_in_block(token_bits(text.bytes + block), text.size - block, &in_token);
#pragma GCC unroll 4
        for (int quarter = 0; quarter < 4; quarter++, changes >>= 16, places += 16) {
            const __m512i found = _mm512_maskz_compress_epi32((__mmask16)changes, (__m512i)places);
            _mm512_storeu_si512(edges + count, found);
            count += (size_t)__builtin_popcount((uint16_t)changes);
        }
    }
    return count;
}

TOKEN_INLINE __m512i load_alternate_keys(key_places at, size_t first) {
    __m512i keys = _mm512_castsi128_si512(load_key(at, first));
    keys = _mm512_inserti32x4(keys, load_key(at, first + 2), 1);
    keys = _mm512_inserti32x4(keys, load_key(at, first + 4), 2);
    return _mm512_inserti32x4(keys, load_key(at, first + 6), 3);
}

TOKEN_INLINE token_keys load_keys(key_places at) {
    const __m512i even = load_alternate_keys(at, 0);
    const __m512i odd = load_alternate_keys(at, 1);
    return (token_keys){(token_words)_mm512_unpacklo_epi64(even, odd),
                        (token_words)_mm512_unpackhi_epi64(even, odd)};
}

TOKEN_INLINE token_words first_bytes(token_words words, token_words count) {
    return words & ~(token_words)_mm512_sllv_epi64(_mm512_set1_epi64(-1), (__m512i)(count << 3));
}

TOKEN_TARGET static bool hash_tokens(token_stretch *found, size_t count, const char *text,
                                     episc_symbols symbols) {
    token_words any_size = {0};
    for (size_t i = 0; i < count; i += TOKEN_GROUP) {
        const token_words edges = *(const token_words *)(found->edges + 2 * i);
        const token_words size = (edges >> 32) - (edges & UINT32_MAX);
        token_keys key = load_keys((key_places){text, 1, found->edges + 2 * i, 2});
        const token_words beyond_low =
            (token_words)_mm512_subs_epu16((__m512i)size, _mm512_set1_epi64(8));
        key.low = first_bytes(key.low, size);
        key.high = first_bytes(key.high, beyond_low) | size << 56;
        const token_words hash =
            (key.low ^ (key.high ^ key.high >> 32) * symbols.seed) * EPISC_MIXER;
        *(token_words *)(found->hashes + i) = (hash ^ hash >> 32) * EPISC_KEY_MIXER;
        *(token_words *)(found->low + i) = key.low;
        *(token_words *)(found->high + i) = key.high;

        any_size |= size;
    }
    return _mm512_reduce_or_epi64((__m512i)any_size) >= EPISC_KEY_BYTES;
}

TOKEN_TARGET static void confirm_candidates(const token_stretch *found, size_t count,
                                            const uint64_t *keys, uint32_t *ids) {
    for (size_t i = 0; i < count; i += TOKEN_GROUP) {
        const token_keys known = load_keys(
            (key_places){(const char *)keys, sizeof(episc_key), found->candidates + i, 1});
        const token_keys key = {*(const token_words *)(found->low + i),
                                *(const token_words *)(found->high + i)};
        const __m512i differences = (__m512i)((known.low ^ key.low) | (known.high ^ key.high));
        const __mmask16 same = _mm512_testn_epi64_mask(differences, differences);
        const __mmask16 wanted = (__mmask16)((1u << episc_min(count - i, TOKEN_GROUP)) - 1);
        _mm512_mask_storeu_epi32(ids + i, wanted,
                                 _mm512_maskz_loadu_epi32(same, found->candidates + i));
    }
}

token_steps episc_avx512_token_steps(void) {
    return (token_steps){find_edges, hash_tokens, confirm_candidates};
}
#endif
