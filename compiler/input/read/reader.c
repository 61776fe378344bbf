#include "input/read/reader.h"

#include <assert.h>

#include "scan/unicode.h"

reader *open_reader(reading *how, episc_source *source, event_log *log) {
    pool *memory = episc_pool_new(how->memory);
    const episc_input_format format = how->options.format;
    const episc_layout layout = {format == EPISC_INPUT_TOKENS  ? EPISC_TOKENS
                                 : format == EPISC_INPUT_LINES ? EPISC_LINES
                                                               : EPISC_CHARS,
                                 how->options.per_line};
    reader *in = POOL_ARRAY(memory, reader, 1);
    *in = (reader){.memory = memory,
                   .how = how,
                   .name = source->name,
                   .log = log,
                   .cutter = episc_new_cutter(source, layout, EPISC_SMALLEST_PIECE),
                   .piece = episc_new_piece(memory, EPISC_SMALLEST_PIECE)};
    in->cutter.eager = true;
    return in;
}

/* Valid UTF-8 with no byte-order mark. */
static bool is_plain_unicode(episc_text text) {
    for (size_t at = episc_is_ascii(text.bytes, text.size) ? text.size : 0; at < text.size;) {
        const episc_char next = episc_decode(text.bytes + at, text.size - at);
        if ((next.size == 1 && next.code >= 0x80) || next.code == 0xFEFF)
            return false;
        at += next.size;
    }
    return true;
}

bool next_chunk(reader *in, episc_text *chunk) {
    if (in->cutter.finished)
        return false;
    drain_log(in->log); /* The next read may have to wait. */
    if (in->how->feed)
        in->how->feed->source = in->cutter.source;
    const bool was_legacy = in->piece.legacy;
    episc_cut_piece(&in->cutter, &in->piece);
    if (!in->keeps_marks || !is_plain_unicode((episc_text){in->piece.raw, in->piece.size}))
        episc_clean_piece(&in->piece, in->cutter.layout.split);
    if (in->piece.legacy && !was_legacy)
        episc_note_legacy(in->memory, in->name);
    if (!in->how->feed)
        episc_progress(in->memory, "reading %.60s", in->name);
    if (in->restarts != episc_restarts_of(in->cutter.source))
        in->line = 0;
    in->restarts = episc_restarts_of(in->cutter.source);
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
        assert(in->offset < in->piece.size);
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

bool is_about_to_wait(const reader *in) {
    return in->cutter.source->is_live && in->offset + in->after_return >= in->piece.size;
}

bool try_row(reader *in, episc_work *work, void *argument) {
    episc_context *context = episc_context_of(in->memory);
    if (!in->how->feed) {
        work(argument);
        return true;
    }
    if (episc_try(context, work, argument))
        return true;
    if (context->outcome != EPISC_BAD_ROW)
        episc_check(context);
    episc_forgive(context);
    episc_note_trouble(in->memory, &in->how->feed->bad_rows, "%s (skipped)", context->message);
    return false;
}
