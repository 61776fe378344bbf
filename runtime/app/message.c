#include "app/message.h"

#include "core/unicode.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { LONGEST_MESSAGE = 4096 };

#define FORMAT_MESSAGE(message, format)                                                            \
    char message[LONGEST_MESSAGE];                                                                 \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    vsnprintf(message, sizeof(message), format, values);                                           \
    va_end(values)

static pthread_mutex_t console_lock = PTHREAD_MUTEX_INITIALIZER;
static double next_progress; /* 0 until the first call */
static bool progress_is_shown;

episc_console *episc_the_console(void) {
    static episc_console console = {"episc", "episc", false, NULL};
    return &console;
}

static void erase_progress(void) {
    if (progress_is_shown)
        fputs("\r\033[K", stderr);
    progress_is_shown = false;
}

static void print_harmless(const char *message) {
    char out[4 * LONGEST_MESSAGE];
    size_t size = 0;
    for (size_t left = strnlen(message, LONGEST_MESSAGE); left > 0;) {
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
    erase_progress();
    if (kind) {
        print_harmless(episc_the_console()->program);
        fprintf(stderr, episc_wants_colour(stderr) ? ": \033[1m%s:\033[0m " : ": %s: ", kind);
    }
    print_harmless(message);
    fputc('\n', stderr);
}

/* The lock stays taken, so that of two failing threads only one speaks and exits. */
static _Noreturn void stop_program(const char *kind, const char *message, int status) {
    if (episc_the_console()->on_failure)
        episc_the_console()->on_failure(message);
    pthread_mutex_lock(&console_lock);
    print_message(kind, message);
    if (status == EPISC_EXIT_USAGE) {
        fputs("See '", stderr);
        print_harmless(episc_the_console()->command);
        fputs(" --help'.\n", stderr);
    }
    exit(status);
}

_Noreturn void episc_fail(const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    stop_program("error", message, EPISC_EXIT_FAILED);
}

_Noreturn void episc_fail_usage(const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    stop_program("error", message, EPISC_EXIT_USAGE);
}

_Noreturn void episc_fail_memory(void) {
    stop_program("error", "out of memory", EPISC_EXIT_FAILED);
}

_Noreturn void episc_fail_with(const char *lines) {
    stop_program(NULL, lines, EPISC_EXIT_FAILED);
}

static void print_unless_quiet(const char *kind, const char *message) {
    if (episc_the_console()->quiet)
        return;
    pthread_mutex_lock(&console_lock);
    print_message(kind, message);
    pthread_mutex_unlock(&console_lock);
}

void episc_warn_with(const char *lines) {
    print_unless_quiet(NULL, lines);
}

void episc_note(const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    print_unless_quiet("note", message);
}

void episc_progress(const char *format, ...) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    const double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    pthread_mutex_lock(&console_lock);
    if (next_progress == 0)
        next_progress = now + 1;
    if (now >= next_progress) {
        next_progress = now + 0.1;
        if (!episc_the_console()->quiet && isatty(STDERR_FILENO)) {
            FORMAT_MESSAGE(message, format);
            erase_progress();
            print_harmless(message);
            progress_is_shown = true;
        }
    }
    pthread_mutex_unlock(&console_lock);
}

void episc_clear_progress(void) {
    pthread_mutex_lock(&console_lock);
    erase_progress();
    pthread_mutex_unlock(&console_lock);
}

bool episc_wants_colour(FILE *file) {
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return !(refusal && *refusal) && !(terminal && strcmp(terminal, "dumb") == 0) &&
           isatty(fileno(file));
}

void *episc_allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        episc_fail_memory();
    return memory;
}
