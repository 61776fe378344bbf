/* One reader for each format, and what they are built on. */
#ifndef INPUT_READERS_H
#define INPUT_READERS_H

#include "input/input.h"

/* The most that one row, record or element may take. */
enum { LONGEST_RECORD_MB = 16, LONGEST_RECORD = LONGEST_RECORD_MB << 20 };

/* One source being read. Everything in `memory` goes when it ends. */
typedef struct {
    pool *memory;
    reading *how;
    episc_arguments settings;
    const char *name;
    const event_sink *sink;

    episc_cutter cutter;
    episc_piece piece;
    size_t offset;
    uint64_t line;  /* of the last fragment */
    bool line_open; /* the last fragment did not end its line */
    bool after_return;
} reader;

/* Part of a line, without its ending, in composed UTF-8. Only very long lines come in parts. */
typedef struct {
    episc_text text;
    bool starts_line;
    bool ends_line;
} fragment;

/* These return false at the end. Use one or the other. */
bool next_chunk(reader *in, episc_text *chunk);
bool next_fragment(reader *in, fragment *part);

void emit_event(const reader *in, episc_text event);
void end_sequence(const reader *in);

_Noreturn EPISC_PRINTF(3) void fail_line(const reader *in, uint64_t line, const char *format, ...);

/* For a format whose library this build lacks. */
_Noreturn void fail_unsupported(const char *what, const char *package);

void read_text(reader *in);
void read_csv(reader *in);
void read_jsonl(reader *in);
void read_xes(reader *in);
void read_spmf(reader *in);
void read_fasta(reader *in);

/* Filters. Each takes over its source. */
episc_source *gunzip(episc_source *source);
episc_source *recode(episc_source *source, const char *encoding);

/* FORMAT_UNKNOWN if nothing points to a format. */
input_format guess_format(const reading *how, episc_source *source, bool cautious);

/* The likeliest CSV delimiter of some lines, and the share of them that agree on a width over 1. */
typedef struct {
    char delimiter;
    size_t rows;
    double agreement;
} delimiter_guess;

delimiter_guess guess_delimiter(episc_text head);

episc_text respell_word(reading *how, episc_text word, bool stemmed);

#endif
