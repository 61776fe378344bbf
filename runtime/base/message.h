/* Errors, notes and progress. They go to the context of a pool: see note [Errors] in context.h. */
#ifndef EPISC_BASE_MESSAGE_H
#define EPISC_BASE_MESSAGE_H

#include "base/pool.h"

#include <stdarg.h>

#define EPISC_PRINTF(index) __attribute__((format(printf, index, (index) + 1)))

/* Declares `message`, and fills it from a function's format and the arguments after that. */
#define EPISC_FORMAT_MESSAGE(message, format)                                                      \
    char message[EPISC_LONGEST_MESSAGE];                                                           \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    vsnprintf(message, sizeof(message), format, values);                                           \
    va_end(values)

_Noreturn EPISC_PRINTF(2) void episc_fail(const pool *memory, const char *format, ...);
_Noreturn EPISC_PRINTF(2) void episc_fail_usage(const pool *memory, const char *format, ...);
EPISC_PRINTF(2) void episc_note(const pool *memory, const char *format, ...);

/* Trouble that may last for months: the first few cases are noted, and then one a minute. */
typedef struct {
    uint64_t count;
    double next_note;
} episc_trouble;
EPISC_PRINTF(3)
void episc_note_trouble(const pool *memory, episc_trouble *trouble, const char *format, ...);

/* Long loops call this, which is also where they stop when cancelled. */
EPISC_PRINTF(2) void episc_progress(const pool *memory, const char *format, ...);
void episc_end_progress(const pool *memory);

/* Pushes out what was written so far, or fails. */
void episc_flush(const pool *memory, FILE *file);

/* Seconds on a clock that never jumps. */
double episc_now(void);

#endif
