#include "input/read/json_mender.h"

#include <string.h>

enum { LONGEST_WORD = sizeof "\\uD83D\\uDE00" - 1 };

json_mender new_json_mender(pool *memory) {
    return (json_mender){{.memory = memory}, {.memory = memory}, false, false, 0};
}

static size_t size_of_non_number(episc_text text) {
    static const char *const words[] = {"NaN", "Infinity", "-Infinity"};
    for (size_t i = 0; i < EPISC_LENGTH(words); i++)
        if (text.bytes[0] == words[i][0] && text_starts(text, words[i]))
            return strlen(words[i]);
    return 0;
}

/* 1 for an escape of a pair's first half, 2 for its second, else 0. */
static int surrogate_half(episc_text text, size_t at) {
    if (text.size < at + 6 || memcmp(text.bytes + at, "\\u", 2) != 0 ||
        (text.bytes[at + 2] | 32) != 'd')
        return 0;
    const char digit = (char)(text.bytes[at + 3] | 32);
    return digit >= 'c' && digit <= 'f' ? 2 : digit >= '8' && digit <= 'b';
}

/* Takes a step through text, and sets what is to stand for it, if anything. */
static size_t take_step(json_mender *mender, episc_text rest, uint64_t line, const char **mended) {
    if (mender->comment_line || mender->in_line_comment) {
        const bool ends = !mender->in_line_comment && text_starts(rest, "*/");
        *mended = mender->comment_line ? "" : NULL;
        mender->comment_line = ends ? 0 : mender->comment_line;
        return ends ? 2 : 1;
    }
    mender->quoted ^= rest.bytes[0] == '"';
    if (mender->quoted && surrogate_half(rest, 0)) {
        const bool is_pair = surrogate_half(rest, 0) == 1 && surrogate_half(rest, 6) == 2;
        *mended = is_pair ? NULL : "\\uFFFD";
        return is_pair ? 12 : 6;
    }
    if (mender->quoted)
        return rest.bytes[0] == '\\' && rest.size > 1 ? 2 : 1;
    mender->in_line_comment = text_starts(rest, "//");
    mender->comment_line = text_starts(rest, "/*") ? line : 0;
    const size_t word = size_of_non_number(rest);
    *mended = word ? "null" : mender->comment_line ? " " : NULL;
    return word ? word : mender->comment_line ? 2 : 1;
}

/* Stops when no more than `spared` bytes are left, and returns how many it took. */
static size_t mend_text(json_mender *mender, episc_text text, size_t spared, uint64_t line) {
    size_t copied = 0;
    size_t at = 0;
    while (at + spared < text.size) {
        const char *mended = NULL;
        const size_t size =
            take_step(mender, (episc_text){text.bytes + at, text.size - at}, line, &mended);
        if (mended) {
            append_bytes(&mender->mended, text.bytes + copied, at - copied);
            append_string(&mender->mended, mended);
            copied = at + size;
        }
        at += size;
    }
    append_bytes(&mender->mended, text.bytes + copied, at - copied);
    return at;
}

static bool holds_any_sign(episc_text text) {
    static const char *const signs[] = {"NaN", "Infinity", "/*", "\\ud", "\\uD"};
    for (size_t i = 0; i < EPISC_LENGTH(signs); i++)
        for (const char *at = text.bytes, *end = at + text.size;
             (at = memchr(at, signs[i][0], (size_t)(end - at))); at++)
            if (text_starts((episc_text){at, (size_t)(end - at)}, signs[i]))
                return true;
    return false;
}

episc_text mend_json(json_mender *mender, fragment part, uint64_t line) {
    const episc_text text = part.text;
    if (part.starts_line && part.ends_line && !mender->comment_line && !holds_any_sign(text))
        return text;
    mender->quoted &= !part.starts_line; /* No string spans lines. */
    mender->in_line_comment &= !part.starts_line;
    clear_buffer(&mender->mended);
    append_bytes(&mender->waiting, text.bytes, text.size);
    const episc_text whole = buffer_text(&mender->waiting);
    const size_t taken = mend_text(mender, whole, part.ends_line ? 0 : LONGEST_WORD, line);
    mender->waiting.bytes.count -= taken;
    memmove(mender->waiting.bytes.items, whole.bytes + taken, whole.size - taken);
    return buffer_text(&mender->mended);
}
