/* Cuts a source into pieces that can be cleaned and split each on its own. */
#ifndef EPISC_APP_PIECES_H
#define EPISC_APP_PIECES_H

#include "app/framing.h"
#include "core/split.h"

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
    uint64_t remaining; /* bytes still to read; UINT64_MAX for all */
    bool finished;      /* the last piece is out */
    char *held;         /* the bytes after the last cut */
    size_t held_size;
    bool inside_stream; /* the pieces so far leave an event stream unclosed */
    char tail[16];      /* the last bytes read */
} episc_cutter;

episc_piece episc_new_piece(size_t capacity);
void episc_free_piece(episc_piece *piece);

/* Reads with `layout`, unless the source is an event stream. Use pieces of one capacity. */
episc_cutter episc_new_cutter(episc_source *source, episc_layout layout, size_t capacity);
void episc_free_cutter(episc_cutter *cutter);

/* Reads the next piece, which may be empty. An event too long for a piece loses its middle. */
void episc_cut_piece(episc_cutter *cutter, episc_piece *piece);

/* Fails if an event stream in a regular file is cut short. Reading to its end checks that too. */
void episc_check_stream_file(episc_cutter *cutter);

/* Makes the piece's text composed UTF-8. */
void episc_clean_piece(episc_piece *piece, episc_split split);

void episc_note_legacy(const char *name);

#endif
