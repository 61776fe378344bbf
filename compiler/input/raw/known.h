/* The log formats that episc knows. docs/logs.md says how to add one. */
#ifndef EPISC_RAW_KNOWN_H
#define EPISC_RAW_KNOWN_H
#include <stdbool.h>
#include <stddef.h>

enum { MOST_KNOWN_LAYOUTS = 7 };

typedef enum {
    PLAIN,
    COMMON, /* a scanner knows it even if its set has no `line` */
    WRAPPER /* its messages are lines of another log */
} known_trait;

/* A layout here may start with marks:
 *   !  lines that fit it are a sign of the format; without the mark they only follow it
 *   ?  it is written only if the log has its longest fixed text
 *   ^  `below`, or & for `partial`
 *   ~  stands for whatever the log has up to and including its time */
typedef struct {
    const char *name;
    const char
        *time; /* its own spelling; or, after '~', what the log's must hold; or NULL for any */
    const char *layouts[MOST_KNOWN_LAYOUTS];
    known_trait trait;
    /* A line or a few, with the last message and the fields that they must give. */
    const char *sample;
    const char *message;
    const char *fields;
} known_format;

/* The first that fits is taken. The last has no name. */
const known_format *known_formats(void);

#endif
