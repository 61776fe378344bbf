/* Raw logs, read by layouts: through the runtime's reader, as a scanner reads them. */
#ifndef EPISC_READ_RAW_LOG_H
#define EPISC_READ_RAW_LOG_H
#include "host/events/raw.h"
#include "input/read/input.h"

/* Reads files into a log. What the options lack, layouts or templates, is guessed from them all. */
void read_raw_files(data_files *files, event_log *log);

/* A feed that streams. If the options have no layouts, it guesses them as the lines come. With
 * `has_texts`, each event has its template's text. */
episc_raw_feed *new_raw_feed(reading *how, pool *memory, episc_sink *sink, bool has_texts);

/* Fails if a key has a field that no layout or template has. */
void check_raw_fields(reading *how, const char *name);

#endif
