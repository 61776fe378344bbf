/* Fixed text in layouts and templates, where a space stands for any run of blanks. */
#ifndef EPISC_SCAN_BLANKS_H
#define EPISC_SCAN_BLANKS_H
#include "scan/base.h"

EPISC_INLINE bool episc_is_blank(char byte) {
    return (uint8_t)byte <= ' ' && (byte == ' ' || byte == '\t');
}

EPISC_INLINE bool episc_is_digit(char byte) {
    return (uint8_t)(byte - '0') < 10;
}

/* Bytes beyond ASCII count as letters. */
EPISC_INLINE bool episc_is_letter(char byte) {
    return (uint8_t)((byte | 32) - 'a') < 26 || (uint8_t)byte >= 0x80;
}

EPISC_INLINE const char *episc_skip_blanks(const char *at, const char *end) {
    while (at < end && episc_is_blank(*at))
        at++;
    return at;
}

/* The first of `wanted` or a blank, or else the end. */
EPISC_INLINE const char *episc_find_or_blank(char wanted, const char *at, const char *end) {
    const uint64_t ones = UINT64_MAX / 255;
    for (; end - at >= 8; at += 8) {
        const uint64_t word = episc_load_word(at);
        const uint64_t other = word ^ ones * (uint8_t)wanted;
        const uint64_t found =
            (((other - ones) & ~other) | ((word - ones * '!') & ~word)) & ones << 7;
        if (found) {
            at += __builtin_ctzll(found) / 8; /* It may be a control character. */
            break;
        }
    }
    while (at < end && *at != wanted && !episc_is_blank(*at))
        at++;
    return at;
}

/* The slow way of episc_take_fixed, for text whose blanks are not just as written. */
const char *episc_take_loosely(episc_text fixed, const char *at, const char *end);

/* Returns what follows the fixed text, or NULL. A space also fits the end of the line. */
EPISC_INLINE const char *episc_take_fixed(episc_text fixed, const char *at, const char *end) {
    if ((size_t)(end - at) < fixed.size || !episc_same_bytes(at, fixed.bytes, fixed.size))
        return episc_take_loosely(fixed, at, end);
    at += fixed.size;
    return fixed.size > 0 && at[-1] == ' ' ? episc_skip_blanks(at, end) : at;
}

#endif
