#include "app/pieces.h"

#include <stdlib.h>
#include <string.h>

enum { DROPPED_AT_A_TIME = 32768 };

episc_piece episc_new_piece(size_t capacity) {
    return (episc_piece){.capacity = capacity,
                         .raw = episc_allocate(capacity + EPISC_TEXT_SLACK, 1),
                         .clean =
                             episc_allocate(EPISC_CLEAN_GROWTH * capacity + EPISC_TEXT_SLACK, 1)};
}

void episc_free_piece(episc_piece *piece) {
    free(piece->raw);
    free(piece->clean);
}

bool episc_is_event_stream(episc_source *source) {
    static const char marked[] = "\xEF\xBB\xBF" EPISC_STREAM_MAGIC;
    const size_t skipped = episc_starts_with(source, marked, 3) ? 0 : 3;
    const size_t size = sizeof marked - 1 - skipped;
    if (!episc_starts_with(source, marked + skipped, size))
        return false;
    const episc_text head = episc_peek(source, size + 2);
    if (head.size < size + 2 || head.bytes[size] != EPISC_STREAM_VERSION[0] ||
        !episc_is_line_end(head.bytes[size + 1]))
        episc_fail("%s is an event stream in a format other than " EPISC_STREAM_VERSION
                   "; use the episc that wrote it, or regenerate the scanner with that episc",
                   source->name);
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
            "%s was read as '%.*s', but the set expects '%s'; give 'episc events' the .ep file too",
            stream->name, (int)size, line, wanted);
}

episc_cutter episc_new_cutter(episc_source *source, episc_layout layout, size_t capacity) {
    if (episc_is_event_stream(source))
        layout = (episc_layout){EPISC_EVENT_STREAM, false};
    char *held = malloc(capacity);
    if (!held)
        episc_fail_memory();
    return (episc_cutter){
        .source = source, .layout = layout, .remaining = UINT64_MAX, .held = held};
}

void episc_free_cutter(episc_cutter *cutter) {
    free(cutter->held);
    cutter->held = NULL;
}

static void keep_tail(episc_cutter *cutter, const char *bytes, size_t size) {
    const size_t fresh = (size_t)episc_min(size, sizeof cutter->tail);
    memmove(cutter->tail, cutter->tail + fresh, sizeof cutter->tail - fresh);
    memcpy(cutter->tail + sizeof cutter->tail - fresh, bytes + size - fresh, fresh);
}

/* Without this, a writer that failed half way would pass for a shorter input. */
static void check_stream_end(const episc_cutter *cutter) {
    static const char ending[] = "\n" EPISC_STREAM_END;
    size_t size = sizeof cutter->tail;
    while (size > 0 && episc_is_space(cutter->tail[size - 1]))
        size--;
    const size_t wanted = sizeof ending - 1;
    if (size < wanted || memcmp(cutter->tail + size - wanted, ending, wanted) != 0)
        episc_fail("%s is cut short: the event stream lacks its closing '" EPISC_STREAM_END
                   "' line",
                   cutter->source->name);
}

void episc_check_stream_file(episc_cutter *cutter) {
    char tail[sizeof cutter->tail];
    const uint64_t offset = cutter->source->size - episc_min(cutter->source->size, sizeof tail);
    keep_tail(cutter, tail, episc_read_at(cutter->source, offset, tail, sizeof tail));
    check_stream_end(cutter);
}

/* Reads once. Returns false at the end. */
static bool read_more(episc_cutter *cutter, episc_piece *piece) {
    const size_t wanted = (size_t)episc_min(piece->capacity - piece->size, cutter->remaining);
    const size_t got = wanted ? episc_read(cutter->source, piece->raw + piece->size, wanted) : 0;
    keep_tail(cutter, piece->raw + piece->size, got);
    piece->size += got;
    if (cutter->remaining != UINT64_MAX) {
        if (got == 0 && wanted > 0)
            episc_fail("%s shrank while it was being read", cutter->source->name);
        cutter->remaining -= got;
    } else if (got == 0 && cutter->layout.split == EPISC_EVENT_STREAM) {
        check_stream_end(cutter);
    }
    return got > 0;
}

void episc_cut_piece(episc_cutter *cutter, episc_piece *piece) {
    memcpy(piece->raw, cutter->held, cutter->held_size);
    piece->size = cutter->held_size;
    piece->text = piece->raw;
    size_t searched = 0;
    while (read_more(cutter, piece)) {
        if (piece->size < piece->capacity && !cutter->eager)
            continue;
        const size_t cut =
            episc_last_cut(cutter->layout.split, piece->raw + searched, piece->size - searched);
        if (cut > 0) {
            cutter->held_size = piece->size - searched - cut;
            piece->size = searched + cut;
            memcpy(cutter->held, piece->raw + piece->size, cutter->held_size);
            return;
        }
        if (piece->size == piece->capacity)
            searched = piece->size -= DROPPED_AT_A_TIME;
    }
    cutter->held_size = 0;
    cutter->finished = true;
}

void episc_clean_piece(episc_piece *piece, episc_split split) {
    if (episc_is_ascii(piece->raw, piece->size))
        return;
    piece->size =
        episc_clean(piece->raw, piece->size, split == EPISC_TOKENS, piece->clean, &piece->legacy);
    piece->text = piece->clean;
}

void episc_note_legacy(const char *name) {
    episc_note("%s is not valid UTF-8; its other bytes were read as Windows-1252. If that is "
               "wrong, give episc --encoding",
               name);
}
