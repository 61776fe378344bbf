/* Errors and warnings that point into a source file. */
#ifndef UTIL_PLACE_H
#define UTIL_PLACE_H

#include "util/text.h"

typedef struct {
    const char *name;
    episc_text text; /* composed UTF-8, with a zero byte after it */
} source_file;

/* With no file, messages go without a place. */
typedef struct {
    const source_file *file;
    uint32_t offset;
    uint32_t size;
    uint32_t line;
} place;

_Noreturn EPISC_PRINTF(2) void fail_at(place where, const char *format, ...);
EPISC_PRINTF(2) void warn_at(place where, const char *format, ...);

#endif
