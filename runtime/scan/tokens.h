/* Turns tokens into ids with wide vectors. A stretch of text goes through each step of
 * scan/lookup.h at once. Only the table reads are made one by one, which is faster than gathering
 * them. */
#ifndef EPISC_SCAN_TOKENS_H
#define EPISC_SCAN_TOKENS_H

#include "scan/lanes.h"
#include "scan/split.h"

enum {
    STRETCH_BYTES = 1024,
    TOKEN_GROUP = 8,
    STRETCH_TOKENS = STRETCH_BYTES / 2 + 2 * TOKEN_GROUP
};

/* Empty tokens fill the last group. */
typedef struct {
    uint32_t edges[2 * STRETCH_TOKENS]
        __attribute__((aligned(64))); /* where tokens start and end, by turns */
    uint64_t low[STRETCH_TOKENS];     /* the halves of their keys */
    uint64_t high[STRETCH_TOKENS];
    uint64_t hashes[STRETCH_TOKENS];
    uint32_t candidates[STRETCH_TOKENS];
} token_stretch;

/* The steps that each instruction set takes in its own way. */
typedef struct {
    /* Adds the edges of the stretch at `from` to the `count`, 0 or 1, that are there. */
    size_t (*find_edges)(uint32_t *edges, size_t count, episc_text text, size_t from);

    /* Returns whether any token is too long to be its own key. */
    bool (*hash)(token_stretch *found, size_t count, const char *text, episc_symbols symbols);

    /* Writes each token's candidate if their keys are equal, and else 0. */
    void (*confirm)(const token_stretch *found, size_t count, const uint64_t *keys, uint32_t *ids);
} token_steps;

token_steps episc_avx2_token_steps(void);
token_steps episc_avx512_token_steps(void);

/* Takes a bit for each of the 64 bytes at `block` that is no space. Returns a bit for each edge. */
EPISC_INLINE uint64_t edges_in_block(uint64_t inside, size_t bytes_left, uint64_t *in_token) {
    inside &= bytes_left < 64 ? (1ull << bytes_left) - 1 : UINT64_MAX;
    const uint64_t changes = inside ^ (inside << 1 | *in_token);
    *in_token = inside >> 63;
    return changes;
}

#ifdef EPISC_X86
/* Where keys stand: the i-th is `scale` times places[i * step] bytes after `base`. */
typedef struct {
    const char *base;
    size_t scale;
    const uint32_t *places;
    size_t step;
} key_places;

EPISC_INLINE __m128i load_key(key_places at, size_t i) {
    return _mm_loadu_si128((const void *)(at.base + at.places[i * at.step] * at.scale));
}
#endif

#endif
