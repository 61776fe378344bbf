/* Finds the time near the start of a raw line. */
#ifndef EPISC_RELEASED_STAMP_H
#define EPISC_RELEASED_STAMP_H

#include "base/text.h"

/* A weak stamp is a bare number or time of day, which a message could hold as well. */
typedef enum { NO_STAMP, WEAK_STAMP, DATED_STAMP } stamp_kind;

enum { STAMP_REACH = 100, LONGEST_STAMP = 64 };

typedef struct {
    stamp_kind kind;
    size_t start;
    size_t end;
    char text[LONGEST_STAMP + 4]; /* in a form that the calendar reads */
} stamp;

/* The first of that kind. The line has a zero byte after it. */
stamp find_stamp(episc_text line, stamp_kind kind);

#endif
