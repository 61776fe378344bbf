#include "host/io/stream.h"

#include "base/words.h"

#include <inttypes.h>
#include <string.h>

static _Noreturn void fail_malformed(const episc_stream_reader *reader, const char *wanted) {
    episc_fail(reader->source->memory,
               "%s:%" PRIu64 ": expected %s; write this stream again with 'episc events'",
               reader->source->name, reader->line, wanted);
}

/* Seconds, with up to nine decimals. */
static bool parse_seconds(episc_text text, int64_t *time) {
    const size_t sign = text.bytes[0] == '-';
    const char *point = memchr(text.bytes, '.', text.size);
    const size_t digits = point ? (size_t)(point - text.bytes) : text.size;
    uint64_t whole = 0;
    uint64_t part = 0;
    if (!episc_parse_count(text.bytes + sign, digits - sign, &whole) ||
        whole > INT64_MAX / EPISC_SECOND ||
        (point &&
         (text.size - digits > 10 || !episc_parse_count(point + 1, text.size - digits - 1, &part))))
        return false;
    for (size_t decimals = point ? text.size - digits - 1 : 9; decimals < 9; decimals++)
        part *= 10;
    const uint64_t size = whole * EPISC_SECOND + part;
    *time = (int64_t)(sign ? -size : size);
    return size <= INT64_MAX;
}

/* Up to a tab that is not escaped. */
static episc_text take_field(char **next, const char *end, bool *has_more) {
    char *start = *next;
    size_t size = 0;
    for (; *next < end && **next != '\t'; ++*next) {
        const bool escapes = **next == '\\' && *next + 1 < end;
        const char code = *(*next += escapes);
        start[size++] = (char)(!escapes      ? code
                               : code == 'n' ? '\n'
                               : code == 'r' ? '\r'
                               : code == 't' ? '\t'
                               : code == '0' ? '\0'
                                             : code);
    }
    *has_more = *next < end;
    *next += *has_more;
    return (episc_text){start, size};
}

static void read_clock(episc_stream_reader *reader, episc_text words) {
    char style[16] = "";
    const char *space = memchr(words.bytes, ' ', episc_min(words.size, sizeof style));
    const size_t size = space ? (size_t)(space - words.bytes) : 0;
    memcpy(style, words.bytes, size);
    const int choice = episc_find_choice(EPISC_CLOCK_STYLES, style);
    uint64_t unit = 0;
    if (choice < 0 || !episc_parse_count(space + 1, words.size - size - 1, &unit) ||
        (unit != 1 && unit != 1000 && unit != 1000000 && unit != EPISC_SECOND))
        fail_malformed(reader, "a clock's style and unit");
    reader->clock = (episc_clock){.style = (episc_clock_style)choice, .unit = (int64_t)unit};
}

static bool line_starts(episc_text line, const char *prefix) {
    return line.size >= strlen(prefix) && memcmp(line.bytes, prefix, strlen(prefix)) == 0;
}

static episc_line_kind read_control_line(episc_stream_reader *reader, episc_text line) {
    const size_t skipped = strlen(EPISC_STREAM_CLOCK);
    if (line_starts(line, EPISC_STREAM_CLOCK))
        read_clock(reader, (episc_text){line.bytes + skipped, line.size - skipped});
    if (line_starts(line, EPISC_STREAM_END))
        return EPISC_ENDING_LINE;
    return line_starts(line, EPISC_STREAM_QUIET) ? EPISC_QUIET_LINE : EPISC_OTHER_LINE;
}

static void read_added_fields(episc_stream_reader *reader, char **next, const char *end,
                              bool *has_more) {
    const episc_text line = take_field(next, end, has_more);
    if (!episc_parse_count(line.bytes, line.size, &reader->source_line))
        fail_malformed(reader, "a line's number after the event");
    while (*has_more && reader->key_count < EPISC_MAX_KEYS)
        reader->keys[reader->key_count++] = take_field(next, end, has_more);
}

episc_line_kind episc_read_stream_line(episc_stream_reader *reader, char *text, size_t size,
                                       size_t *at) {
    char *next = text + *at;
    const char *end = memchr(next, '\n', size - *at);
    end = end ? end : text + size;
    *at = (size_t)(end - text) + 1;
    end -= end > next && end[-1] == '\r';
    reader->line++;
    if (next == end)
        return EPISC_ENDING_LINE;
    if (*next == '#')
        return read_control_line(reader, (episc_text){next, (size_t)(end - next)});
    bool has_more = false;
    reader->keys[0] = take_field(&next, end, &has_more);
    const episc_text time = take_field(&next, end, &has_more);
    reader->event = take_field(&next, end, &has_more);
    reader->has_time = time.size > 0;
    reader->key_count = 1;
    if (reader->source->stream_version > '2')
        read_added_fields(reader, &next, end, &has_more);
    if (reader->event.size == 0 || has_more ||
        (reader->has_time && !parse_seconds(time, &reader->time)))
        fail_malformed(reader, "a key, a time in seconds and an event, between tabs");
    return EPISC_EVENT_LINE;
}
