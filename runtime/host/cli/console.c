#include "host/cli/console.h"

#include "scan/unicode.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include <unistd.h>

static pthread_mutex_t console_lock = PTHREAD_MUTEX_INITIALIZER;
static double first_progress;
static bool progress_is_shown;

episc_console *episc_the_console(void) {
    static episc_console console = {"episc", "episc", false};
    return &console;
}

/* Each is opened the wrong way round, so using it fails as it would have. */
void episc_start_console(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 &&
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            exit(EPISC_EXIT_FAILED);
    first_progress = episc_now() + 1;
}

static void erase_progress(void) {
    if (progress_is_shown)
        fputs("\r\033[K", stderr);
    progress_is_shown = false;
}

static void print_harmless(const char *message) {
    char out[4 * EPISC_LONGEST_MESSAGE];
    size_t size = 0;
    for (size_t left = strnlen(message, EPISC_LONGEST_MESSAGE); left > 0;) {
        const episc_char next = episc_decode(message, left);
        const bool hidden = episc_is_unprintable(next.code) && next.code != '\n';
        size += episc_encode(hidden ? 0xFFFD : next.code, out + size);
        message += next.size;
        left -= next.size;
    }
    fwrite(out, 1, size, stderr);
}

/* The caller holds the lock. */
static void print_message(const char *kind, const char *message) {
    if (kind) {
        print_harmless(episc_the_console()->program);
        fprintf(stderr, episc_wants_colour(stderr) ? ": \033[1m%s:\033[0m " : ": %s: ", kind);
    }
    print_harmless(message);
    fputc('\n', stderr);
}

void episc_show_message(void *user, episc_message kind, const char *text) {
    (void)user;
    if (episc_the_console()->quiet)
        return;
    pthread_mutex_lock(&console_lock);
    erase_progress();
    if (kind < EPISC_PROGRESS) {
        print_message(kind == EPISC_NOTE ? "note" : kind == EPISC_WARNING ? "warning" : NULL, text);
    } else if (kind == EPISC_PROGRESS && episc_now() >= first_progress && isatty(STDERR_FILENO)) {
        print_harmless(text);
        progress_is_shown = true;
    }
    pthread_mutex_unlock(&console_lock);
}

/* The lock stays taken, so that of two failing threads only one speaks and exits. */
_Noreturn void episc_exit_with(episc_outcome outcome, const char *message) {
    pthread_mutex_lock(&console_lock);
    erase_progress();
    print_message(outcome == EPISC_BAD_SET ? NULL : "error", message);
    if (outcome != EPISC_BAD_OPTIONS)
        exit(EPISC_EXIT_FAILED);
    fputs("See '", stderr);
    print_harmless(episc_the_console()->command);
    fputs(" --help'.\n", stderr);
    exit(EPISC_EXIT_USAGE);
}

_Noreturn void episc_die(const char *format, ...) {
    EPISC_FORMAT_MESSAGE(message, format);
    episc_exit_with(EPISC_FAILED, message);
}

_Noreturn void episc_die_usage(const char *format, ...) {
    EPISC_FORMAT_MESSAGE(message, format);
    episc_exit_with(EPISC_BAD_OPTIONS, message);
}

bool episc_wants_colour(FILE *file) {
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return !(refusal && *refusal) && !(terminal && strcmp(terminal, "dumb") == 0) &&
           isatty(fileno(file));
}
