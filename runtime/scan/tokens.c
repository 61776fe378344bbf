#include "scan/tokens.h"

#ifdef EPISC_X86
EPISC_INLINE void find_candidates(token_stretch *found, size_t count, episc_symbols symbols,
                                  uint32_t width) {
    symbols.displacement.width = symbols.slot_symbol.width = width;
    for (size_t first = 0; first < count; first += TOKEN_GROUP)
#pragma GCC unroll 8
        for (size_t i = 0; i < TOKEN_GROUP; i++) {
            const uint64_t hash = found->hashes[first + i];
            const uint32_t shift =
                episc_at(symbols.displacement, episc_hash_bucket(&symbols, hash));
            found->candidates[first + i] =
                episc_at(symbols.slot_symbol, episc_hash_slot(&symbols, hash, shift));
        }
}

static void find_long_tokens(const uint32_t *edges, size_t count, const char *text,
                             const episc_symbols *symbols, uint32_t *ids) {
    for (size_t i = 0; i < count; i++, edges += 2)
        if (edges[1] - edges[0] >= EPISC_KEY_BYTES)
            ids[i] = episc_find_padded(symbols, text + edges[0], edges[1] - edges[0]);
}

static void look_up_tokens(const token_steps *steps, token_stretch *found, size_t count,
                           const char *text, const episc_symbols *symbols, uint32_t *ids) {
    __builtin_memset(found->edges + 2 * count, 0, sizeof *found->edges * 2 * TOKEN_GROUP);
    const bool has_long = steps->hash(found, count, text, *symbols);
    if (symbols->slot_symbol.width == 1)
        find_candidates(found, count, *symbols, 1);
    else if (symbols->slot_symbol.width == 2)
        find_candidates(found, count, *symbols, 2);
    else
        find_candidates(found, count, *symbols, 4);
    steps->confirm(found, count, symbols->keys, ids);
    if (has_long)
        find_long_tokens(found->edges, count, text, symbols, ids);
}

static size_t split_stretches(token_steps steps, const episc_symbols *symbols, episc_text text,
                              uint32_t *ids) {
    token_stretch found;
    size_t total = 0;
    for (size_t from = 0, edges = 0; from <= text.size; from += STRETCH_BYTES, edges %= 2) {
        edges = steps.find_edges(found.edges, edges, text, from);
        const uint32_t unfinished = edges % 2 ? found.edges[edges - 1] : 0;
        look_up_tokens(&steps, &found, edges / 2, text.bytes, symbols, ids + total);
        total += edges / 2;
        found.edges[0] = unfinished;
    }
    return total;
}

static size_t split_with_avx2(const episc_symbols *symbols, episc_text text, uint32_t *ids) {
    return split_stretches(episc_avx2_token_steps(), symbols, text, ids);
}

static size_t split_with_avx512(const episc_symbols *symbols, episc_text text, uint32_t *ids) {
    return split_stretches(episc_avx512_token_steps(), symbols, text, ids);
}

episc_token_splitter *episc_splitter_for(episc_kernel kernel) {
    return kernel == EPISC_AVX512 ? split_with_avx512
           : kernel == EPISC_AVX2 ? split_with_avx2
                                  : NULL;
}
#else
episc_token_splitter *episc_splitter_for(episc_kernel kernel) {
    (void)kernel;
    return NULL;
}
#endif
