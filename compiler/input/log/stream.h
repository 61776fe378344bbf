/* Writes a log as the event stream that scanners read. docs/formats.md describes it. */
#ifndef EPISC_LOG_STREAM_H
#define EPISC_LOG_STREAM_H

#include "input/log/log.h"

/* One item's line, with its ending. */
void append_stream_line(text_buffer *out, const event_log *log, size_t index);

/* A log that writes each batch. `reading` is recorded in the stream, unless it is NULL. A
 * timed stream is of version 2, and has keys and times. */
event_log *open_stream(pool *memory, FILE *out, const char *reading, bool is_timed);
void close_stream(event_log *log);

#endif
