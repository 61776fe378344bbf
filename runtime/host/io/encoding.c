#include "host/io/encoding.h"

#include "scan/unicode.h"

#include <string.h>

enum { UNIT_BYTES = 16384, SNIFFED_BYTES = 256, REPLACEMENT = 0xFFFD };

typedef struct {
    size_t high; /* which byte of a unit is the high one */
    size_t raw_size;
    size_t text_at;
    size_t text_size;
    char raw[UNIT_BYTES];
    char text[2 * UNIT_BYTES];
} utf16_state;

static uint32_t unit_at(const utf16_state *state, size_t at) {
    return (uint32_t)(uint8_t)state->raw[at + state->high] << 8 |
           (uint8_t)state->raw[at + 1 - state->high];
}

static void convert_units(utf16_state *state) {
    size_t at = 0;
    state->text_at = state->text_size = 0;
    for (; at + 2 <= state->raw_size; at += 2) {
        uint32_t code = unit_at(state, at);
        if (code >> 10 == 0x36 && at + 4 > state->raw_size)
            break;
        if (code >> 10 == 0x36 && unit_at(state, at + 2) >> 10 == 0x37) {
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(state, at) & 0x3FF));
        }
        state->text_size +=
            episc_encode(code >> 11 == 0x1B ? REPLACEMENT : code, state->text + state->text_size);
    }
    state->raw_size -= at;
    memmove(state->raw, state->raw + at, state->raw_size);
}

static size_t read_utf16(episc_source *source, char *buffer, size_t size) {
    utf16_state *state = source->state;
    while (state->text_at == state->text_size) {
        const size_t got =
            episc_read(source->inner, state->raw + state->raw_size, UNIT_BYTES - state->raw_size);
        if (got == 0 && state->raw_size > 0)
            episc_fail(source->memory, "%s ends in the middle of a UTF-16 character", source->name);
        if (got == 0)
            return 0;
        state->raw_size += got;
        convert_units(state);
    }
    const size_t taken = (size_t)episc_min(size, state->text_size - state->text_at);
    memcpy(buffer, state->text + state->text_at, taken);
    state->text_at += taken;
    return taken;
}

/* Without a byte-order mark, UTF-16 shows as zeros in every other byte. Returns which, or -1. */
static int high_byte_of(episc_source *source) {
    if (episc_starts_with(source, "\xFF\xFE", 2))
        return 1;
    if (episc_starts_with(source, "\xFE\xFF", 2))
        return 0;
    episc_text head = episc_peek(source, 2);
    if (memchr(head.bytes, 0, head.size))
        head = episc_peek(source, SNIFFED_BYTES);
    const size_t size = (size_t)episc_min(head.size, SNIFFED_BYTES);
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += head.bytes[i] == 0;
    const int high = zeros[1] > zeros[0];
    return size >= 4 && 3 * zeros[high] > size && 8 * zeros[!high] <= zeros[high] ? high : -1;
}

/* Three letters may open a text, so the mark of the first block, or of the end, must follow. */
bool episc_is_bzip2(episc_source *source) {
    const episc_text head =
        episc_starts_with(source, "BZh", 3) ? episc_peek(source, 10) : (episc_text){"", 0};
    return head.size >= 10 && (memcmp(head.bytes + 4, "1AY&SY", 6) == 0 ||
                               memcmp(head.bytes + 4, "\x17rE8P\x90", 6) == 0);
}

void episc_refuse_packed(episc_source *source) {
    static const struct {
        episc_text magic;
        const char *advice;
    } kinds[] = {
        {{"\x1F\x8B", 2}, "is compressed; pipe it through 'gzip -dc'"},
        {{"\3757zXZ", 5}, "is compressed; pipe it through 'xz -dc'"},
        {{"\x28\xB5\x2F\xFD", 4}, "is compressed; pipe it through 'zstd -dc'"},
        {{"\x04\x22\x4D\x18", 4}, "is compressed; pipe it through 'lz4 -dc'"},
        {{"PAR1\x15", 5}, "is Parquet; save it as CSV"},
        {{"SQLite format 3\0", 16}, "is a database; export a table as CSV"},
        {{"LPKSHHRH", 8}, "is a journal; export it with 'journalctl -o json --file'"},
        {{"ElfFile\0", 8}, "is a Windows event log; save it as CSV"},
        {{"PK\3\4", 4}, "is a zip archive or a workbook; unpack it, or save it as CSV"},
        {{"\xD0\xCF\x11\xE0", 4}, "is an Office document; save it as CSV"},
        {{EPISC_SAVED_MAGIC, 8}, "holds saved counts; read it with --merge"},
    };
    for (size_t i = 0; i < EPISC_LENGTH(kinds); i++)
        if (episc_starts_with(source, kinds[i].magic.bytes, kinds[i].magic.size))
            episc_fail(source->memory, "%s %s", source->name, kinds[i].advice);
    if (episc_is_bzip2(source))
        episc_fail(source->memory, "%s is compressed; pipe it through 'bzip2 -dc'", source->name);
}

episc_source *episc_as_text(episc_source *source) {
    episc_refuse_packed(source);
    if (episc_starts_with(source, "\xFF\xFE\0\0", 4) ||
        episc_starts_with(source, "\0\0\xFE\xFF", 4))
        episc_fail(source->memory, "%s is UTF-32; read it with episc and --encoding UTF-32",
                   source->name);
    const int high = high_byte_of(source);
    if (high < 0)
        return source;
    source = episc_add_filter(source, read_utf16, sizeof(utf16_state));
    ((utf16_state *)source->state)->high = (size_t)high;
    return source;
}
