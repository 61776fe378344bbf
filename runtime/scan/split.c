#include "scan/split.h"

/* Below this size, a table of one-byte symbols costs more than it saves. */
enum { WORTH_A_TABLE = 1024 };

typedef struct {
    episc_symbols symbols;
    uint32_t *next;
    const uint32_t *ascii;
} id_writer;

EPISC_INLINE void write_id(void *context, const char *bytes, size_t size) {
    id_writer *writer = context;
    *writer->next++ = size ? episc_find_padded(&writer->symbols, bytes, size) : EPISC_END_SEQUENCE;
}

/* Away from the commonest case, one copy of the look-up serves a small set. */
static __attribute__((noinline)) void call_write_id(void *context, const char *bytes, size_t size) {
    write_id(context, bytes, size);
}

EPISC_INLINE void write_any_id(void *context, const char *bytes, size_t size) {
    (EPISC_SMALL ? call_write_id : write_id)(context, bytes, size);
}

EPISC_INLINE void write_char_id(void *context, const char *bytes, size_t size) {
    id_writer *writer = context;
    if (size == 1)
        *writer->next++ = writer->ascii[bytes[0] & 0x7F];
    else
        write_any_id(context, bytes, size);
}

static size_t split_char_ids(const episc_symbols *symbols, bool per_line, const char *text,
                             size_t size, uint32_t *ids) {
    uint32_t ascii[128];
    id_writer writer = {*symbols, ascii, ascii};
    for (uint32_t code = 0; code < EPISC_LENGTH(ascii); code++)
        call_write_id(&writer, (const char[EPISC_KEY_BYTES]){(char)code}, 1);
    writer.next = ids;
    episc_split_chars(text, size, per_line, write_char_id, &writer);
    return (size_t)(writer.next - ids);
}

/* The commonest case has a loop for each width, with everything in registers. */
EPISC_INLINE size_t split_token_ids(const episc_symbols *symbols, const char *text, size_t size,
                                    uint32_t *ids, uint32_t width) {
    id_writer writer = {*symbols, ids, NULL};
    writer.symbols.displacement.width = writer.symbols.slot_symbol.width = width;
    episc_split_runs(text, size, false, false, write_id, &writer);
    return (size_t)(writer.next - ids);
}

size_t episc_split_ids(const episc_symbols *symbols, episc_layout layout, episc_kernel kernel,
                       char *text, size_t size, uint32_t *ids) {
    const bool is_tokens = layout.split == EPISC_TOKENS && !layout.per_line;
    episc_token_splitter *splitter = is_tokens ? episc_splitter_for(kernel) : NULL;
    if (splitter && size < INT32_MAX)
        return splitter(symbols, (episc_text){text, size}, ids);
    if (layout.split == EPISC_CHARS && size >= WORTH_A_TABLE)
        return split_char_ids(symbols, layout.per_line, text, size, ids);
    if (is_tokens && symbols->slot_symbol.width <= (EPISC_SMALL ? 1 : 2))
        return EPISC_SMALL || symbols->slot_symbol.width == 1
                   ? split_token_ids(symbols, text, size, ids, 1)
                   : split_token_ids(symbols, text, size, ids, 2);
    id_writer writer = {*symbols, ids, NULL};
    episc_split_text(layout, text, size, write_any_id, &writer);
    return (size_t)(writer.next - ids);
}

size_t episc_stream_line(char *text, size_t size, size_t *at) {
    char *line = text + *at;
    size_t length = 0;
    size_t i = *at;
    for (; i < size && text[i] != '\n'; i++) {
        if (text[i] == '\\' && i + 1 < size && text[i + 1] != '\n') {
            const char code = text[++i];
            line[length++] = (char)(code == 'n' ? '\n' : code == 'r' ? '\r' : code);
        } else if (text[i] != '\r') {
            line[length++] = text[i];
        }
    }
    *at = i + 1;
    return length;
}

static bool is_continuation(char byte) {
    return ((uint8_t)byte & 0xC0) == 0x80;
}

static bool is_char_cut(const char *text, size_t at, size_t size) {
    if (episc_is_line_end(text[at - 1]))
        return true;
    if (at == size)
        return false;
    if (is_continuation(text[at])) /* A fourth in a row belongs to no character. */
        return at >= 3 && is_continuation(text[at - 1]) && is_continuation(text[at - 2]) &&
               is_continuation(text[at - 3]);
    if ((uint8_t)text[at] < 0x80)
        return true;
    return size - at >= 4 && !episc_is_composing(episc_decode(text + at, size - at).code);
}

bool episc_is_cut(episc_split split, const char *text, size_t at, size_t size) {
    if (split == EPISC_CHARS)
        return is_char_cut(text, at, size);
    const char last = text[at - 1];
    if (split == EPISC_TOKENS)
        return episc_is_space(last);
    return split == EPISC_LINES ? episc_is_line_end(last) : last == '\n';
}

size_t episc_last_cut(episc_split split, const char *text, size_t size) {
    size_t at = size;
    while (at > 0 && !episc_is_cut(split, text, at, size))
        at--;
    /* In a long run of marks, none composes any more: cut before the last character. */
    if (at == 0 && split == EPISC_CHARS && size >= 32)
        for (at = size - 1; is_continuation(text[at]);)
            at--;
    return at;
}
