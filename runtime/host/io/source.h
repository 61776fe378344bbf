/* Where bytes come from: a file, or a filter over another source.  */
#ifndef EPISC_IO_SOURCE_H
#define EPISC_IO_SOURCE_H

#include "base/message.h"

#include <sys/stat.h>

enum { EPISC_HEAD_SIZE = 16384 };

typedef struct episc_source episc_source;

/* Returns 0 at the end. */
typedef size_t episc_filter(episc_source *source, char *buffer, size_t size);

struct episc_source {
    pool *memory; /* its own, shared with the sources that it filters */
    const char *name;
    episc_filter *filter;
    episc_source *inner;
    void *state;
    int descriptor;
    bool is_file; /* regular, unfiltered, and `size` bytes long */
    uint64_t size;
    bool ended;
    char stream_version; /* if it is an event stream, once that was looked at */

    /* A live source is never waited on for more than a line. */
    bool is_live;
    void (*on_quiet)(void *context); /* called while it waits; may be NULL */
    void *quiet_context;
    uint32_t restarts; /* how often a followed file began anew */

    size_t head_at;
    size_t head_size;
    char head[EPISC_HEAD_SIZE];
};

/* "-" is standard input. */
episc_source *episc_open_file(pool *memory, const char *path);

/* Both give `state_size` bytes of zeroed state. A filter takes over its inner source. */
episc_source *episc_new_source(pool *memory, const char *name, episc_filter *filter,
                               size_t state_size);
episc_source *episc_add_filter(episc_source *inner, episc_filter *filter, size_t state_size);
void episc_close_source(episc_source *source);

/* Has the source, under all its filters, call this while it waits. */
void episc_when_quiet(episc_source *source, void (*on_quiet)(void *context), void *context);

/* How often the followed file under its filters has begun anew. */
uint32_t episc_restarts_of(const episc_source *source);

/* Whether a regular file lies under its filters, so that no read waits for a writer. */
bool episc_is_stored(const episc_source *source);

/* The first bytes, without consuming them: at least `wanted` if the source has that many. */
episc_text episc_peek(episc_source *source, size_t wanted);
bool episc_starts_with(episc_source *source, const char *prefix, size_t size);

/* Returns as soon as it has anything, and 0 at the end. */
size_t episc_read(episc_source *source, char *buffer, size_t size);

/* For a source that is_file: moves to an offset, or reads at one until `size` or the end. */
void episc_seek(episc_source *source, uint64_t offset);
size_t episc_read_at(const episc_source *source, uint64_t offset, char *buffer, size_t size);

EPISC_INLINE bool episc_is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

#endif
