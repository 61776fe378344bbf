/* Turns data into the stream that scanners read. */
#ifndef ANALYSIS_EVENTS_H
#define ANALYSIS_EVENTS_H

#include "core/syntax/catalog.h"

/* `set` may be NULL. */
void write_event_stream(pool *memory, const catalog *set, const episc_data *data,
                        const episc_options *options, FILE *out);

#endif
