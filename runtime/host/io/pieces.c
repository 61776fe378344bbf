#include "host/io/pieces.h"

#include <assert.h>
#include <string.h>

enum { DROPPED_AT_A_TIME = 32768 };

episc_piece episc_new_piece(pool *memory, size_t capacity) {
    return (episc_piece){
        .capacity = capacity,
        .raw = episc_allocate(memory, capacity + EPISC_TEXT_SLACK, 1),
        .clean = episc_allocate(memory, EPISC_CLEAN_GROWTH * capacity + EPISC_TEXT_SLACK, 1)};
}

episc_cutter episc_new_cutter(episc_source *source, episc_layout layout, size_t capacity) {
    if (episc_is_event_stream(source))
        layout = (episc_layout){EPISC_EVENT_STREAM, false};
    char *held = episc_allocate(source->memory, capacity, 1);
    return (episc_cutter){
        .source = source, .layout = layout, .remaining = UINT64_MAX, .held = held};
}

static void keep_tail(episc_cutter *cutter, const char *bytes, size_t size) {
    const size_t fresh = (size_t)episc_min(size, sizeof cutter->tail);
    memmove(cutter->tail, cutter->tail + fresh, sizeof cutter->tail - fresh);
    memcpy(cutter->tail + sizeof cutter->tail - fresh, bytes + size - fresh, fresh);
}

void episc_check_stream_file(episc_cutter *cutter) {
    char tail[sizeof cutter->tail];
    const uint64_t offset = cutter->source->size - episc_min(cutter->source->size, sizeof tail);
    keep_tail(cutter, tail, episc_read_at(cutter->source, offset, tail, sizeof tail));
    episc_check_stream_end(cutter->source, (episc_text){cutter->tail, sizeof cutter->tail});
}

/* Reads once. Returns false at the end. */
static bool read_more(episc_cutter *cutter, episc_piece *piece) {
    const size_t wanted = (size_t)episc_min(piece->capacity - piece->size, cutter->remaining);
    const size_t got = wanted ? episc_read(cutter->source, piece->raw + piece->size, wanted) : 0;
    keep_tail(cutter, piece->raw + piece->size, got);
    piece->size += got;
    if (cutter->remaining != UINT64_MAX) {
        if (got == 0 && wanted > 0)
            episc_fail(cutter->source->memory, "%s shrank while it was being read",
                       cutter->source->name);
        cutter->remaining -= got;
    } else if (got == 0 && cutter->layout.split == EPISC_EVENT_STREAM) {
        episc_check_stream_end(cutter->source, (episc_text){cutter->tail, sizeof cutter->tail});
    }
    return got > 0;
}

/* Returns 0 if more must be read first. */
static size_t find_cut(const episc_cutter *cutter, const episc_piece *piece, size_t searched) {
    const char *text = piece->raw + searched;
    const size_t size = piece->size - searched;
    const size_t line = cutter->keeps_lines ? episc_last_cut(EPISC_LINES, text, size) : 0;
    return cutter->keeps_lines && (line > 0 || piece->size < piece->capacity)
               ? line
               : episc_last_cut(cutter->layout.split, text, size);
}

static void fill_piece(episc_cutter *cutter, episc_piece *piece) {
    assert(!cutter->finished && cutter->held_size < piece->capacity);
    memcpy(piece->raw, cutter->held, cutter->held_size);
    piece->size = cutter->held_size;
    piece->text = piece->raw;
    size_t searched = 0;
    while (read_more(cutter, piece)) {
        if (piece->size < piece->capacity && !cutter->eager)
            continue;
        const size_t cut = find_cut(cutter, piece, searched);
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

void episc_cut_piece(episc_cutter *cutter, episc_piece *piece) {
    fill_piece(cutter, piece);
    if (cutter->layout.split == EPISC_EVENT_STREAM)
        episc_check_stream_joins(cutter->source, (episc_text){piece->raw, piece->size},
                                 &cutter->inside_stream);
}

bool episc_take_piece(episc_cutter *cutter, episc_piece *piece) {
    if (cutter->finished)
        return false;
    if (piece->capacity == 0)
        *piece = episc_new_piece(episc_pool_new(cutter->source->memory), EPISC_SMALLEST_PIECE);
    episc_cut_piece(cutter, piece);
    if (piece->size == 0)
        return true;
    const bool starts_with_half = cutter->after_return && piece->raw[0] == '\n';
    cutter->after_return = piece->raw[piece->size - 1] == '\r';
    if (starts_with_half)
        memmove(piece->raw, piece->raw + 1, --piece->size);
    return true;
}

void episc_clean_piece(episc_piece *piece, episc_split split) {
    if (episc_is_ascii(piece->raw, piece->size))
        return;
    piece->size =
        episc_clean(piece->raw, piece->size, split == EPISC_TOKENS, piece->clean, &piece->legacy);
    piece->text = piece->clean;
}

void episc_note_legacy(const pool *memory, const char *name) {
    episc_note(memory,
               "%s is not valid UTF-8; its other bytes were read as Windows-1252. If that is "
               "wrong, give episc --encoding",
               name);
}

void episc_note_legacy_piece(episc_cutter *cutter, const episc_piece *piece) {
    if (piece->legacy && !cutter->has_noted_legacy)
        episc_note_legacy(cutter->source->memory, cutter->source->name);
    cutter->has_noted_legacy |= piece->legacy;
}
