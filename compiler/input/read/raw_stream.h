/* Raw logs that are read by layouts as they come, in constant memory. */
#ifndef EPISC_READ_RAW_STREAM_H
#define EPISC_READ_RAW_STREAM_H
#include "host/events/raw.h"
#include "input/read/reading.h"

/* If the options have no layouts, it guesses them as the lines come. With
 * `has_texts`, each event has its template's text. */
episc_raw_feed *new_raw_feed(reading *how, pool *memory, episc_sink *sink, bool has_texts);

/* Fails if a key has a field that no layout or template has. */
void check_raw_fields(reading *how, const char *name);

#endif
