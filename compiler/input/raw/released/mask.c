#include "input/raw/released/mask.h"

#include "core/syntax/pattern.h"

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
