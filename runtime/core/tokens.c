/* Turns tokens into ids with AVX-512. A stretch of text goes through each step of core/lookup.h
 * at once. Only the table reads are made one by one, which is faster than gathering them. */
#include "core/lanes.h"
#include "core/split.h"

#ifdef EPISC_X86
#define TOKEN_TARGET __attribute__((target("avx512f,avx512bw,avx512dq,popcnt")))
#define TOKEN_INLINE EPISC_INLINE TOKEN_TARGET

enum {
    STRETCH_BYTES = 1024,
    TOKEN_GROUP = 8,
    STRETCH_TOKENS = STRETCH_BYTES / 2 + 2 * TOKEN_GROUP
};

typedef uint64_t token_words __attribute__((vector_size(64), aligned(8), may_alias));
typedef uint32_t token_numbers __attribute__((vector_size(32), aligned(4), may_alias));

typedef struct {
    token_words low;
    token_words high;
} token_keys;

typedef struct {
    uint32_t edges[2 * STRETCH_TOKENS]; /* where tokens start and end, by turns */
    token_keys keys[STRETCH_TOKENS / TOKEN_GROUP];
    uint32_t buckets[STRETCH_TOKENS];
    uint32_t slots[STRETCH_TOKENS]; /* before their displacement; later, the symbols in them */
} token_stretch;

/* One bit for each of the 64 bytes at `block` that is part of a token. */
TOKEN_INLINE uint64_t token_bits(episc_text text, size_t block) {
    const __m512i bytes = _mm512_loadu_si512(text.bytes + block);
    const __m512i past_tab = _mm512_sub_epi8(bytes, _mm512_set1_epi8('\t'));
    const uint64_t bits = _mm512_cmpneq_epi8_mask(bytes, _mm512_set1_epi8(' ')) &
                          _mm512_cmpgt_epu8_mask(past_tab, _mm512_set1_epi8('\r' - '\t'));
    return text.size - block < 64 ? bits & ((1ull << (text.size - block)) - 1) : bits;
}

/* Adds the edges of the stretch at `from` to the `count`, 0 or 1, that are there. */
TOKEN_INLINE size_t find_edges(uint32_t *edges, size_t count, episc_text text, size_t from) {
    typedef uint32_t sixteen __attribute__((vector_size(64)));
    sixteen places =
        (sixteen){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15} + (uint32_t)from;
    uint64_t in_token = count;
    for (size_t block = from; block <= text.size && block < from + STRETCH_BYTES; block += 64) {
        const uint64_t inside = token_bits(text, block);
        uint64_t changes = inside ^ (inside << 1 | in_token);
        in_token = inside >> 63;
#pragma GCC unroll 4
        for (int quarter = 0; quarter < 4; quarter++, changes >>= 16, places += 16) {
            const __m512i found = _mm512_maskz_compress_epi32((__mmask16)changes, (__m512i)places);
            _mm512_storeu_si512(edges + count, found);
            count += (size_t)__builtin_popcount((uint16_t)changes);
        }
    }
    return count;
}

/* Where keys stand: the i-th is `scale` times places[i * step] bytes after `base`. */
typedef struct {
    const char *base;
    size_t scale;
    const uint32_t *places;
    size_t step;
} key_places;

TOKEN_INLINE __m128i load_key(key_places at, size_t i) {
    return _mm_loadu_si128((const void *)(at.base + at.places[i * at.step] * at.scale));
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

/* Returns whether any token is too long to be its own key. */
TOKEN_INLINE bool hash_tokens(token_stretch *found, size_t count, const char *text,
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
        token_words hash = (key.low ^ (key.high ^ key.high >> 32) * symbols.seed) * EPISC_MIXER;
        hash = (hash ^ hash >> 32) * EPISC_KEY_MIXER;
        found->keys[i / TOKEN_GROUP] = key;
        *(token_numbers *)(found->buckets + i) =
            __builtin_convertvector(hash >> EPISC_BUCKET_SHIFT, token_numbers) &
            symbols.bucket_mask;
        *(token_numbers *)(found->slots + i) =
            __builtin_convertvector(hash >> EPISC_SLOT_SHIFT, token_numbers) & symbols.slot_mask;
        any_size |= size;
    }
    return _mm512_reduce_or_epi64((__m512i)any_size) >= EPISC_KEY_BYTES;
}

