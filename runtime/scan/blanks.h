/* Fixed text in layouts and templates, where a space stands for any run of blanks. */
#ifndef EPISC_SCAN_BLANKS_H
#define EPISC_SCAN_BLANKS_H
#include "scan/base.h"

EPISC_INLINE bool episc_is_blank(char byte) {
    return byte == ' ' || byte == '\t';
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

/* Returns what follows the fixed text, or NULL. A space also fits the end of the line. */
EPISC_INLINE const char *episc_take_fixed(episc_text fixed, const char *at, const char *end) {
    size_t i = 0;
    while (fixed.size - i > 8 && end - at >= 8 &&
           episc_load_word(at) == episc_load_word(fixed.bytes + i)) {
        i += 8;
        at += 8;
    }
    if (i > 0 && fixed.bytes[i - 1] == ' ')
        at = episc_skip_blanks(at, end);
    for (; i < fixed.size; i++) {
        if (fixed.bytes[i] != ' ') {
            if (at == end || *at++ != fixed.bytes[i])
                return NULL;
        } else if (at < end && !episc_is_blank(*at)) {
            return NULL;
        } else {
            at = episc_skip_blanks(at, end);
        }
    }
    return at;
}

#endif
