/* Parts a raw line into its header's fields and its message. Each line is judged alone, so that a
 * watcher reads it as the summary did. */
#ifndef EPISC_RELEASED_HEADER_H
#define EPISC_RELEASED_HEADER_H

#include "input/raw/released/stamp.h"

typedef enum {
    MESSAGE_FIELD,
    TIME_FIELD,
    HOST_FIELD,
    PROGRAM_FIELD,
    PID_FIELD,
    LEVEL_FIELD,
    LINE_FIELDS
} line_field;

/* `time` may be of no kind. Sets each of `fields`, which may point into `time`. */
void split_line(episc_text line, const stamp *time, episc_text *fields);

typedef struct {
    stamp_kind kind; /* none, unless enough lines have one */
    size_t reach;    /* a stamp that starts later in its line is a part of a message */
} stamp_habit;

stamp_habit usual_stamps(episc_text head);

/* Whether the start of a file is lines of a time and a message, and no table. */
bool looks_like_log(episc_text head);

#endif
