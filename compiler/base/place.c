#include "base/place.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

enum { CONTEXT_BYTES = 80, LONGEST_CAUSE = 2048 };

static bool is_continuation_byte(char byte) {
    return ((uint8_t)byte & 0xC0) == 0x80;
}

/* Copies whole characters, with spaces for control characters, and returns the width. */
static size_t copy_excerpt(char *out, const char *start, const char *end) {
    while (start < end && is_continuation_byte(*start))
        start++;
    while (end > start && is_continuation_byte(*end))
        end--;
    for (const char *at = start; at < end; at++)
        out[at - start] = (char)((uint8_t)*at < ' ' ? ' ' : *at);
    out[end - start] = '\0';
    return episc_display_width(out);
}

static void describe(char *report, place where, const char *kind, const char *cause) {
    const episc_text text = where.file->text;
    const char *at = text.bytes + where.offset;
    const char *start = at;
    const char *end = at;
    size_t column = 1;
    for (; start > text.bytes && !episc_is_line_end(start[-1]); start--)
        column += !is_continuation_byte(start[-1]);
    while (end < text.bytes + text.size && end < at + CONTEXT_BYTES && !episc_is_line_end(*end))
        end++;
    char before[CONTEXT_BYTES + 1];
    char after[CONTEXT_BYTES + 1];
    char marks[CONTEXT_BYTES + 1];
    const size_t indent =
        copy_excerpt(before, at - episc_min((size_t)(at - start), CONTEXT_BYTES), at);
    const size_t marked = copy_excerpt(after, at, at + episc_min(where.size, (size_t)(end - at)));
    memset(marks, '~', sizeof marks);
    copy_excerpt(after, at, end);
    snprintf(report, EPISC_LONGEST_MESSAGE,
             "%.999s:%" PRIu32 ":%zu: %s: %s\n    %s%s\n    %*s^%.*s", where.file->name, where.line,
             column, kind, cause, before, after, (int)indent, "", (int)(marked ? marked - 1 : 0),
             marks);
}

static void compose_report(char *report, place where, const char *kind, const char *format,
                           va_list values) {
    char cause[LONGEST_CAUSE];
    vsnprintf(cause, sizeof cause, format, values);
    if (where.file)
        describe(report, where, kind, cause);
    else
        snprintf(report, EPISC_LONGEST_MESSAGE, "%s", cause);
}

_Noreturn void fail_at(const pool *memory, place where, const char *format, ...) {
    char report[EPISC_LONGEST_MESSAGE];
    va_list values;
    va_start(values, format);
    compose_report(report, where, "error", format, values);
    va_end(values);
    episc_raise(episc_context_of(memory), where.file ? EPISC_BAD_SET : EPISC_FAILED, report);
}

void warn_at(const pool *memory, place where, const char *format, ...) {
    char report[EPISC_LONGEST_MESSAGE];
    va_list values;
    va_start(values, format);
    compose_report(report, where, "warning", format, values);
    va_end(values);
    episc_tell(episc_context_of(memory), where.file ? EPISC_SET_WARNING : EPISC_WARNING, report);
}

_Noreturn void fail_in_data(const pool *memory, const char *name, uint64_t line, const char *format,
                            ...) {
    EPISC_FORMAT_MESSAGE(cause, format);
    char report[EPISC_LONGEST_MESSAGE];
    snprintf(report, sizeof report, "%.999s:%" PRIu64 ": %.2999s", name, line, cause);
    episc_raise(episc_context_of(memory), EPISC_BAD_ROW, report);
}
