/* Errors and warnings that point into a source file. */
#ifndef BASE_PLACE_H
#define BASE_PLACE_H

#include "base/text.h"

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

_Noreturn EPISC_PRINTF(3) void fail_at(const pool *memory, place where, const char *format, ...);
EPISC_PRINTF(3) void warn_at(const pool *memory, place where, const char *format, ...);

/* The same for a line of data. */
_Noreturn EPISC_PRINTF(4) void fail_in_data(const pool *memory, const char *name, uint64_t line,
                                            const char *format, ...);

#endif
