#include "scan/lines.h"

#include "scan/blanks.h"
#include "scan/split.h"

enum { MOST_MESSAGE_PARTS = 8 };

_Static_assert(sizeof(episc_line_reader) + 64 <= EPISC_READER_SIZE(0), "as in the header");

/* One line under one layout. */
typedef struct {
    const char *end;
    bool has_stamp;
    episc_stamp stamp;
    size_t pieces;
    episc_text message[MOST_MESSAGE_PARTS];
} line_fit;

size_t episc_reader_size(const episc_line_set *set) {
    return EPISC_READER_SIZE(set->branch_count);
}

episc_line_reader *episc_reader_init(const episc_line_set *set, void *memory, size_t size) {
    if (set->format < EPISC_LINE_FORMAT_OLDEST || set->format > EPISC_LINE_FORMAT || !memory ||
        size < episc_reader_size(set))
        return NULL;
    episc_line_reader *reader = (void *)((char *)memory + (-(uintptr_t)memory & 63));
    __builtin_memset(reader, 0, sizeof *reader + set->branch_count * sizeof(uint64_t));
    reader->set = reader->matcher.set = set;
    reader->matcher.reached = (uint64_t *)(reader + 1);
    return reader;
}

/* Where a part ends, from `at` on; sets what follows its fixed text. An escaped quote ends none. */
EPISC_INLINE const char *find_part_end(const episc_line_part *part, const char *at, const char *end,
                                       const char **after) {
    const char first = part->then.bytes[0];
    for (;; at++) {
        if (part->kind == EPISC_WORD || first == ' ')
            at = episc_find_or_blank(first, at, end);
        else
            for (; at < end && *at != first; at++)
                at += first == '"' && *at == '\\' && at + 1 < end;
        if ((*after = episc_take_fixed(part->then, at, end)) != NULL)
            return at;
        if (at == end || (part->kind == EPISC_WORD && episc_is_blank(*at)))
            return NULL;
    }
}

static const char *find_last_part_end(const episc_line_part *part, const char *at,
                                      const char *end) {
    return part->kind == EPISC_WORD ? episc_find_or_blank(' ', at, end) : end;
}

/* Text before the time ends where a time first follows, and the last part where the line does. */
EPISC_INLINE bool goes_on(episc_line_reader *reader, const episc_line_layout *layout,
                          const episc_line_part *next, const char *at, const char *end) {
    if (next == reader->set->parts + layout->first_part + layout->parts)
        return at == end;
    episc_stamp stamp;
    return next->kind != EPISC_TIME ||
           episc_read_stamp(layout->time, at, end, &reader->cache, &stamp);
}

EPISC_INLINE const char *take_part(episc_line_reader *reader, const episc_line_layout *layout,
                                   const episc_line_part *part, const char *at, line_fit *fit) {
    const char *after = NULL;
    at = episc_skip_blanks(at, fit->end);
    const char *stop = part->then.size ? find_part_end(part, at, fit->end, &after)
                                       : (after = find_last_part_end(part, at, fit->end));
    while (part->kind == EPISC_ANY_TEXT && part->then.size && stop &&
           !goes_on(reader, layout, part + 1, after, fit->end))
        stop = stop < fit->end ? find_part_end(part, stop + 1, fit->end, &after) : NULL;
    if (!stop || (stop == at && part->kind == EPISC_WORD))
        return NULL;
    episc_text value = {at, (size_t)(stop - at)};
    if (part->in_message && fit->pieces < MOST_MESSAGE_PARTS)
        fit->message[fit->pieces++] = value;
    if (part->field) {
        reader->fields[part->field] = part->kind == EPISC_WORD ? value : episc_trim(value);
        reader->present |= (uint64_t)(value.size > 0) << (part->field - 1);
    }
    return after;
}

EPISC_INLINE bool fits_layout(episc_line_reader *reader, const episc_line_layout *layout,
                              episc_text text, line_fit *fit) {
    const char *at = episc_take_fixed(layout->opening, text.bytes, fit->end);
    const episc_line_part *part = reader->set->parts + layout->first_part;
    reader->present = 0;
    fit->pieces = 0;
    fit->has_stamp = false;
    /* An indented line is a part of the one above, unless the layout starts with the indent. */
    if (layout->opening.size == 0 && episc_is_blank(text.bytes[0]) && part->kind != EPISC_TIME)
        return false;
    for (const episc_line_part *last = part + layout->parts; at && part < last; part++) {
        if (part->kind != EPISC_TIME) {
            at = take_part(reader, layout, part, at, fit);
            continue;
        }
        at = episc_read_stamp(layout->time, at, fit->end, &reader->cache, &fit->stamp);
        at = at ? episc_take_fixed(part->then, at, fit->end) : NULL;
        fit->has_stamp = true;
    }
    return at == fit->end &&
           (!fit->has_stamp || episc_date_stamp(&reader->almanac, &fit->stamp, &reader->time));
}

/* What does not fit is cut off. */
static episc_text keep_text(episc_line_room *room, episc_text text) {
    const episc_text kept = {room->bytes + room->size,
                             (size_t)episc_min(text.size, EPISC_LINE_ROOM - room->size)};
    __builtin_memcpy(room->bytes + room->size, text.bytes, kept.size);
    room->size += kept.size;
    return kept;
}

static void keep_heading(episc_line_reader *reader, bool starts_record) {
    if (starts_record && !reader->has_heading)
        reader->inherited = reader->headings.size = 0;
    reader->has_heading |= starts_record;
    for (uint64_t left = reader->has_heading ? reader->present : 0; left; left &= left - 1) {
        const int field = __builtin_ctzll(left) + 1;
        reader->heading[field] = keep_text(&reader->headings, reader->fields[field]);
    }
    reader->inherited |= reader->has_heading ? reader->present : 0;
}

