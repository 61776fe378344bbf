/* Keeps a log's clock steady: sees through a line that is dated wrongly, the hour that repeats as
 * daylight saving ends, and a reboot. It looks only at the order of the lines, so live input and
 * the finished file come out alike. docs/live.md has the rules. */
#ifndef EPISC_EVENTS_STEADY_H
#define EPISC_EVENTS_STEADY_H
#include "host/events/sink.h"

/* `names` are the files', for notes. `is_raw` says that plain numbers count from a boot. */
episc_sink *episc_new_steadier(pool *memory, const char *const *names, bool is_raw,
                               episc_sink *next);

#endif
