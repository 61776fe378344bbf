/* Turns a source into clean chunks and lines. */
#include "input/readers.h"

#include <inttypes.h>
#include <stdarg.h>

bool next_chunk(reader *in, episc_text *chunk) {
    if (in->cutter.finished)
        return false;
    if (in->sink->pause)
        in->sink->pause(in->sink->context);
    const bool was_legacy = in->piece.legacy;
    episc_cut_piece(&in->cutter, &in->piece);
    episc_clean_piece(&in->piece, in->cutter.layout.split);
    if (in->piece.legacy && !was_legacy)
        episc_note_legacy(in->name);
    episc_progress("reading %.60s", in->name);
    *chunk = (episc_text){in->piece.text, in->piece.size};
    in->offset = 0;
    return true;
}

/* Also steps over the second half of a CRLF. */
static bool has_bytes(reader *in) {
    for (episc_text chunk;; in->after_return = false) {
        while (in->offset == in->piece.size)
            if (!next_chunk(in, &chunk))
                return false;
        if (!in->after_return || in->piece.text[in->offset] != '\n')
            return true;
        in->offset++;
    }
}

static size_t line_length(const char *text, size_t size) {
    size_t block = 0;
    uint64_t ends = 0;
    while (block < size && (ends = episc_separator_bits(text + block, true)) == 0)
        block += 64;
    return (size_t)episc_min(size, block + (ends ? (size_t)__builtin_ctzll(ends) : 0));
}

bool next_fragment(reader *in, fragment *part) {
    *part = (fragment){{"", 0}, !in->line_open, true};
    if (has_bytes(in)) {
        const char *start = in->piece.text + in->offset;
        const size_t left = in->piece.size - in->offset;
        part->text = (episc_text){start, line_length(start, left)};
        part->ends_line = part->text.size < left;
        in->after_return = part->ends_line && start[part->text.size] == '\r';
        in->offset += part->text.size + part->ends_line;
    } else if (!in->line_open) {
        return false;
    }
    in->line += part->starts_line;
    in->line_open = !part->ends_line;
    return true;
}

void emit_event(const reader *in, episc_text event) {
    in->sink->emit(in->sink->context, event.bytes, event.size);
}

void end_sequence(const reader *in) {
    emit_event(in, (episc_text){"", 0});
}

_Noreturn void fail_line(const reader *in, uint64_t line, const char *format, ...) {
    char cause[2048];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    episc_fail("%s:%" PRIu64 ": %s", in->name, line, cause);
}

_Noreturn void fail_unsupported(const char *what, const char *package) {
    episc_fail("this episc was built without %s; install %s and build it again", what, package);
}
