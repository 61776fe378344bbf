#include "input/read/input.h"

#include "host/io/encoding.h"
#include "host/io/follow.h"
#include "host/io/rotation.h"
#include "input/raw/released/header.h"
#include "input/read/filters.h"
#include "input/read/formats.h"
#include "input/read/guess.h"
#include "input/read/learning.h"
#include "input/read/line_by_line.h"
#include "input/read/text.h"

#include <ctype.h>
#include <string.h>

enum { MOST_LAYERS = 3 }; /* of compression */

static episc_source *open_decoded(const data_files *files, size_t index) {
    reading *how = files->how;
    const char *path = files->paths[index];
    const char *encoding = how->options.encoding;
    const bool is_last = how->options.format != EPISC_INPUT_LOG ||
                         episc_end_of_log(files->paths, files->count, index) == index + 1;
    episc_source *source = episc_open_live(
        how->memory, how->live, path, index,
        is_last && (index + 1 == files->count || how->options.format != EPISC_INPUT_GUESSED));
    for (int layer = 0; layer < MOST_LAYERS; layer++)
        source = episc_starts_with(source, "\x1F\x8B", 2) ? gunzip(source)
                 : is_packed(source)                      ? unpack(source)
                                                          : source;
    encoding = encoding ? encoding : declared_encoding(source);
    if (!encoding || episc_is_event_stream(source))
        return episc_as_text(source);
    episc_refuse_packed(source);
    return recode(source, encoding);
}

static bool may_want_per_line(const reading *how, episc_source *source) {
    return !how->options.per_line && source->is_file &&
           has_lines_of_tokens(episc_peek(source, EPISC_HEAD_SIZE));
}

static void note_guess(const reading *how, episc_source *source, episc_input_format guess,
                       bool cautious) {
    const episc_input_format likely =
        cautious && source->is_file ? guess_format(how, source, false) : guess;
    if (guess != EPISC_INPUT_GUESSED)
        episc_note(source->memory, "reading %s as %s; --input chooses another format", source->name,
                   format_name(guess));
    else if (likely == EPISC_INPUT_GUESSED && source->is_file &&
             looks_like_log(episc_peek(source, EPISC_HEAD_SIZE)))
        episc_note(source->memory,
                   "reading %s as tokens between white space, but it looks like a raw log; try "
                   "--input log",
                   source->name);
    else if (likely != EPISC_INPUT_GUESSED)
        episc_note(source->memory,
                   "reading %s as tokens between white space, but it looks like %s; try --input %s",
                   source->name, format_name(likely), format_name(likely));
    else if (!cautious)
        episc_note(source->memory,
                   "reading %s as tokens between white space; %s--input chooses another format",
                   source->name,
                   may_want_per_line(how, source) ? "--per-line keeps its lines apart, and " : "");
}

bool reads_standard_input(const episc_data *data) {
    bool found = data->count == 0;
    for (size_t i = 0; i < data->count; i++)
        found |= strcmp(data->paths[i], "-") == 0;
    return found && !data->log;
}

static data_files *put_in_order(data_files *files) {
    if (files->how->options.format == EPISC_INPUT_LOG)
        files->paths = episc_order_rotated(files->how->memory, files->paths, files->count);
    return files;
}

data_files *open_data(reading *how, const episc_data *data, bool cautious) {
    static const char *const standard_input[] = {"-"};
    data_files *files = POOL_ARRAY(how->memory, data_files, 1);
    *files = (data_files){how,
                          data->count ? data->paths : standard_input,
                          data->count ? data->count : 1,
                          data->log,
                          NULL,
                          NULL};
    if (data->log && how->options.format == EPISC_INPUT_GUESSED)
        overlay_options(how->memory, &how->options, &data->log->input);
    else if (data->log && how->options.known_templates.count == 0)
        overlay_options(how->memory, &how->options,
                        &(episc_input_options){.known_templates = data->log->input.known_templates,
                                               .layouts = data->log->input.layouts});
    if (how->options.format != EPISC_INPUT_GUESSED)
        return put_in_order(files);
    files->first = open_decoded(files, 0);
    files->first_path = files->paths[0];
    how->guessed = true;
    const bool is_stream = episc_is_event_stream(files->first);
    const episc_input_format guess =
        is_stream ? EPISC_INPUT_GUESSED : guess_format(how, files->first, cautious);
    const char *foreign = is_stream || guess != EPISC_INPUT_GUESSED
                              ? NULL
                              : foreign_format(episc_peek(files->first, 1));
    if (foreign)
        episc_fail(how->memory,
                   "%s looks like %s, which episc does not read; convert it, or force a format "
                   "with --input",
                   files->first->name, foreign);
    if (!is_stream)
        note_guess(how, files->first, guess, cautious);
    settle_format(how, guess == EPISC_INPUT_GUESSED ? EPISC_INPUT_TOKENS : guess);
    return put_in_order(files);
}

