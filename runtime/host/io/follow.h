/* Keeps reading a file as it grows, is truncated, or is rotated away. */
#ifndef EPISC_IO_FOLLOW_H
#define EPISC_IO_FOLLOW_H
#include "base/pool.h"
#include "host/io/source.h"

/* Which file a path's lines are coming from, and how far they have been handled. */
typedef struct {
    uint64_t inode;
    uint64_t head_size;
    uint64_t head_digest;
    uint64_t restarts;
    uint64_t handled; /* the origin of the last event: see host/events/sink.h */
    uint64_t resumed; /* lines that an earlier run handled */
} episc_bookmark;

/* How input is read while it is still being written. */
typedef struct {
    bool is_live;
    bool follows;
    uint64_t late;
    size_t inputs;             /* that share the waiting */
    episc_bookmark *bookmarks; /* by path, if there is a state file */
    word_vector unhandled;     /* origins that the earlier run still held, rising */
} episc_live;

/* Opens a path, which is the number `index`. If it `is_last` of its log and a regular file, it may
 * be followed; it then gives only whole lines, and ends when its context is `ending`. */
episc_source *episc_open_live(pool *memory, const episc_live *live, const char *path, size_t index,
                              bool is_last);

/* Whether an earlier run handled the event. Otherwise it moves the bookmark. */
bool episc_is_handled(const episc_live *live, uint64_t origin);

/* Whether any of the paths is a pipe or the like. */
bool episc_has_pipe(const char *const *paths, size_t count);

/* Pushes output out. If its reader has gone while the input is quiet, live input ends. */
void episc_flush_live(const pool *memory, FILE *out, bool is_quiet);

#endif
