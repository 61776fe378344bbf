#include "host/io/framing.h"

#include "scan/split.h"

#include <string.h>

static char version_of(const episc_source *source, episc_text after_magic) {
    const char version = (char)(after_magic.size >= 2 && episc_is_line_end(after_magic.bytes[1])
                                    ? after_magic.bytes[0]
                                    : '\0');
    if (version < EPISC_STREAM_VERSION[0] || version > EPISC_KEYED_STREAM_VERSION[0])
        episc_fail(source->memory,
                   "%s is an event stream in a format other than " EPISC_STREAM_VERSION
                   " to " EPISC_KEYED_STREAM_VERSION
                   "; use the episc that wrote it, or regenerate the scanner with that episc",
                   source->name);
    return version;
}

bool episc_is_event_stream(episc_source *source) {
    static const char marked[] = "\xEF\xBB\xBF" EPISC_STREAM_MAGIC;
    const size_t skipped = episc_starts_with(source, marked, 3) ? 0 : 3;
    const size_t size = sizeof marked - 1 - skipped;
    if (!episc_starts_with(source, marked + skipped, size))
        return false;
    const episc_text head = episc_peek(source, size + 2);
    source->stream_version = version_of(source, (episc_text){head.bytes + size, head.size - size});
    return true;
}

void episc_note_other_reading(episc_source *stream, const char *wanted) {
    static const char opening[] = "\n" EPISC_STREAM_READING;
    const episc_text head = episc_peek(stream, 1);
    const char *end = head.bytes + head.size;
    const char *line = memchr(head.bytes, '\n', head.size);
    if (!line || (size_t)(end - line) < sizeof opening ||
        memcmp(line, opening, sizeof opening - 1) != 0)
        return;
    line += sizeof opening - 1;
    size_t size = 0;
    while (line + size < end && !episc_is_line_end(line[size]))
        size++;
    const size_t format = strcspn(wanted, " ");
    if (wanted[format] && line + size < end && size >= format &&
        memcmp(line, wanted, format) == 0 &&
        (size != strlen(wanted) || memcmp(line, wanted, size) != 0))
        episc_note(
            stream->memory,
            "%s was read as '%.*s', but the set expects '%s'; give 'episc events' the .ep file too",
            stream->name, (int)size, line, wanted);
}

static episc_text without_last_space(episc_text text) {
    while (text.size > 0 && episc_is_space(text.bytes[text.size - 1]))
        text.size--;
    return text;
}

/* Whether a stream is open after these lines. */
static bool stays_inside(episc_text lines, bool inside) {
    const size_t size = without_last_space(lines).size;
    const size_t wanted = sizeof EPISC_STREAM_END - 1;
    if (size < wanted)
        return size > 0 || inside;
    return memcmp(lines.bytes + size - wanted, EPISC_STREAM_END, wanted) != 0 ||
           (size > wanted && lines.bytes[size - wanted - 1] != '\n');
}

static _Noreturn void fail_cut_short(const episc_source *stream) {
    episc_fail(stream->memory,
               "%s is cut short: the event stream lacks its closing '" EPISC_STREAM_END "' line",
               stream->name);
}

void episc_check_stream_end(const episc_source *stream, episc_text tail) {
    if (stays_inside(tail, true))
        fail_cut_short(stream);
}

/* For what follows the magic in the middle of a line. An event may end in such words, but only a
 * stream goes on with its own kind of line: no event starts with '#'. */
static bool is_opening_line(episc_text rest) {
    const size_t size = sizeof EPISC_STREAM_READING - 1;
    const size_t skipped = rest.size > 1 && rest.bytes[1] == '\r' ? 3 : 2;
    return rest.size >= skipped + size && rest.bytes[skipped - 1] == '\n' &&
           memcmp(rest.bytes + skipped, EPISC_STREAM_READING, size) == 0;
}

void episc_check_stream_joins(const episc_source *stream, episc_text lines, bool *inside) {
    const size_t magic = sizeof EPISC_STREAM_MAGIC - 1;
    const char *end = lines.bytes + lines.size;
    for (const char *at = lines.bytes; (at = memchr(at, '#', (size_t)(end - at))) != NULL; at++) {
        const size_t left = (size_t)(end - at);
        if (left < magic || memcmp(at, EPISC_STREAM_MAGIC, magic) != 0)
            continue;
        if (at > lines.bytes && at[-1] != '\n') {
            if (is_opening_line((episc_text){at + magic, left - magic}))
                fail_cut_short(stream);
            continue;
        }
        if (stays_inside((episc_text){lines.bytes, lines.size - left}, *inside))
            fail_cut_short(stream);
        if (version_of(stream, (episc_text){at + magic, left - magic}) != stream->stream_version)
            episc_fail(
                stream->memory,
                "%s joins event streams with and without times; give each as a file of its own",
                stream->name);
    }
    *inside = stays_inside(lines, *inside);
}