episc_source *open_data_file(data_files *files, size_t index) {
    /* Once rotated files are in order, another may come first, and another be followed. */
    const bool is_open = files->first && files->paths[index] == files->first_path &&
                         (!files->first->inner && files->first->is_file
                              ? !files->how->live->follows && !files->how->live->bookmarks
                              : index == 0 || !files->how->live->follows);
    episc_source *source = is_open ? files->first : open_decoded(files, index);
    files->first = is_open ? NULL : files->first;
    const bool is_stream = episc_is_event_stream(source);
    if (files->how->feed)
        episc_when_quiet(source, episc_rest_sink, files->how->feed->player.sink);
    if (is_stream && !files->how->guessed)
        episc_note_other_reading(source, describe_reading(files->how));
    if (is_open || is_stream || !files->how->guessed ||
        files->how->options.format == EPISC_INPUT_LOG)
        return source;
    const episc_input_format guess = guess_format(files->how, source, true);
    if (guess != EPISC_INPUT_GUESSED && guess != files->how->options.format)
        episc_fail(source->memory,
                   "%s looks like %s, but the first file is read as %s; choose with --input",
                   source->name, format_name(guess), format_name(files->how->options.format));
    return source;
}

static reader *start_reading(reading *how, episc_source *source, event_log *log) {
    reader *in = open_reader(how, source, log);
    start_log_file(log, source->name);
    return in;
}

static void finish_reading(reader *in) {
    if (!in->how->feed) /* The files of a live input are one log. */
        end_log_sequence(in->log);
    episc_pool_free(in->memory);
}

void read_source(reading *how, episc_source *source, event_log *log) {
    static void (*const readers[])(reader *) = {
        [EPISC_INPUT_TOKENS] = read_plain, [EPISC_INPUT_LINES] = read_plain,
        [EPISC_INPUT_CHARS] = read_plain,  [EPISC_INPUT_TEXT] = read_text,
        [EPISC_INPUT_CSV] = read_csv,      [EPISC_INPUT_JSONL] = read_jsonl,
        [EPISC_INPUT_XES] = read_xes,      [EPISC_INPUT_SPMF] = read_spmf,
        [EPISC_INPUT_FASTA] = read_fasta,  [EPISC_INPUT_LOG] = read_raw_log};
    reader *in = start_reading(how, source, log);
    if (episc_is_timed_stream(source))
        read_timed_stream(in);
    else
        (in->cutter.layout.split == EPISC_EVENT_STREAM ? read_plain
                                                       : readers[how->options.format])(in);
    finish_reading(in);
}

/* Reads a raw log and the files that continue it. Returns the number of the next file. */
static size_t read_rotated(data_files *files, size_t index, episc_source *source, event_log *log) {
    reader *first = start_reading(files->how, source, log);
    raw_reader *raw = start_raw_log(first);
    read_raw_lines(raw, first);
    for (const size_t end = episc_end_of_log(files->paths, files->count, index++); index < end;
         index++) {
        if (files->how->feed)
            files->how->feed->player.file = index;
        episc_source *next = open_data_file(files, index);
        reader *in = open_reader(files->how, next, log);
        read_raw_lines(raw, in);
        episc_pool_free(in->memory);
        episc_close_source(next);
    }
    finish_raw_log(raw);
    finish_reading(first);
    return index;
}

void read_files(data_files *files, size_t first, size_t end, event_log *log) {
    for (size_t i = first; i < end;) {
        if (files->how->feed)
            files->how->feed->player.file = i;
        episc_source *source = open_data_file(files, i);
        const bool is_rotated = files->how->options.format == EPISC_INPUT_LOG &&
                                i + 1 < files->count &&
                                episc_is_same_log(files->paths[i], files->paths[i + 1]) &&
                                !episc_is_event_stream(source) && episc_peek(source, 1).size > 0;
        if (is_rotated) {
            i = read_rotated(files, i, source, log);
        } else {
            read_source(files->how, source, log);
            i++;
        }
        episc_close_source(source);
    }
}

bool changes_spelling(const reading *how) {
    return how->options.format == EPISC_INPUT_TEXT || how->options.format == EPISC_INPUT_FASTA;
}

episc_text respell_symbol(void *how, episc_text symbol, bool quoted) {
    reading *as = how;
    if (as->options.format == EPISC_INPUT_TEXT)
        return respell_word(as, symbol, !quoted);
    char *upper = episc_pool_copy(as->memory, symbol.bytes, symbol.size);
    for (size_t i = 0; i < symbol.size; i++)
        upper[i] = (char)toupper((unsigned char)upper[i]);
    return (episc_text){upper, symbol.size};
}

const char *const *names_of_files(const data_files *files, size_t *count) {
    *count = files->count;
    if (!files->log || files->log->files.count == 0)
        return files->paths;
    const char **names =
        POOL_ARRAY(files->how->memory, const char *, *count = files->log->files.count);
    for (size_t i = 0; i < *count; i++)
        names[i] = files->log->files.items[i].name;
    return names;
}

const char *describe_data(pool *memory, const episc_data *data) {
    const size_t count = data->log ? data->log->files.count : data->count;
    const char *first =
        count == 0 ? "-" : base_name(data->log ? data->log->files.items->name : data->paths[0]);
    return format_text(memory, count > 1 ? "%s and %zu more" : "%s",
                       strcmp(first, "-") == 0 ? "standard input" : first, count - 1);
}
