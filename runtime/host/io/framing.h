/* The lines that open and close an event stream. Without their checks, a writer that failed half
 * way would pass for a shorter input. */
#ifndef EPISC_IO_FRAMING_H
#define EPISC_IO_FRAMING_H

#include "host/io/source.h"

/* Whether the source is a stream from `episc events`. Fails if it is of a later version. */
bool episc_is_event_stream(episc_source *source);

/* Notes an event stream whose format is that of `wanted`, an episc_set.input, but not its flags. */
void episc_note_other_reading(episc_source *stream, const char *wanted);

/* Fails unless the stream's last bytes close it. */
void episc_check_stream_end(const episc_source *stream, episc_text tail);

/* Fails if these whole lines open a stream while `inside` another, and updates that. */
void episc_check_stream_joins(const episc_source *stream, episc_text lines, bool *inside);

/* After episc_is_event_stream: whether its lines have keys and times. */
EPISC_INLINE bool episc_is_timed_stream(const episc_source *source) {
    return source->stream_version > '1';
}

#endif
