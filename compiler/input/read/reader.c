#include "input/read/reader.h"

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
                   .cutter = episc_new_cutter(source, layout, EPISC_SMALLEST_PIECE)};
    in->cutter.eager = true;
    in->cutter.keeps_lines =
        in->cutter.layout.split == EPISC_CHARS &&
        (format == EPISC_INPUT_CSV || format == EPISC_INPUT_JSONL || format == EPISC_INPUT_LOG);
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

void clean_chunk(const reader *in, episc_piece *piece) {
    if (!in->keeps_marks || !is_plain_unicode((episc_text){piece->raw, piece->size}))
        episc_clean_piece(piece, in->cutter.layout.split);
}

void start_chunk(reader *in, const episc_piece *piece, bool is_last) {
    episc_note_legacy_piece(&in->cutter, piece);
    if (in->how->feed)
        in->how->feed->source = in->cutter.source;
    else
        episc_progress(in->memory, "reading %.60s", in->name);
    in->rest = (episc_text){piece->text, piece->size};
    in->is_last_piece = is_last;
}

bool next_chunk(reader *in, episc_text *chunk) {
    if (in->cutter.finished)
        return false;
    drain_log(in->log); /* The next read may have to wait. */

    episc_take_piece(&in->cutter, &in->piece);
    clean_chunk(in, &in->piece);
    start_chunk(in, &in->piece, in->cutter.finished);
    if (in->restarts != episc_restarts_of(in->cutter.source))
        in->line = 0;
    in->restarts = episc_restarts_of(in->cutter.source);
    *chunk = in->rest;
    return true;
}

static size_t line_length(const char *text, size_t size) {
    size_t block = 0;
    uint64_t ends = 0;
    while (block < size && (ends = episc_separator_bits(text + block, true)) == 0)
        block += 64;
    return (size_t)episc_min(size, block + (ends ? (size_t)__builtin_ctzll(ends) : 0));
}

bool cut_fragment(reader *in, fragment *part) {
    if (in->rest.size == 0 && !(in->is_last_piece && in->line_open))
        return false;
    const episc_text text = {in->rest.bytes, line_length(in->rest.bytes, in->rest.size)};
    const bool has_ending = text.size < in->rest.size;
    *part = (fragment){text, !in->line_open, has_ending || in->is_last_piece};
    const bool is_crlf = text.size + 1 < in->rest.size && text.bytes[text.size] == '\r' &&
                         text.bytes[text.size + 1] == '\n';
    in->rest = text_after(in->rest, text.size + has_ending + is_crlf);
    in->line += part->starts_line;
    in->line_open = !part->ends_line;
    return true;
}

bool next_fragment(reader *in, fragment *part) {
    for (episc_text chunk; !cut_fragment(in, part);)
        if (!next_chunk(in, &chunk))
            return false;
    return true;
}

bool is_about_to_wait(const reader *in) {
    return in->cutter.source->is_live && in->rest.size == 0;
}

bool try_row(reader *in, episc_work *work, void *argument) {
    episc_context *context = episc_context_of(in->memory);
    if (!in->how->feed || !in->how->live->is_live) {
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
