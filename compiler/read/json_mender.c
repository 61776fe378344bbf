#include "read/json_mender.h"

#include <string.h>

enum { LONGEST_WORD = sizeof "-Infinity" - 1 };

json_mender new_json_mender(pool *memory) {
    return (json_mender){{.memory = memory}, {.memory = memory}, false};
}

static size_t size_of_non_number(episc_text text) {
    static const char *const words[] = {"NaN", "Infinity", "-Infinity"};
    for (size_t i = 0; i < EPISC_LENGTH(words); i++)
        if (text.bytes[0] == words[i][0] && text_starts(text, words[i]))
            return strlen(words[i]);
    return 0;
}

/* Stops when no more than `spared` bytes are left, and returns how many it took. */
static size_t mend_text(json_mender *mender, episc_text text, size_t spared) {
    size_t copied = 0;
    size_t at = 0;
    while (at + spared < text.size) {
        const episc_text rest = {text.bytes + at, text.size - at};
        const size_t word = mender->quoted ? 0 : size_of_non_number(rest);
        if (word > 0) {
            append_bytes(&mender->mended, text.bytes + copied, at - copied);
            append_string(&mender->mended, "null");
            copied = at + word;
        }
        mender->quoted ^= rest.bytes[0] == '"';
        at += word > 0 ? word : rest.bytes[0] == '\\' && rest.size > 1 ? 2 : 1;
    }
    append_bytes(&mender->mended, text.bytes + copied, at - copied);
    return at;
}

episc_text mend_json(json_mender *mender, fragment part) {
    const episc_text text = part.text;
    if (part.starts_line && part.ends_line && !memmem(text.bytes, text.size, "NaN", 3) &&
        !memmem(text.bytes, text.size, "Infinity", 8))
        return text;
    mender->quoted &= !part.starts_line; /* No string spans lines. */
    clear_buffer(&mender->mended);
    append_bytes(&mender->waiting, text.bytes, text.size);
    const episc_text whole = buffer_text(&mender->waiting);
    const size_t taken = mend_text(mender, whole, part.ends_line ? 0 : LONGEST_WORD);
    mender->waiting.bytes.count -= taken;
    memmove(mender->waiting.bytes.items, whole.bytes + taken, whole.size - taken);
    return buffer_text(&mender->mended);
}
