/* Writes a log as the event stream that scanners read. docs/formats.md describes it. */
#ifndef EPISC_LOG_STREAM_H
#define EPISC_LOG_STREAM_H

#include "host/events/sink.h"
#include "input/log/log.h"

/* One item's line, with its ending. */
void append_stream_line(text_buffer *out, const event_log *log, size_t index);

/* A sink that writes the events, which must have their texts. `reading` is recorded in the stream,
 * unless it is NULL. Version 2 has keys and times, and version 3 lines and the keys after `by`. */
episc_sink *open_stream_sink(pool *memory, FILE *out, const char *reading, int version);
void close_stream_sink(episc_sink *sink);

/* A log that writes each batch so. */
event_log *open_stream(pool *memory, FILE *out, const char *reading, int version);
void close_stream(event_log *log);

#endif
