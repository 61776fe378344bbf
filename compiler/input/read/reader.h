/* What the reader of each format is built on: a source, as clean chunks or lines. */
#ifndef EPISC_READ_READER_H
#define EPISC_READ_READER_H

#include "base/place.h"
#include "host/io/pieces.h"
#include "input/log/log.h"
#include "input/read/reading.h"

/* The most that one row, record or element may take. */
enum { LONGEST_RECORD_MB = 16, LONGEST_RECORD = LONGEST_RECORD_MB << 20 };

/* One source being read. Everything in `memory` goes when it ends. */
typedef struct {
    pool *memory;
    reading *how;

    const char *name;
    event_log *log;

    episc_cutter cutter;
    episc_piece piece;
    episc_text rest; /* of the piece at hand */
    bool is_last_piece;
    uint64_t line;     /* of the last fragment */
    bool line_open;    /* the last fragment did not end its line */
    bool keeps_marks;  /* uncomposed, as the reader composes its values itself */
    uint32_t restarts; /* of the source, so far */
} reader;

/* Part of a line, without its ending, in composed UTF-8. Only very long lines come in parts. */
typedef struct {
    episc_text text;
    bool starts_line;
    bool ends_line;
} fragment;

/* Close it by freeing its `memory`. The caller still owns the source. */
reader *open_reader(reading *how, episc_source *source, event_log *log);

/* These return false at the end. Use one or the other. */
bool next_chunk(reader *in, episc_text *chunk);
bool next_fragment(reader *in, fragment *part);

/* Their parts, for pieces that are cut elsewhere. Any thread may clean one. */
void clean_chunk(const reader *in, episc_piece *piece);
void start_chunk(reader *in, const episc_piece *piece, bool is_last);
bool cut_fragment(reader *in, fragment *part);

/* Whether the next fragment may have to be waited for. */
bool is_about_to_wait(const reader *in);

/* Does the work for one row. In live input a bad row is noted and skipped, and this returns false.
 */
bool try_row(reader *in, episc_work *work, void *argument);

#define fail_line(in, line, ...) fail_in_data((in)->memory, (in)->name, line, __VA_ARGS__)

#endif
