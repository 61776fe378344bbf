/* Writes the language: symbols, and whole mined sets. */
#include "core/unicode.h"
#include "syntax/catalog.h"
#include "syntax/lexer.h"

#include <inttypes.h>
#include <string.h>

bool is_printable(episc_text text) {
    for (size_t at = 0; at < text.size;) {
        const episc_char next = episc_decode(text.bytes + at, text.size - at);
        if (episc_is_unprintable(next.code))
            return false;
        at += next.size;
    }
    return true;
}

/* Returns whether it wrote an escape. An accent after one would compose with its last letter. */
static bool append_escaped(text_buffer *out, const char *bytes, episc_char next,
                           bool after_escape) {
    static const char plain[] = "\"\\\n\r\t";
    const char *named = next.code > 0 && next.code < 0x80 ? strchr(plain, (int)next.code) : NULL;
    const bool in_hex =
        episc_is_unprintable(next.code) || (after_escape && episc_is_composing(next.code));
    if (named)
        append_format(out, "\\%c", "\"\\nrt"[named - plain]);
    else if (in_hex)
        for (uint32_t i = 0; i < next.size; i++)
            append_format(out, "\\x%02X", (uint8_t)bytes[i]);
    else
        append_bytes(out, bytes, next.size);
    return named || in_hex;
}

void append_symbol(text_buffer *out, episc_text symbol, bool quoted) {
    const size_t start = out->bytes.count;
    append_bytes(out, symbol.bytes, symbol.size);
    const episc_text copy = {buffer_text(out).bytes + start, symbol.size};
    if (!quoted && is_printable(copy) && is_bare_word(copy))
        return;
    out->bytes.count = start;
    append_string(out, "\"");
    bool escaped = false;
    for (size_t at = 0; at < symbol.size;) {
        const episc_char next = episc_decode(symbol.bytes + at, symbol.size - at);
        escaped = append_escaped(out, symbol.bytes + at, next, escaped);
        at += next.size;
    }
    append_string(out, "\"");
}

static void write_input(FILE *out, const catalog *set, pool *scratch) {
    text_buffer line = {.memory = scratch};
    for (size_t i = 0; i < set->input.count; i++) {
        const episc_setting *setting = &set->input.items[i];
        append_format(&line,
                      i == 0                 ? "%s "
                      : setting->flag->value ? " %s="
                                             : " %s",
                      setting->flag->name);
        if (setting->flag->value)
            append_symbol(&line, text_of(setting->value), false);
    }
    fprintf(out, "%s\n", buffer_text(&line).bytes);
}

static void write_model(FILE *out, const catalog *set) {
    fprintf(out, "\nmodel counted %" PRIu64 " {\n", set->model->training_events);
    for (uint32_t label = 1; label < interner_count(&set->symbols); label++)
        fprintf(out, "    %s = %" PRIu64 "\n", set->spellings[label],
                count_in_model(set->model, interner_key(&set->symbols, label)));
    fputs("}\n", out);
}

void write_catalog(FILE *out, const catalog *set, const char *comment) {
    pool *scratch = pool_new();
    fprintf(out, "%swindow %" PRIu32 "\n", comment, set->window);
    if (set->min_windows != DEFAULT_MIN_WINDOWS)
        fprintf(out, "min-windows %" PRIu64 "\n", set->min_windows);
    write_input(out, set, scratch);
    if (set->model)
        write_model(out, set);
    for (size_t i = 0; i < set->episodes.count; i++) {
        const listed_episode *listed = &set->episodes.items[i];
        const bool new_size = i == 0 || listed[-1].packed.size != listed->packed.size;
        fprintf(out, "%sepisode %s  # support %" PRIu64 "\n", new_size ? "\n" : "",
                episode_text(set, scratch, listed->packed), listed->support);
    }
    pool_free(scratch);
}
