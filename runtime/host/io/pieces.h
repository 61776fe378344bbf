/* Cuts a source into pieces that can be cleaned and split each on its own. */
#ifndef EPISC_IO_PIECES_H
#define EPISC_IO_PIECES_H

#include "host/io/framing.h"
#include "scan/split.h"

/* More than the longest symbol, however it is spelled. */
enum { EPISC_SMALLEST_PIECE = 1 << 18 };

typedef struct {
    size_t capacity;
    char *raw;
    char *clean;
    char *text; /* one of the two */
    size_t size;
    bool legacy; /* some piece was not UTF-8 */
} episc_piece;

typedef struct {
    episc_source *source;
    episc_layout layout;
    bool eager;         /* hand over what has arrived, without waiting for a full piece */
    bool keeps_lines;   /* whole, unless one fills a piece; for a layout that could cut them */
    uint64_t remaining; /* bytes still to read; UINT64_MAX for all */
    bool finished;      /* the last piece is out */
    char *held;         /* the bytes after the last cut */
    size_t held_size;
    bool inside_stream; /* the pieces so far leave an event stream unclosed */
    bool after_return;  /* they end in a carriage return */
    bool has_noted_legacy;
    char tail[16]; /* the last bytes read */
} episc_cutter;

episc_piece episc_new_piece(pool *memory, size_t capacity);

/* Reads with `layout`, unless the source is an event stream. Use pieces of one capacity.
 * The cutter goes with its source. */
episc_cutter episc_new_cutter(episc_source *source, episc_layout layout, size_t capacity);

/* Reads the next piece, which may be empty. An event too long for a piece loses its middle. */
void episc_cut_piece(episc_cutter *cutter, episc_piece *piece);

/* The same for readers that count lines: where a CRLF is cut in two, its second half is dropped.
 * A piece of zeros gets its memory from the source. Returns false if the last piece is out. */
bool episc_take_piece(episc_cutter *cutter, episc_piece *piece);

/* Fails if an event stream in a regular file is cut short. Reading to its end checks that too. */
void episc_check_stream_file(episc_cutter *cutter);

/* Makes the piece's text composed UTF-8. */
void episc_clean_piece(episc_piece *piece, episc_split split);

void episc_note_legacy(const pool *memory, const char *name);

/* Gives that note for the source's first piece that needs it. */
void episc_note_legacy_piece(episc_cutter *cutter, const episc_piece *piece);

#endif
