/* Reads users' files, in any format, as events. */
#ifndef INPUT_INPUT_H
#define INPUT_INPUT_H

#include "app/flags.h"
#include "app/pieces.h"
#include "util/text.h"

/* In the order of the --input flag's choices. The first three are those of episc_split. */
typedef enum {
    FORMAT_TOKENS,
    FORMAT_LINES,
    FORMAT_CHARS,
    FORMAT_TEXT,
    FORMAT_CSV,
    FORMAT_JSONL,
    FORMAT_XES,
    FORMAT_SPMF,
    FORMAT_FASTA,
    FORMAT_UNKNOWN
} input_format;

typedef struct {
    episc_emit *emit;
    void (*pause)(void *context); /* before waiting for more input; may be NULL */
    void *context;
} event_sink;

/* Sends all its events to a sink. */
typedef void event_producer(void *context, const event_sink *sink);

typedef struct word_speller word_speller;

/* How to read: the flags, laid over an .ep file's `input` statement. */
typedef struct {
    pool *memory;
    VECTOR(episc_setting) settings;
    input_format format;
    bool guessed;
    const char *folder; /* the .ep file's, where its list of stop words may be */
    word_speller *words;
    uint64_t timed_events; /* in all that was read so far */
    uint64_t tied_events;
} reading;

/* Some files to read in that way. */
typedef struct {
    reading *how;
    const char *const *paths;
    size_t count;
    episc_source *first; /* already open, if its content told the format */
} data_files;

/* The first of these flags is --input. */
const episc_flag *input_flags(void);
bool is_input_flag(const episc_flag *flag);
const char *format_name(input_format format);
input_format format_of_extension(const char *path);

/* `stated` is the `input` statement of the file at `path`, which may be NULL. */
reading *new_reading(pool *memory, const episc_arguments *arguments, const episc_setting *stated,
                     size_t stated_count, const char *path);

/* The settings, for episc_value and its kin. */
episc_arguments reading_settings(const reading *how);
void add_setting(reading *how, const char *name, const char *value);

/* The format and the flags that shape events, without values, as columns' names vary by file. */
const char *describe_reading(const reading *how);

/* The character that --delimiter's value stands for, or 0. */
char delimiter_named(const char *name);

/* Why the settings do not suit the format, or NULL. */
const char *find_fault(pool *memory, const episc_arguments *settings, input_format format);

/* Fixes the format, and fails if a setting does not go with it. The format becomes the first
 * setting, as an `input` statement has it. */
void settle_format(reading *how, input_format format);

/* Settles the format if it is still unknown, from the first file's name and content. A cautious
 * guess goes by the plainest signs only. No paths mean standard input. */
data_files *open_data(reading *how, const char *const *paths, size_t count, bool cautious);

/* Unpacked and decoded. */
episc_source *open_data_file(data_files *files, size_t index);

/* An event_producer that reads a data_files. */
void read_data(void *files, const event_sink *sink);

/* Reads one source, which the caller still owns, and ends its last sequence. */
void read_source(reading *how, episc_source *source, const event_sink *sink);

/* Spells a set's symbol as the format spells its events: see `speller` in syntax/catalog.h. */
bool changes_spelling(const reading *how);
episc_text respell_symbol(void *how, episc_text symbol, bool quoted);

#endif
