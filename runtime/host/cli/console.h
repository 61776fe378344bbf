/* A program's standard error. Control characters never reach the terminal. Only command lines use
 * this, so it is the one place that exits. */
#ifndef EPISC_CLI_CONSOLE_H
#define EPISC_CLI_CONSOLE_H

#include "base/message.h"

enum { EPISC_EXIT_FAILED = 1, EPISC_EXIT_USAGE = 2, EPISC_EXIT_EXCEPTIONS = 3 };

typedef struct {
    const char *program;
    const char *command; /* what to put before --help */
    bool quiet;
} episc_console;

episc_console *episc_the_console(void);

/* Keeps files that are opened later from taking the place of a closed standard stream. */
void episc_start_console(void);

/* For episc_host. Progress shows on a terminal only, once the program has run for a second. */
void episc_show_message(void *user, episc_message kind, const char *text);

_Noreturn void episc_exit_with(episc_outcome outcome, const char *message);
_Noreturn EPISC_PRINTF(1) void episc_die(const char *format, ...);
_Noreturn EPISC_PRINTF(1) void episc_die_usage(const char *format, ...);

bool episc_wants_colour(FILE *file);

#endif
