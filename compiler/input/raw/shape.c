#include "input/raw/shape.h"

#include <ctype.h>

#include "core/syntax/pattern.h"
#include "scan/blanks.h"

enum { KEPT_PATH_STEPS = 3, LONGEST_RUN_OF_MARKS = 3 };

/* Where a text first has a string, or NULL. Most lack even its first byte, which is quick to see.
 */
static const char *holds(episc_text text, const char *string) {
    return memchr(text.bytes, string[0], text.size)
               ? memmem(text.bytes, text.size, string, strlen(string))
               : NULL;
}

static bool is_http_status(episc_text word) {
    return word.size == 3 && word.bytes[0] >= '1' && word.bytes[0] <= '5' &&
           is_digit(word.bytes[1]) && is_digit(word.bytes[2]);
}

bool is_request(episc_text text, episc_text *path) {
    const char *space = memchr(text.bytes, ' ', episc_min(text.size, sizeof "PROPFIND"));
    if (!space || text.size < (size_t)(space - text.bytes) + 6 ||
        text.bytes[text.size - 4] != ' ' || !is_http_status(text_after(text, text.size - 3)))
        return false;
    *path = (episc_text){space + 1, (size_t)(text.bytes + text.size - 4 - space - 1)};
    return isupper((unsigned char)text.bytes[0]) &&
           is_in_list((episc_text){text.bytes, (size_t)(space - text.bytes)},
                      "GET POST PUT DELETE HEAD PATCH OPTIONS CONNECT PROPFIND") &&
           !memchr(path->bytes, ' ', path->size);
}

bool introduces_status(episc_text word) {
    return word.size > 1 &&
           is_in_list(word, "status code exit exitcode exit_code exitstatus status_code statuscode "
                            "rc ret retval returned result res errno");
}

static bool is_path_value(episc_text step) {
    return step.size > 0 && (is_value(step) || memchr(step.bytes, '%', step.size) ||
                             memchr(step.bytes, '<', step.size));
}

/* A path keeps its start, up to its first value. */
static void shape_request(episc_text message, episc_text path, text_buffer *shape) {
    size_t kept = 0;
    for (size_t steps = 0, end = 0; kept < path.size && steps <= KEPT_PATH_STEPS;
         steps++, kept = end) {
        while (end < path.size && path.bytes[end] != '/' && path.bytes[end] != '?')
            end++;
        if (is_path_value((episc_text){path.bytes + kept, end - kept}))
            break;
        steps += end < path.size && path.bytes[end] == '?' ? KEPT_PATH_STEPS : 0;
        end += end < path.size;
    }
    append_bytes(shape, message.bytes, (size_t)(path.bytes - message.bytes) + kept);
    append_string(shape, kept < path.size ? WILDCARD : "");
    append_bytes(shape, path.bytes + path.size, 4);
}

/* Where a line that quotes a request has its status: right after the protocol, or else at the first
 * number that can be one. Returns NULL if it has none. */
static const char *find_http_status(episc_text message) {
    const char *protocol = holds(message, "HTTP/");
    const char *found = NULL;
    for (size_t at = 1; protocol && at + 3 <= message.size; at++) {
        const char *word = message.bytes + at;
        if (word[-1] == ' ' && is_http_status((episc_text){word, 3}) &&
            (at + 3 == message.size || word[3] == ' ' || word[3] == ')') &&
            (!found || (word > protocol && word <= protocol + sizeof "HTTP/1.1\"")))
            found = word;
    }
    return found;
}

/* A host or a class has points in it, and a host may have a port. What was thrown is no value, and
 * nor is a constant such as Level.HIGH. */
