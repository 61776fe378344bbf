#include "input/raw/mask.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static bool is_gap(char byte) {
    static const bool gaps[256] = {
        [' '] = true, ['\t'] = true, ['='] = true, [','] = true, [':'] = true,  [';'] = true,
        ['('] = true, [')'] = true,  ['['] = true, [']'] = true, ['{'] = true,  ['}'] = true,
        ['|'] = true, ['"'] = true,  ['`'] = true, ['#'] = true, ['\''] = true, ['\0'] = true};
    return gaps[(uint8_t)byte];
}

static bool is_letter(char byte) {
    return ((byte | 32) >= 'a' && (byte | 32) <= 'z') || (uint8_t)byte >= 0x80;
}

/* Points at a word's end are punctuation, and two or more part words. An apostrophe does not. */
static bool ends_word(episc_text text, size_t at) {
    const bool is_last = at + 1 == text.size;
    if (text.bytes[at] == '.')
        return is_last || text.bytes[at + 1] == '.' || is_gap(text.bytes[at + 1]) ||
               (at > 0 && text.bytes[at - 1] == '.');
    if (text.bytes[at] == '\'')
        return is_last || at == 0 || !is_letter(text.bytes[at - 1]) ||
               !is_letter(text.bytes[at + 1]);
    return is_gap(text.bytes[at]);
}

static shape_part take_part(episc_text text, size_t *at) {
    const size_t start = *at;
    while (*at < text.size &&
           (is_letter(text.bytes[*at]) || is_digit(text.bytes[*at]) || !ends_word(text, *at)))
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
static bool is_value(episc_text word) {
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
        return !is_letter(word.bytes[0]) || runs > 1 || digits > 2 || slashes > 0 ||
               (digits + hex == word.size && word.size > 3);
    return slashes > 1 ||
           (slashes == 1 && (word.bytes[0] == '/' || memchr(word.bytes, '.', word.size))) ||
           (hex == word.size && hex >= 8) || text_is(word, WILDCARD);
}

/* Of a hardware or IPv6 address, such as the FF of FF:F2:9F. */
static bool is_address_part(episc_text message, shape_part part) {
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
static bool goes_with_value(episc_text word, bool follows_value) {
    if (word.size == 3 && word.bytes[0] >= 'A' && word.bytes[0] <= 'W' &&
        is_listed(word,
                  "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec Mon Tue Wed Thu Fri Sat Sun"))
        return true;
    return follows_value && word.size <= 3 &&
           is_listed(word, "B KB MB GB TB kB KiB MiB GiB UTC GMT AM PM");
}

static void append_gap(text_buffer *shape, episc_text gap) {

    char last = '\0';
    for (size_t i = 0, repeats = 0; i < gap.size && shape->bytes.count < LONGEST_SHAPE; i++) {
        const char next = (char)(gap.bytes[i] == '\t' || !gap.bytes[i] ? ' ' : gap.bytes[i]);
        repeats = next == last ? repeats + 1 : 0;
        last = next;
        if (repeats < (next == ' ' ? 1 : 3)) {
            append_bytes(shape, &next, 1);
        }
        /* Brackets that stand alone and empty hold a value that is missing. */
        if (i > 0 && i + 1 < gap.size && gap.bytes[i - 1] == ' ' && (next == '(' || next == '[') &&
            gap.bytes[i + 1] == (next == '(' ? ')' : ']'))
            append_string(shape, WILDCARD);
    }
}

/* Values with nothing but light marks between them are one: a list, a time, an address. */
static bool joins_values(episc_text gap) {
    for (size_t i = 0; i < gap.size; i++)
        if (!gap.bytes[i] || !strchr(" \t,:#.", gap.bytes[i]))
            return false;
    return true;
}

/* Of a web server's "GET /users/7?tab=2 HTTP/1.1" 200 ..., the path's start and the status count.
 */
static bool mask_request(episc_text message, text_buffer *shape) {
    const char *protocol = memmem(message.bytes, message.size, " HTTP/", 6);
    const char *end = message.bytes + message.size;
    const char *quote = protocol ? memchr(protocol, '"', (size_t)(end - protocol)) : NULL;
    if (!quote || end - quote < 5 || protocol - message.bytes > LONGEST_SHAPE)
        return false;
    for (const char *at = message.bytes + 1; at < protocol && *at != '?';) {
        episc_text step = {at, 0};
        for (; at < protocol && *at != '/' && *at != '?'; at++)
            step.size++;
        step = step.size > 0 && is_value(step) ? text_of(WILDCARD) : step;
        append_bytes(shape, step.bytes, step.size);
        append_bytes(shape, "/", *at == '/');
        at += *at == '/';
    }
    append_bytes(shape, quote + 1, 4);
    return true;
}

void mask_message(episc_text message, text_buffer *shape) {
    clear_buffer(shape);
    message = episc_trim(message);
    const char *line_end = memchr(message.bytes, '\n', message.size);
    if (line_end)
        message = episc_trim((episc_text){message.bytes, (size_t)(line_end - message.bytes)});
    if (text_starts(message, "\"") && mask_request(message, shape))
        return;

    size_t value_end = 0; /* in the shape, if the last word was a value and may be joined */
    for (size_t at = 0, words = 0; at < message.size && words < MOST_SHAPE_WORDS;) {
        const shape_part part = take_part(message, &at);
        const bool is_masked =
            part.word.size > 0 && (is_value(part.word) || is_address_part(message, part) ||
                                   goes_with_value(part.word, value_end > 0));
        const episc_text word = is_masked ? text_of(WILDCARD) : part.word;
        if (is_masked && value_end > 0) {
            shape->bytes.count = value_end;
        } else if (shape->bytes.count + word.size > LONGEST_SHAPE) {
            append_string(shape, words == 0 ? WILDCARD : "");
            break;
        } else {
            append_bytes(shape, word.bytes, word.size);
            words++;
        }
        value_end = is_masked && joins_values(part.gap) ? shape->bytes.count : 0;
        append_gap(shape, part.gap);
    }
    while (shape->bytes.count > 0 && shape->bytes.items[shape->bytes.count - 1] == ' ')
        shape->bytes.count--;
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
