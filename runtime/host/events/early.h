/* Reads the lines of a piece early, on another thread, as far as each line alone tells. What needs
 * the lines above is left to the log's own reader: dating, headings and lines in several parts. */
#ifndef EPISC_EVENTS_EARLY_H
#define EPISC_EVENTS_EARLY_H
#include "base/pool.h"
#include "scan/lines.h"

#include <string.h>

/* Takes the first line off, and returns it without its line feed. */
EPISC_INLINE episc_text episc_cut_line(episc_text *lines) {
    const char *stop = memchr(lines->bytes, '\n', lines->size);
    const episc_text line = {lines->bytes, stop ? (size_t)(stop - lines->bytes) : lines->size};
    lines->bytes += line.size + (stop != NULL);
    lines->size -= line.size + (stop != NULL);
    return line;
}

/* Gives a message another form, which lasts until the next call for that slot. */
typedef episc_text episc_reshaper(void *context, size_t slot, episc_text message);

typedef struct {
    episc_line_outcome outcome; /* EPISC_NO_EVENT if it must be read again */
    uint32_t size;
    uint32_t template_number;
    uint32_t minute; /* from 1, or 0 if it has no time */
    int64_t rest;    /* of its time */
    episc_text message;
} episc_early_line;

/* Start one with the first six. */
typedef struct {
    pool *memory;
    episc_line_reader *reader; /* its own */
    bool keeps_fields;
    episc_reshaper *reshape; /* or NULL */
    void *context;
    size_t slot;

    VECTOR(episc_early_line) lines;
    VECTOR(episc_stamp) minutes;
    VECTOR(episc_text) values; /* each event's keys, and then its fields if they are kept */
    word_vector present;       /* by event, if they are */
    pool *copies;              /* of texts that are no part of their line */
} episc_early_lines;

void episc_read_early(episc_early_lines *early, episc_text lines);

/* Goes through them in order. */
typedef struct {
    const episc_early_lines *early;
    const episc_text *value;
    const uint64_t *present;
} episc_early_cursor;

/* Has the effect that episc_read_line would. Returns EPISC_NO_EVENT if that must be called instead.
 */
EPISC_INLINE episc_line_outcome episc_recall_line(episc_early_cursor *at,
                                                  const episc_early_line *own,
                                                  episc_line_reader *reader, episc_line *line) {
    const episc_line_set *set = reader->set;
    const bool stands_alone = !reader->has_heading && !reader->is_partial;
    if (own->outcome != EPISC_EVENT_READ)
        return stands_alone ? own->outcome : EPISC_NO_EVENT;
    for (uint32_t i = 0; i < set->key_count; i++)
        line->keys[i] = *at->value++;
    reader->present = at->early->keeps_fields ? *at->present++ : 0;
    for (uint64_t left = reader->present; left; left &= left - 1)
        reader->fields[__builtin_ctzll(left) + 1] = *at->value++;
    if (!stands_alone)
        return EPISC_NO_EVENT;
    if (own->minute) {
        episc_stamp stamp = at->early->minutes.items[own->minute - 1];
        stamp.rest = own->rest;
        if (!episc_date_stamp(&reader->almanac, &stamp, &reader->time))
            return EPISC_NO_EVENT;
    }
    line->time = reader->time;
    line->has_time = reader->almanac.has_begun;
    line->template_number = own->template_number;
    line->symbol = own->template_number == EPISC_NO_TEMPLATE
                       ? EPISC_OTHER
                       : set->template_symbol[own->template_number];
    line->message = own->message;
    return EPISC_EVENT_READ;
}

#endif
