#include "base/message.h"

#include <errno.h>
#include <string.h>
#include <time.h>

static const double PROGRESS_PERIOD = 0.1;

_Noreturn void episc_fail(const pool *memory, const char *format, ...) {
    EPISC_FORMAT_MESSAGE(message, format);
    episc_raise(episc_context_of(memory), EPISC_FAILED, message);
}

_Noreturn void episc_fail_usage(const pool *memory, const char *format, ...) {
    EPISC_FORMAT_MESSAGE(message, format);
    episc_raise(episc_context_of(memory), EPISC_BAD_OPTIONS, message);
}

void episc_note(const pool *memory, const char *format, ...) {
    EPISC_FORMAT_MESSAGE(message, format);
    if (!episc_context_of(memory)->is_quiet)
        episc_tell(episc_context_of(memory), EPISC_NOTE, message);
}

void episc_note_trouble(const pool *memory, episc_trouble *trouble, const char *format, ...) {
    enum { NOTED_CASES = 10, SECONDS_BETWEEN_NOTES = 60 };
    if (++trouble->count > NOTED_CASES && episc_now() < trouble->next_note)
        return;
    trouble->next_note = episc_now() + SECONDS_BETWEEN_NOTES;
    EPISC_FORMAT_MESSAGE(message, format);
    if (trouble->count <= NOTED_CASES)
        episc_note(memory, "%s", message);
    else
        episc_note(memory, "%s (%llu such cases so far)", message,
                   (unsigned long long)trouble->count);
}

double episc_now(void) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    return (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
}

void episc_progress(const pool *memory, const char *format, ...) {
    episc_context *context = episc_context_of(memory);
    episc_check(context);
    const double now = episc_now();
    pthread_mutex_lock(&context->lock);
    const bool is_due = now >= context->next_progress;
    if (is_due)
        context->next_progress = now + PROGRESS_PERIOD;
    pthread_mutex_unlock(&context->lock);
    if (!is_due)
        return;
    EPISC_FORMAT_MESSAGE(message, format);
    episc_tell(context, EPISC_PROGRESS, message);
}

void episc_end_progress(const pool *memory) {
    episc_tell(episc_context_of(memory), EPISC_PROGRESS_END, "");
}

void episc_flush(const pool *memory, FILE *file) {
    if (fflush(file) == 0 && !ferror(file))
        return;
    char message[256];
    errno = errno ? errno : EIO;
    snprintf(message, sizeof message, "cannot write the output: %s", strerror(errno));
    episc_raise(episc_context_of(memory), EPISC_WRITE_FAILED, message);
}
