/* Writes the event stream that scanners read. docs/formats.md describes it. */
#ifndef INPUT_STREAM_H
#define INPUT_STREAM_H

#include "input/input.h"

/* `how` is recorded in the stream, unless it is NULL. */
void write_stream(FILE *out, const reading *how, event_producer *produce, void *context);

/* The same stream as a source, written by a thread of its own. */
episc_source *stream_source(event_producer *produce, void *context);

#endif
