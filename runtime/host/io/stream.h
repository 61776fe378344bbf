/* Reads the lines of an event stream of version 2 or 3. docs/formats.md describes them. */
#ifndef EPISC_IO_STREAM_H
#define EPISC_IO_STREAM_H

#include "base/clock.h"
#include "episc_lines.h"
#include "host/io/pieces.h"

#define EPISC_STREAM_CLOCK "#clock "
#define EPISC_STREAM_QUIET "#quiet"
#define EPISC_CLOCK_STYLES "numbers|dates|yearless|daytime"

typedef enum {
    EPISC_EVENT_LINE,
    EPISC_ENDING_LINE,
    EPISC_QUIET_LINE,
    EPISC_OTHER_LINE
} episc_line_kind;

/* Start one with its source. The rest is that of the last line. */
typedef struct {
    const episc_source *source;
    uint64_t line;
    episc_clock clock;
    episc_text keys[EPISC_MAX_KEYS]; /* the set's, and from version 3 those that follow `by` */
    uint32_t key_count;
    uint64_t source_line; /* or 0 */
    episc_text event;
    bool has_time;
    int64_t time;
} episc_stream_reader;

/* Unescapes the line at text[*at] in place, and moves past it. Fails if it is malformed. */
episc_line_kind episc_read_stream_line(episc_stream_reader *reader, char *text, size_t size,
                                       size_t *at);

#endif
