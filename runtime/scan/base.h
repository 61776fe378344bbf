/* What every part of the runtime needs, without the C library. */
#ifndef EPISC_SCAN_BASE_H
#define EPISC_SCAN_BASE_H

#include "episc.h"

/* For the inner loops, which must stay fast when a user compiles without optimization. */
#define EPISC_INLINE static inline __attribute__((always_inline, unused))

#define EPISC_LENGTH(array) (sizeof(array) / sizeof(array)[0])

/* A standalone source for a small set defines this, and drops the copies of loops that only large
 * sets gain from. */
#ifndef EPISC_SMALL
#define EPISC_SMALL 0
#endif

enum { EPISC_MAX_WINDOW = 10000, EPISC_MAX_NODES = 64, EPISC_MAX_SYMBOL = 65535 };

/* No input has this byte. The text of a step's id starts with it, and has the step's spelling after
 * a header of this size. */
#define EPISC_STEP_MARK '\xFF'
enum { EPISC_STEP_HEADER = 5 };

/* Sizes in the lane kernel's workspace, and the row of it that nothing reads. */
enum { EPISC_WIDEST_VECTOR = 64, EPISC_PACKED_STEPS = 16384, EPISC_UNREAD_ROW = 1 };

static inline __attribute__((unused)) uint32_t episc_at(episc_array array, size_t index) {
    if (array.width == 2)
        return ((const uint16_t *)array.items)[index];
    if (array.width == 1)
        return ((const uint8_t *)array.items)[index];
    return ((const uint32_t *)array.items)[index];
}

EPISC_INLINE uint64_t episc_min(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

EPISC_INLINE uint64_t episc_max(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

/* Little-endian on every machine, so that tables and saved counts travel. */
EPISC_INLINE uint64_t episc_load_word(const void *bytes) {
    uint64_t word;
    __builtin_memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

#define EPISC_MIXER 0x9E3779B97F4A7C15u

EPISC_INLINE uint64_t episc_mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * EPISC_MIXER;
    return hash ^ (hash >> 32);
}

static inline __attribute__((unused)) uint64_t episc_hash_bytes(uint64_t hash, const void *bytes,
                                                                size_t size) {
    const uint8_t *at = bytes;
    uint64_t tail = size;
    for (; size >= 8; at += 8, size -= 8)
        hash = episc_mix(hash, episc_load_word(at));
    for (size_t i = 0; i < size; i++)
        tail = tail << 8 | at[i];
    return episc_mix(episc_mix(hash, tail), 1);
}

#endif
