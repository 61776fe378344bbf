/* Brings text to the one spelling that symbols have: composed UTF-8. */
#ifndef EPISC_SCAN_UNICODE_H
#define EPISC_SCAN_UNICODE_H

#include "scan/base.h"

/* Cleaning makes text at most this many times longer, or shorter. */
enum { EPISC_CLEAN_GROWTH = 3 };

typedef struct {
    uint32_t code;
    uint32_t size;
} episc_char;

/* The first character of non-empty text. A byte that is not UTF-8 is read as Windows-1252. */
episc_char episc_decode(const char *bytes, size_t size);

/* Writes up to four bytes and returns how many. */
size_t episc_encode(uint32_t code, char *out);

/* The canonical composition of two characters, or 0. */
uint32_t episc_compose(uint32_t base, uint32_t mark);

/* The base and the mark that compose to a character. Returns false if none do. */
bool episc_decompose(uint32_t code, uint32_t *base, uint32_t *mark);

/* Marks on one letter are sorted by this. It is 0 for all else. */
uint32_t episc_rank_of_mark(uint32_t code);

/* Whether a character can compose with the one before it. */
bool episc_is_composing(uint32_t code);

bool episc_is_ascii(const char *bytes, size_t size);

/* The no-break space, and the other white space beyond ASCII. */
bool episc_is_wide_space(uint32_t code);

/* Decodes, drops byte-order marks and composes. For tokens, wide spaces become plain ones. Sets
 * *legacy if a byte was not UTF-8. */
size_t episc_clean(const char *bytes, size_t size, bool for_tokens, char *out, bool *legacy);

/* Control characters, line separators, and the marks that reorder a line. */
EPISC_INLINE bool episc_is_unprintable(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

/* Whether a terminal shows every character of the text as it is. */
bool episc_is_printable(episc_text text);

#endif