TOKEN_INLINE void find_candidates(token_stretch *found, size_t count, episc_symbols symbols,
                                  uint32_t width) {
    symbols.displacement.width = symbols.slot_symbol.width = width;
    for (size_t first = 0; first < count; first += TOKEN_GROUP)
#pragma GCC unroll 8
        for (size_t i = 0; i < TOKEN_GROUP; i++) {
            uint32_t *slot = &found->slots[first + i];
            *slot = episc_at(symbols.slot_symbol,
                             *slot ^ episc_at(symbols.displacement, found->buckets[first + i]));
        }
}

TOKEN_INLINE void confirm_candidates(const token_stretch *found, size_t count, const uint64_t *keys,
                                     uint32_t *ids) {
    for (size_t i = 0; i < count; i += TOKEN_GROUP) {
        const token_keys known =
            load_keys((key_places){(const char *)keys, sizeof(episc_key), found->slots + i, 1});
        const token_keys key = found->keys[i / TOKEN_GROUP];
        const __m512i differences = (__m512i)((known.low ^ key.low) | (known.high ^ key.high));
        const __mmask16 same = _mm512_testn_epi64_mask(differences, differences);
        const __mmask16 wanted = (__mmask16)((1u << episc_min(count - i, TOKEN_GROUP)) - 1);
        _mm512_mask_storeu_epi32(ids + i, wanted, _mm512_maskz_loadu_epi32(same, found->slots + i));
    }
}

static void find_long_tokens(const uint32_t *edges, size_t count, const char *text,
                             const episc_symbols *symbols, uint32_t *ids) {
    for (size_t i = 0; i < count; i++, edges += 2)
        if (edges[1] - edges[0] >= EPISC_KEY_BYTES)
            ids[i] = episc_find_padded(symbols, text + edges[0], edges[1] - edges[0]);
}

TOKEN_INLINE void look_up_tokens(token_stretch *found, size_t count, const char *text,
                                 const episc_symbols *symbols, uint32_t *ids) {
    /* Empty tokens fill the last group. */
    _mm512_storeu_si512(found->edges + 2 * count, _mm512_setzero_si512());
    const bool has_long = hash_tokens(found, count, text, *symbols);
    if (symbols->slot_symbol.width == 1)
        find_candidates(found, count, *symbols, 1);
    else if (symbols->slot_symbol.width == 2)
        find_candidates(found, count, *symbols, 2);
    else
        find_candidates(found, count, *symbols, 4);
    confirm_candidates(found, count, symbols->keys, ids);
    if (has_long)
        find_long_tokens(found->edges, count, text, symbols, ids);
}

TOKEN_TARGET static size_t split_stretches(const episc_symbols *symbols, episc_text text,
                                           uint32_t *ids) {
    token_stretch found;
    size_t total = 0;
    for (size_t from = 0, edges = 0; from <= text.size; from += STRETCH_BYTES, edges %= 2) {
        edges = find_edges(found.edges, edges, text, from);
        const uint32_t unfinished = edges % 2 ? found.edges[edges - 1] : 0;
        look_up_tokens(&found, edges / 2, text.bytes, symbols, ids + total);
        total += edges / 2;
        found.edges[0] = unfinished;
    }
    return total;
}

episc_token_splitter *episc_splitter_for(episc_kernel kernel) {
    return kernel == EPISC_AVX512 ? split_stretches : NULL;
}
#else
episc_token_splitter *episc_splitter_for(episc_kernel kernel) {
    (void)kernel;
    return NULL;
}
#endif
