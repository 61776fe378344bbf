/* Opens users' files, in any format, and hands each to its reader. */
#ifndef EPISC_READ_INPUT_H
#define EPISC_READ_INPUT_H

#include "host/io/source.h"
#include "input/log/log.h"
#include "input/read/reading.h"

/* Data to read in some way. */
typedef struct {
    reading *how;
    const char *const *paths;
    size_t count;
    const event_log *log; /* already read, in place of paths */
    episc_source *first;  /* already open, if its content told the format */
    const char *first_path;
} data_files;

/* Settles the format if it is still unknown, from the first file's name and content. A cautious
 * guess goes by the plainest signs only. */
data_files *open_data(reading *how, const episc_data *data, bool cautious);

bool reads_standard_input(const episc_data *data);

/* Unpacked and decoded. */
episc_source *open_data_file(data_files *files, size_t index);

/* Some of the files, with no learning. */
void read_files(data_files *files, size_t first, size_t end, event_log *log);

/* Reads one source, which the caller still owns, and ends its last sequence. */
void read_source(reading *how, episc_source *source, event_log *log);

/* Spells a set's symbol as the format spells its events: see `speller` in core/syntax/catalog.h. */
bool changes_spelling(const reading *how);
episc_text respell_symbol(void *how, episc_text symbol, bool quoted);

/* Their paths, or for a log the names that it has. */
const char *const *names_of_files(const data_files *files, size_t *count);

/* For a title: "today.csv and 2 more". */
const char *describe_data(pool *memory, const episc_data *data);

#endif
