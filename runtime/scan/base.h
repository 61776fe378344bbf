/* What every part of the runtime needs, without the C library. */
#ifndef EPISC_SCAN_BASE_H
#define EPISC_SCAN_BASE_H

#include "episc.h"

/* For the inner loops, which must stay fast when a user compiles without optimization. */
#define EPISC_INLINE static inline __attribute__((always_inline, unused))

#define EPISC_LENGTH(array) (sizeof(array) / sizeof(array)[0])

/* A standalone source for a small set defines this. It has no lanes, and drops the copies of loops
 * that only large sets gain from. */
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

EPISC_INLINE uint32_t episc_load_half(const void *bytes) {
    uint32_t half;
    __builtin_memcpy(&half, bytes, sizeof half);
    return half;
}

/* Names are short, and a call to the C library would take longer than these two do. */
EPISC_INLINE bool episc_same_bytes(const char *a, const char *b, size_t size) {
    if (size < 4)
        return size == 0 ||
               (a[0] == b[0] && a[size / 2] == b[size / 2] && a[size - 1] == b[size - 1]);
    if (size < 8)
        return episc_load_half(a) == episc_load_half(b) &&
               episc_load_half(a + size - 4) == episc_load_half(b + size - 4);
    uint64_t difference = episc_load_word(a + size - 8) ^ episc_load_word(b + size - 8);
    for (size_t i = 0; i + 8 < size; i += 8)
        difference |= episc_load_word(a + i) ^ episc_load_word(b + i);
    return difference == 0;
}

EPISC_INLINE void episc_copy_bytes(char *to, const char *from, size_t size) {
    if (size > 16) {
        __builtin_memcpy(to, from, size);
    } else if (size >= 8) {
        __builtin_memcpy(to, from, 8);
        __builtin_memcpy(to + size - 8, from + size - 8, 8);
    } else if (size >= 4) {
        __builtin_memcpy(to, from, 4);
        __builtin_memcpy(to + size - 4, from + size - 4, 4);
    } else if (size > 0) {
        to[0] = from[0];
        to[size / 2] = from[size / 2];
        to[size - 1] = from[size - 1];
    }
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