static bool is_dotted_name(shape_part part) {
    const episc_text word = part.word;
    const char *point = memchr(word.bytes, '.', word.size);
    size_t capitals = 0;
    while (capitals < word.size && (isupper((unsigned char)word.bytes[word.size - 1 - capitals]) ||
                                    word.bytes[word.size - 1 - capitals] == '_'))
        capitals++;
    if (capitals > 3 && islower((unsigned char)word.bytes[0]) &&
        word.bytes[word.size - 1 - capitals] == '.')
        return false;
    if (!point || word.size < 6 || holds(word, "Exception") || holds(word, "Error") ||
        text_starts(part.gap, "("))
        return false;
    return memchr(point + 1, '.', word.size - (size_t)(point + 1 - word.bytes)) ||
           (text_is(part.gap, ":") && is_digit(part.gap.bytes[1]));
}

typedef struct {
    episc_text message;
    text_buffer *shape;
    const char *http_status;
    shape_part last;
    size_t value_end; /* in the shape, if the last word was a value and may be joined */
} shaper;

static bool is_masked(const shaper *state, shape_part part) {
    const episc_text word = part.word;
    if (word.size == 0 || word.bytes == state->http_status)
        return false;
    if ((text_is(word, "0") || is_http_status(word)) && !text_starts(part.gap, ":") &&
        introduces_status(state->last.word))
        return false;
    return is_value(word) || is_address_part(state->message, part) ||
           goes_with_value(word, state->value_end > 0) || is_dotted_name(part) || holds(word, "<*");
}

/* One wildcard takes a second word only if that has a digit. Values of two kinds stay apart, as one
 * may be an id. */
static bool joins_last(const shaper *state, episc_text word) {
    const episc_text gap = state->last.gap;
    const char before = state->last.word.bytes[0];
    bool has_digit = false;
    if (!memchr(gap.bytes, ' ', gap.size) && !memchr(gap.bytes, '\t', gap.size))
        return true;
    for (size_t i = 0; i < word.size; i++)
        has_digit |= is_digit(word.bytes[i]);
    return has_digit &&
           (before == word.bytes[0] ||
            (!episc_is_letter(before) && !episc_is_letter(word.bytes[0]) && before != '*'));
}

static void append_marks(text_buffer *shape, episc_text gap) {
    for (size_t i = 0, repeats = 0; i < gap.size; i++) {
        const char next = (char)(gap.bytes[i] == '\t' ? ' ' : gap.bytes[i]);
        repeats = i > 0 && (gap.bytes[i] == gap.bytes[i - 1] ||
                            (next == ' ' && episc_is_blank(gap.bytes[i - 1])))
                      ? repeats + 1
                      : 0;
        if (repeats < (next == ' ' ? 1 : LONGEST_RUN_OF_MARKS))
            PUSH(shape->memory, shape->bytes, next);
        /* A row of dots may be of any length, and brackets that stand alone and empty lack a value.
         */
        if ((next != ' ' && repeats == LONGEST_RUN_OF_MARKS) ||
            (i > 0 && i + 1 < gap.size && gap.bytes[i - 1] == ' ' && (next == '(' || next == '[') &&
             gap.bytes[i + 1] == (next == '(' ? ')' : ']')))
            append_string(shape, WILDCARD);
    }
}

void shape_message(episc_text message, text_buffer *shape) {
    episc_text path;
    clear_buffer(shape);
    if (is_request(message, &path)) {
        shape_request(message, path, shape);
        return;
    }
    shaper state = {message, shape, find_http_status(message), {{"", 0}, {"", 0}}, 0};
    for (size_t at = 0, words = 0; at < message.size;) {
        const shape_part part = take_part(message, &at);
        const bool is_wild = is_masked(&state, part);
        if (is_wild && state.value_end > 0 && joins_last(&state, part.word)) {
            shape->bytes.count = state.value_end;
        } else if (++words == MOST_SHAPE_WORDS ||
                   shape->bytes.count + (is_wild ? 0 : part.word.size) + part.gap.size >
                       LONGEST_SHAPE) {
            append_string(shape, ANY_TEXT);
            return;
        } else {
            append_bytes(shape, is_wild ? WILDCARD : part.word.bytes,
                         is_wild ? sizeof WILDCARD - 1 : part.word.size);
        }
        state.value_end = is_wild && joins_values(part.gap) ? shape->bytes.count : 0;
        state.last = part;
        append_marks(shape, part.gap);
    }
}
