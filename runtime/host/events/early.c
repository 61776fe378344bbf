#include "host/events/early.h"

EPISC_INLINE episc_text lasting_text(const episc_early_lines *early, episc_text text,
                                     episc_text line) {
    const bool lasts = text.size == 0 || (uintptr_t)text.bytes - (uintptr_t)line.bytes < line.size;
    return lasts ? text
                 : (episc_text){episc_pool_copy(early->copies, text.bytes, text.size), text.size};
}

EPISC_INLINE void keep_values(episc_early_lines *early, const episc_line *line, episc_text text) {
    const episc_line_reader *reader = early->reader;
    RESERVE(early->memory, early->values, EPISC_MAX_KEYS + EPISC_MAX_FIELDS);
    episc_text *next = early->values.items + early->values.count;
    for (uint32_t i = 0; i < reader->set->key_count; i++)
        *next++ = lasting_text(early, line->keys[i], text);
    for (uint64_t left = early->keeps_fields ? reader->present : 0; left; left &= left - 1)
        *next++ = lasting_text(early, reader->fields[__builtin_ctzll(left) + 1], text);
    early->values.count = (size_t)(next - early->values.items);
    if (early->keeps_fields)
        PUSH(early->memory, early->present, reader->present);
}

/* Our almanac has not seen the lines above, so only what the line itself says is kept. */
EPISC_INLINE void keep_stamp(episc_early_lines *early, episc_early_line *own) {
    const episc_almanac *almanac = &early->reader->almanac;
    if (early->minutes.count == 0 ||
        !episc_is_same_minute(&almanac->last, &early->minutes.items[early->minutes.count - 1]))
        PUSH(early->memory, early->minutes, almanac->last);
    own->minute = (uint32_t)early->minutes.count;
    own->rest = early->reader->time - almanac->last_minute;
}

EPISC_INLINE void read_one_early(episc_early_lines *early, episc_text text, episc_early_line *own) {
    episc_line_reader *reader = early->reader;
    episc_line line;
    reader->has_heading = reader->is_partial = false;
    *own = (episc_early_line){.outcome = episc_read_line(reader, text.bytes, text.size, &line),
                              .size = (uint32_t)text.size};
    if (own->outcome != EPISC_EVENT_READ)
        return;
    if (reader->set->layouts[reader->layout].time)
        keep_stamp(early, own);
    keep_values(early, &line, text);
    own->template_number = line.template_number;
    own->message = lasting_text(
        early,
        early->reshape ? early->reshape(early->context, early->slot, line.message) : line.message,
        text);
}

void episc_read_early(episc_early_lines *early, episc_text lines) {
    if (early->copies)
        episc_pool_free(early->copies);
    early->copies = episc_pool_new(early->memory);
    early->lines.count = early->minutes.count = early->values.count = early->present.count = 0;
    early->reader->almanac = (episc_almanac){0};
    while (lines.size > 0) {
        RESERVE(early->memory, early->lines, 1);
        read_one_early(early, episc_cut_line(&lines), &early->lines.items[early->lines.count++]);
    }
}
