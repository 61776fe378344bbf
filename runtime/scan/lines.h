/* A line reader's state, for those who read more of a line than its keys. */
#ifndef EPISC_SCAN_LINES_H
#define EPISC_SCAN_LINES_H
#include "scan/stamps.h"
#include "scan/templates.h"

enum { EPISC_LINE_ROOM = 8192 };

typedef struct {
    size_t size;
    char bytes[EPISC_LINE_ROOM];
} episc_line_room;

struct episc_line_reader {
    const episc_line_set *set;
    episc_stamp_cache cache;
    episc_almanac almanac;
    int64_t time;
    uint32_t layout;                         /* of the last line that fitted one */
    uint64_t present;                        /* a bit for each field */
    episc_text fields[EPISC_MAX_FIELDS + 1]; /* from 1 */
    uint64_t inherited;                      /* the fields of a heading, if one waits */
    episc_text heading[EPISC_MAX_FIELDS + 1];
    bool has_heading;
    bool is_partial;
    episc_matcher matcher;
    episc_line_room message;
    episc_line_room keys;
    episc_line_room headings;
};

/* The two halves of episc_read_line. The first sets the time and the message. */
episc_line_outcome episc_split_line(episc_line_reader *reader, episc_text text, episc_line *line);
void episc_match_line(episc_line_reader *reader, episc_line *line);

/* Its bytes are NULL if the last line lacked it. */
EPISC_INLINE episc_text episc_field_of(const episc_line_reader *reader, uint32_t field) {
    return reader->present >> (field - 1) & 1 ? reader->fields[field] : (episc_text){NULL, 0};
}

#endif
