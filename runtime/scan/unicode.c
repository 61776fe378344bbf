#include "scan/unicode.h"

enum { BYTE_ORDER_MARK = 0xFEFF };

static episc_char windows_1252(uint8_t byte) {
    static const uint16_t upper_controls[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return (episc_char){byte < 0xA0 ? upper_controls[byte - 0x80] : byte, 1};
}

episc_char episc_decode(const char *bytes, size_t size) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t)bytes[0];
    if (lead < 0x80)
        return (episc_char){lead, 1};
    const uint32_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || length > size)
        return windows_1252(lead);
    uint32_t code = lead & (0x7Fu >> length);
    for (uint32_t i = 1; i < length; i++) {
        if (((uint8_t)bytes[i] & 0xC0) != 0x80)
            return windows_1252(lead);
        code = code << 6 | ((uint8_t)bytes[i] & 0x3Fu);
    }
    const bool valid = code >= smallest[length] && code <= 0x10FFFF && code >> 11 != 0x1B;
    return valid ? (episc_char){code, length} : windows_1252(lead);
}

size_t episc_encode(uint32_t code, char *out) {
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    const size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(lead[length] | code);
    return length;
}

bool episc_is_ascii(const char *bytes, size_t size) {
    uint64_t seen[4] = {0};
    size_t at = 0;
    for (; at + sizeof seen <= size; at += sizeof seen)
#pragma GCC unroll 4
        for (size_t i = 0; i < EPISC_LENGTH(seen); i++)
            seen[i] |= episc_load_word(bytes + at + 8 * i);
    for (; at + 8 <= size; at += 8)
        seen[0] |= episc_load_word(bytes + at);
    for (; at < size; at++)
        seen[0] |= (uint8_t)bytes[at];
    return ((seen[0] | seen[1] | seen[2] | seen[3]) & 0x8080808080808080u) == 0;
}

bool episc_is_wide_space(uint32_t code) {
    return code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) || code == 0x2028 ||
           code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000;
}

enum { MOST_MARKS = 8 };

/* A letter and its marks, in order of rank. */
typedef struct {
    uint32_t codes[1 + MOST_MARKS];
    size_t count;
    size_t size; /* as written */
} marked_letter;

static void insert_mark(marked_letter *letter, uint32_t mark, bool is_inner) {
    const uint32_t rank = episc_rank_of_mark(mark);
    size_t at = letter->count++;
    for (; at > 1 && episc_rank_of_mark(letter->codes[at - 1]) + is_inner > rank; at--)
        letter->codes[at] = letter->codes[at - 1];
    letter->codes[at] = mark;
}

/* Only Latin, Greek and Cyrillic letters hold marks that another could come before. */
static void add_mark(marked_letter *letter, uint32_t mark) {
    uint32_t *codes = letter->codes;
    insert_mark(letter, mark, false);
    for (uint32_t inner; mark < 0x370 && codes[0] >= 0xC0 && letter->count <= MOST_MARKS &&
                         episc_decompose(codes[0], &codes[0], &inner);)
        insert_mark(letter, inner, true);
    size_t kept = 1;
    for (size_t i = 1; i < letter->count; i++) {
        const bool is_blocked =
            kept > 1 && episc_rank_of_mark(codes[kept - 1]) == episc_rank_of_mark(codes[i]);
        const uint32_t composed = is_blocked ? 0 : episc_compose(codes[0], codes[i]);
        codes[composed ? 0 : kept++] = composed ? composed : codes[i];
    }
    letter->count = kept;
}

/* Returns whether the character became a part of the letter. */
static bool extend_letter(marked_letter *letter, uint32_t code) {
    if (code < 0x300 || letter->count == 0 || letter->count == MOST_MARKS + 1)
        return false;
    if (episc_rank_of_mark(code) > 0) {
        add_mark(letter, code);
        return true;
    }
    const uint32_t composed = letter->count == 1 ? episc_compose(letter->codes[0], code) : 0;
    letter->codes[0] = composed;
    return composed != 0;
}

size_t episc_clean(const char *bytes, size_t size, bool for_tokens, char *out, bool *legacy) {
    size_t written = 0;
    marked_letter last = {{0}, 0, 0};
    for (size_t at = 0; at < size;) {
        if (size - at >= 8 && (episc_load_word(bytes + at) & 0x8080808080808080u) == 0) {
            __builtin_memcpy(out + written, bytes + at, 8);
            last.codes[0] = (uint8_t)bytes[at + 7];
            last.count = last.size = 1;
            at += 8;
            written += 8;
            continue;
        }
        const episc_char next = episc_decode(bytes + at, size - at);
        at += next.size;
        *legacy |= next.size == 1 && next.code >= 0x80;
        if (next.code == BYTE_ORDER_MARK)
            continue;
        if (extend_letter(&last, next.code)) {
            written -= last.size;
        } else {
            last.codes[0] = for_tokens && episc_is_wide_space(next.code) ? ' ' : next.code;
            last.count = 1;
        }
        last.size = 0;
        for (size_t i = 0; i < last.count; i++)
            last.size += episc_encode(last.codes[i], out + written + last.size);
        written += last.size;
    }
    return written;
}

bool episc_is_printable(episc_text text) {
    for (size_t at = 0; at < text.size;) {
        const episc_char next = episc_decode(text.bytes + at, text.size - at);
        if (episc_is_unprintable(next.code))
            return false;
        at += next.size;
    }
    return true;
}
