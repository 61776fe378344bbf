/* Short names for templates, and short forms of them for a screen. */
#ifndef EPISC_TASKS_NAMES_H
#define EPISC_TASKS_NAMES_H
#include "input/log/log.h"

/* By symbol, as a set writes them. */
typedef struct {
    const char **whole;
    const char **brief; /* an event's name where the symbol is wanted and needs quotes; else the
                           same as `whole` */
} symbol_names;

symbol_names name_symbols(pool *memory, const interner *symbols, const bool *is_wanted);

#endif
