#include "input/raw/released/words.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "core/syntax/pattern.h"
#include "scan/blanks.h"

static bool is_gap(char byte) {
    static const bool gaps[256] = {
        [' '] = true, ['\t'] = true, ['='] = true, [','] = true, [':'] = true,  [';'] = true,
        ['('] = true, [')'] = true,  ['['] = true, [']'] = true, ['{'] = true,  ['}'] = true,
        ['|'] = true, ['"'] = true,  ['`'] = true, ['#'] = true, ['\''] = true, ['\0'] = true};
    return gaps[(uint8_t)byte];
}

/* Points at a word's end are punctuation, and two or more part words. An apostrophe does not. */
static bool ends_word(episc_text text, size_t at) {
    const bool is_last = at + 1 == text.size;
    if (text.bytes[at] == '.')
        return is_last || text.bytes[at + 1] == '.' || is_gap(text.bytes[at + 1]) ||
               (at > 0 && text.bytes[at - 1] == '.');
    if (text.bytes[at] == '\'')
        return is_last || at == 0 || !episc_is_letter(text.bytes[at - 1]) ||
               !episc_is_letter(text.bytes[at + 1]);
    return is_gap(text.bytes[at]);
}

shape_part take_part(episc_text text, size_t *at) {
    const size_t start = *at;
    while (*at < text.size &&
           (episc_is_letter(text.bytes[*at]) || is_digit(text.bytes[*at]) || !ends_word(text, *at)))
        ++*at;
    const size_t middle = *at;
    while (*at < text.size && ends_word(text, *at))
        ++*at;
    return (shape_part){{text.bytes + start, middle - start}, {text.bytes + middle, *at - middle}};
}

void split_into_parts(episc_text shape, split_shape *split) {
    split->count = 0;
    for (size_t at = 0; at < shape.size && split->count < EPISC_LENGTH(split->parts);) {
        shape_part *part = &split->parts[split->count++];
        *part = take_part(shape, &at);
        part->gap.size += split->count == EPISC_LENGTH(split->parts) ? shape.size - at : 0;
    }
}

/* Numbers, ids, paths and addresses. A name with a small number in it, as ssh2, is none yet. */
bool is_value(episc_text word) {
    if (is_digit(word.bytes[0]))
        return true;
    size_t digits = 0;
    size_t runs = 0;
    size_t hex = 0;
    size_t slashes = 0;
    for (size_t i = 0; i < word.size; i++) {
        const char byte = word.bytes[i];
        digits += is_digit(byte);
        runs += is_digit(byte) && (i == 0 || !is_digit(word.bytes[i - 1]));
        hex += (byte | 32) >= 'a' && (byte | 32) <= 'f';
        slashes += byte == '/' || byte == '\\' || byte == '@';
    }
    if (digits > 0)
        return !episc_is_letter(word.bytes[0]) || runs > 1 || digits > 2 || slashes > 0 ||
               (digits + hex == word.size && word.size > 3);
    return slashes > 1 ||
           (slashes == 1 && (word.bytes[0] == '/' || memchr(word.bytes, '.', word.size))) ||
           (hex == word.size && hex >= 8) || text_is(word, WILDCARD);
}

/* Of a hardware or IPv6 address, such as the FF of FF:F2:9F. */
bool is_address_part(episc_text message, shape_part part) {
    const char *word = part.word.bytes;
    const size_t size = part.word.size;
    const size_t before = (size_t)(word - message.bytes);
    const size_t after = message.size - before - size;
    if (size > 4 || !((after > 3 && word[size] == ':' && word[size + 3] == ':') ||
                      (before > 3 && word[-1] == ':' && word[-4] == ':')))
        return false;
    for (size_t i = 0; i < size; i++)
        if (!isxdigit((unsigned char)word[i]))
            return false;
    return true;
}

static bool is_listed(episc_text word, const char *list) {
    for (; *list; list += strspn(list, " ")) {
        const size_t size = strcspn(list, " ");
        if (size == word.size && memcmp(list, word.bytes, size) == 0)
            return true;
        list += size;
    }
    return false;
}

/* Months, days, zones and units vary with the numbers beside them. */
bool goes_with_value(episc_text word, bool follows_value) {
    if (word.size == 3 && word.bytes[0] >= 'A' && word.bytes[0] <= 'W' &&
        is_listed(word,
                  "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec Mon Tue Wed Thu Fri Sat Sun"))
        return true;
    return follows_value && word.size <= 3 &&
           is_listed(word, "B KB MB GB TB kB KiB MiB GiB UTC GMT AM PM");
}

/* Values with nothing but light marks between them are one: a list, a time, an address. */
bool joins_values(episc_text gap) {
    for (size_t i = 0; i < gap.size; i++)
        if (!gap.bytes[i] || !strchr(" \t,:#.", gap.bytes[i]))
            return false;
    return true;
}

bool is_outcome(episc_text word) {
    static const char *const outcomes[] = {"up",   "down",  "on",    "off",   "ok",      "error",
                                           "fail", "start", "stop",  "begin", "success", "failure",
                                           "end",  "open",  "close", "not",   "timeout", "done"};
    for (size_t i = 0; i < EPISC_LENGTH(outcomes); i++)
        if (strlen(outcomes[i]) == word.size &&
            strncasecmp(word.bytes, outcomes[i], word.size) == 0)
            return true;
    return word.size > 5 && (strncasecmp(word.bytes + word.size - 2, "ed", 2) == 0 ||
                             strncasecmp(word.bytes + word.size - 3, "ing", 3) == 0);
}
