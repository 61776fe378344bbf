/* The symbol hash. The compiler searches with these same functions for tables free of collisions,
 * so they are part of the table format. */
#ifndef EPISC_SCAN_LOOKUP_H
#define EPISC_SCAN_LOOKUP_H

#include "scan/base.h"

enum {
    EPISC_KEY_BYTES = 16, /* a shorter symbol is its own key, and needs no comparison of text */
    EPISC_TEXT_SLACK = 64 /* readable bytes that must follow text, for whole-word loads */
};

enum { EPISC_BUCKET_SHIFT = 16, EPISC_SLOT_SHIFT = 40 };
#define EPISC_KEY_MIXER 0xD6E8FEB86659FD93u

typedef struct {
    uint64_t low;
    uint64_t high;
} episc_key;

/* May read EPISC_KEY_BYTES whatever the size: branches on a word's length mispredict. */
EPISC_INLINE episc_key episc_padded_key(const char *bytes, size_t size, uint64_t seed) {
    static const uint8_t keep[2 * EPISC_KEY_BYTES] = {255, 255, 255, 255, 255, 255, 255, 255,
                                                      255, 255, 255, 255, 255, 255, 255, 255};
    if (__builtin_expect(size >= EPISC_KEY_BYTES, 0))
        return (episc_key){episc_hash_bytes(seed, bytes, size), UINT64_MAX};
    const uint8_t *mask = keep + EPISC_KEY_BYTES - size;
    return (episc_key){episc_load_word(bytes) & episc_load_word(mask),
                       (episc_load_word(bytes + 8) & episc_load_word(mask + 8)) | (uint64_t)size
                                                                                      << 56};
}

EPISC_INLINE uint64_t episc_key_hash(episc_key key, uint64_t seed) {
    return episc_mix(key.low, (key.high ^ key.high >> 32) * seed) * EPISC_KEY_MIXER;
}

EPISC_INLINE uint32_t episc_hash_bucket(const episc_symbols *symbols, uint64_t hash) {
    return (uint32_t)(hash >> EPISC_BUCKET_SHIFT) & symbols->bucket_mask;
}

EPISC_INLINE uint32_t episc_hash_slot(const episc_symbols *symbols, uint64_t hash,
                                      uint32_t displacement) {
    return ((uint32_t)(hash >> EPISC_SLOT_SHIFT) ^ displacement) & symbols->slot_mask;
}

EPISC_INLINE uint32_t episc_find_padded(const episc_symbols *symbols, const char *bytes,
                                        size_t size) {
    const episc_key key = episc_padded_key(bytes, size, symbols->seed);
    const uint64_t hash = episc_key_hash(key, symbols->seed);
    const uint32_t shift = episc_at(symbols->displacement, episc_hash_bucket(symbols, hash));
    const uint32_t id = episc_at(symbols->slot_symbol, episc_hash_slot(symbols, hash, shift));
    const uint64_t *known = symbols->keys + 2 * (size_t)id;
    const uint32_t found = id & -(uint32_t)(((known[0] ^ key.low) | (known[1] ^ key.high)) == 0);
    if (__builtin_expect(size < EPISC_KEY_BYTES, 1))
        return found;
    const episc_text *text = &symbols->text[found];
    return text->size == size && __builtin_memcmp(text->bytes, bytes, size) == 0 ? found : 0;
}

/* The key of text that has no slack after it. */
episc_key episc_text_key(episc_text text, uint64_t seed);

#endif
