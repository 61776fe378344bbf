/* Opens files, and hands each to its format's reader. */
#include "input/readers.h"

#include <ctype.h>
#include <string.h>

static episc_source *open_decoded(const reading *how, const char *path) {
    const episc_arguments settings = reading_settings(how);
    const char *encoding = episc_value(&settings, "encoding");
    episc_source *source = episc_open_file(path);
    if (episc_starts_with(source, "\x1F\x8B", 2))
        source = gunzip(source);
    if (encoding && !episc_is_event_stream(source))
        return recode(source, encoding);
    return episc_as_text(source);
}

static void note_guess(const reading *how, episc_source *source, input_format guess,
                       bool cautious) {
    const input_format likely =
        cautious && source->is_file ? guess_format(how, source, false) : guess;
    if (guess != FORMAT_UNKNOWN)
        episc_note("reading %s as %s; --input chooses another format", source->name,
                   format_name(guess));
    else if (likely != FORMAT_UNKNOWN)
        episc_note("reading %s as tokens between white space, but it looks like %s; try --input %s",
                   source->name, format_name(likely), format_name(likely));
    else if (!cautious)
        episc_note("reading %s as tokens between white space; --input chooses another format",
                   source->name);
}

data_files *open_data(reading *how, const char *const *paths, size_t count, bool cautious) {
    static const char *const standard_input[] = {"-"};
    data_files *files = POOL_ARRAY(how->memory, data_files, 1);
    *files = (data_files){how, count ? paths : standard_input, count ? count : 1, NULL};
    if (how->format != FORMAT_UNKNOWN)
        return files;
    files->first = open_decoded(how, files->paths[0]);
    how->guessed = true;
    const bool is_stream = episc_is_event_stream(files->first);
    const input_format guess =
        is_stream ? FORMAT_UNKNOWN : guess_format(how, files->first, cautious);
    if (!is_stream)
        note_guess(how, files->first, guess, cautious);
    settle_format(how, guess == FORMAT_UNKNOWN ? FORMAT_TOKENS : guess);
    return files;
}

episc_source *open_data_file(data_files *files, size_t index) {
    const bool is_open = index == 0 && files->first;
    episc_source *source = is_open ? files->first : open_decoded(files->how, files->paths[index]);
    const bool is_stream = episc_is_event_stream(source);
    if (is_stream && !files->how->guessed)
        episc_note_other_reading(source, describe_reading(files->how));
    if (is_open || is_stream || !files->how->guessed)
        return source;
    const input_format guess = guess_format(files->how, source, true);
    if (guess != FORMAT_UNKNOWN && guess != files->how->format)
        episc_fail("%s looks like %s, but the first file is read as %s; choose with --input",
                   source->name, format_name(guess), format_name(files->how->format));
    return source;
}

static void read_plain(reader *in) {
    for (episc_text chunk; next_chunk(in, &chunk);)
        episc_split_text(in->cutter.layout, in->piece.text, chunk.size, in->sink->emit,
                         in->sink->context);
}

static void free_reader(void *object) {
    reader *in = object;
    episc_free_cutter(&in->cutter);
    episc_free_piece(&in->piece);
}

/* After a failure that does not end the program, the reading's pool frees what is left. */
static void free_remains(void *object) {
    pool **memory = object;
    if (*memory)
        pool_free(*memory);
    *memory = NULL;
}

void read_source(reading *how, episc_source *source, const event_sink *sink) {
    static void (*const readers[])(reader *) = {read_plain, read_plain, read_plain,
                                                read_text,  read_csv,   read_jsonl,
                                                read_xes,   read_spmf,  read_fasta};
    pool **memory = POOL_ARRAY(how->memory, pool *, 1);
    *memory = pool_new();
    pool_defer(how->memory, free_remains, memory);
    reader *in = POOL_ARRAY(*memory, reader, 1);
    *in = (reader){.memory = *memory,
                   .how = how,
                   .settings = reading_settings(how),
                   .name = source->name,
                   .sink = sink};
    pool_defer(*memory, free_reader, in);
    const episc_layout layout = {how->format < FORMAT_CHARS ? (episc_split)how->format
                                                            : EPISC_CHARS,
                                 episc_value(&in->settings, "per-line") != NULL};
    in->cutter = episc_new_cutter(source, layout, EPISC_SMALLEST_PIECE);
    in->cutter.eager = true;
    in->piece = episc_new_piece(EPISC_SMALLEST_PIECE);
    readers[in->cutter.layout.split == EPISC_EVENT_STREAM ? FORMAT_TOKENS : how->format](in);
    end_sequence(in);
    free_remains(memory);
}

void read_data(void *files, const event_sink *sink) {
    data_files *all = files;
    for (size_t i = 0; i < all->count; i++) {
        episc_source *source = open_data_file(all, i);
        read_source(all->how, source, sink);
        episc_close_source(source);
    }
}

bool changes_spelling(const reading *how) {
    return how->format == FORMAT_TEXT || how->format == FORMAT_FASTA;
}

episc_text respell_symbol(void *how, episc_text symbol, bool quoted) {
    reading *as = how;
    if (as->format == FORMAT_TEXT)
        return respell_word(as, symbol, !quoted);
    char *upper = pool_copy(as->memory, symbol.bytes, symbol.size);
    for (size_t i = 0; i < symbol.size; i++)
        upper[i] = (char)toupper((unsigned char)upper[i]);
    return (episc_text){upper, symbol.size};
}