static void inherit_heading(episc_line_reader *reader) {
    for (uint64_t left = reader->inherited & ~reader->present; left; left &= left - 1)
        reader->fields[__builtin_ctzll(left) + 1] = reader->heading[__builtin_ctzll(left) + 1];
    reader->present |= reader->inherited;
}

static episc_text join_message(episc_line_reader *reader, const line_fit *fit) {
    episc_line_room *room = &reader->message;
    room->size = reader->is_partial ? room->size : 0;
    for (size_t i = 0; i < fit->pieces; i++) {
        keep_text(room, (episc_text){" ", i > 0});
        keep_text(room, fit->message[i]);
    }
    return (episc_text){room->bytes, room->size};
}

episc_line_outcome episc_split_line(episc_line_reader *reader, episc_text text, episc_line *line) {
    const episc_line_layout *layout = reader->set->layouts;
    const episc_line_layout *last = layout + reader->set->layout_count;
    line_fit fit;
    fit.has_stamp = false;
    fit.pieces = 0;
    while (text.size > 0 && episc_is_space(text.bytes[text.size - 1]))
        text.size--;
    fit.end = text.bytes + text.size;
    if (text.size == 0)
        return EPISC_NO_EVENT;
    while (layout < last && ((layout->role == EPISC_BELOW && !reader->has_heading) ||
                             !fits_layout(reader, layout, text, &fit)))
        layout++;
    if (layout == last)
        return EPISC_NO_LAYOUT;
    reader->layout = (uint32_t)(layout - reader->set->layouts);
    if (layout->role == EPISC_HEADING) {
        keep_heading(reader, fit.has_stamp);
        return EPISC_NO_EVENT;
    }
    if (layout->role == EPISC_BELOW)
        inherit_heading(reader);
    const bool is_in_line = fit.pieces == 1 && !reader->is_partial && layout->role != EPISC_PARTIAL;
    line->message = episc_trim(is_in_line ? fit.message[0] : join_message(reader, &fit));
    line->time = reader->time;
    line->has_time = reader->almanac.has_begun;
    reader->has_heading = false;
    reader->is_partial = layout->role == EPISC_PARTIAL;
    return reader->is_partial || line->message.size == 0 ? EPISC_NO_EVENT : EPISC_EVENT_READ;
}

/* Zero bytes part its fields, as they do the columns of a table's key. The set's own key may lack
 * some. */
static episc_text join_key(episc_line_reader *reader, uint32_t which) {
    const episc_key_fields key = reader->set->keys[which];
    const size_t start = reader->keys.size;
    bool has_any = false;
    for (uint32_t i = 0; i < key.fields; i++) {
        const episc_text value =
            episc_field_of(reader, reader->set->key_fields[key.first_field + i]);
        if (!value.bytes && which > 0)
            return value;
        keep_text(&reader->keys, (episc_text){"", i > 0});
        keep_text(&reader->keys, value.bytes ? value : (episc_text){"", 0});
        has_any |= value.size > 0;
    }
    return (episc_text){reader->keys.bytes + start, has_any ? reader->keys.size - start : 0};
}

void episc_match_line(episc_line_reader *reader, episc_line *line) {
    const episc_line_set *set = reader->set;
    const uint32_t found = episc_match_template(&reader->matcher, line->message);
    line->template_number = found;
    line->symbol = found == EPISC_NO_TEMPLATE ? EPISC_OTHER : set->template_symbol[found];
    if (found != EPISC_NO_TEMPLATE) {
        for (uint32_t i = set->first_capture[found]; i < set->first_capture[found + 1]; i++) {
            const episc_capture capture = set->captures[i];
            reader->fields[capture.field] = reader->matcher.values[capture.wildcard];
            reader->present |= (uint64_t)(reader->fields[capture.field].size > 0)
                               << (capture.field - 1);
        }
    }
    reader->keys.size = 0;
    for (uint32_t i = 0; i < set->key_count; i++)
        line->keys[i] = set->keys[i].fields == 1
                            ? episc_field_of(reader, set->key_fields[set->keys[i].first_field])
                        : set->keys[i].fields == 0 ? (episc_text){"", 0}
                                                   : join_key(reader, i);
}

episc_line_outcome episc_read_line(episc_line_reader *reader, const char *bytes, size_t size,
                                   episc_line *line) {
    const episc_line_outcome outcome = episc_split_line(reader, (episc_text){bytes, size}, line);
    if (outcome == EPISC_EVENT_READ)
        episc_match_line(reader, line);
    return outcome;
}

size_t episc_make_plain(char *bytes, size_t size) {
    size_t kept = 0;
    for (size_t at = 0; at < size; at++) {
        const char next = (char)(at + 1 < size ? bytes[at + 1] : '\0');
        if (bytes[at] == '\033' && next == '[') {
            for (at += 2; at < size && (episc_is_digit(bytes[at]) || bytes[at] == ';');)
                at++;
            at -= at < size && !episc_is_letter(bytes[at]);
        } else if (bytes[at] == '\xC2' && next == '\xA0') {
            bytes[kept++] = ' ';
            at++;
        } else if (bytes[at] == '\xE2' && next == '\x80' && at + 2 < size &&
                   bytes[at + 2] == '\xAF') {
            bytes[kept++] = ' ';
            at += 2;
        } else if (bytes[at] != '\0') {
            bytes[kept++] = bytes[at];
        }
    }
    return kept;
}
