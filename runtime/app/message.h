/* Errors, notes and progress, on standard error. Control characters never reach the terminal. */
#ifndef EPISC_APP_MESSAGE_H
#define EPISC_APP_MESSAGE_H

#include "core/base.h"

#include <stdio.h>

#define EPISC_PRINTF(index) __attribute__((format(printf, index, (index) + 1)))

enum { EPISC_EXIT_FAILED = 1, EPISC_EXIT_USAGE = 2 };

typedef struct {
    const char *program;
    const char *command; /* what to put before --help */
    bool quiet;
    /* Called in place of exiting, if set. It must not return. Tests use it to carry on. */
    void (*on_failure)(const char *message);
} episc_console;

episc_console *episc_the_console(void);

_Noreturn EPISC_PRINTF(1) void episc_fail(const char *format, ...);
_Noreturn EPISC_PRINTF(1) void episc_fail_usage(const char *format, ...);
_Noreturn void episc_fail_memory(void);

/* Prints lines that already name their place, as they are. An error exits. */
_Noreturn void episc_fail_with(const char *lines);
void episc_warn_with(const char *lines);

EPISC_PRINTF(1) void episc_note(const char *format, ...);

/* Shows one changing line, on a terminal only, once the program has run for a second. */
EPISC_PRINTF(1) void episc_progress(const char *format, ...);
void episc_clear_progress(void);

bool episc_wants_colour(FILE *file);

/* Zeroed memory, or a failure. */
void *episc_allocate(size_t count, size_t size);

#endif
