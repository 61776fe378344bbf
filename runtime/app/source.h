/* Where bytes come from: a file, or a filter over another source. A failed read is fatal. */
#ifndef EPISC_APP_SOURCE_H
#define EPISC_APP_SOURCE_H

#include "app/message.h"

enum { EPISC_HEAD_SIZE = 16384 };

typedef struct episc_source episc_source;

typedef struct {
    size_t (*read)(episc_source *source, char *buffer, size_t size); /* 0 at the end */
    void (*close)(episc_source *source);                             /* may be NULL */
} episc_filter;

struct episc_source {
    const char *name;
    const episc_filter *filter;
    episc_source *inner;
    void *state;
    int descriptor;
    bool is_file; /* regular, unfiltered, and `size` bytes long */
    uint64_t size;
    bool ended;
    size_t head_at;
    size_t head_size;
    char head[EPISC_HEAD_SIZE];
};

/* "-" is standard input. */
episc_source *episc_open_file(const char *path);
episc_source *episc_open_descriptor(int descriptor, const char *name);

/* The new source owns `inner`, and `state_size` bytes of zeroed state. */
episc_source *episc_add_filter(episc_source *inner, const episc_filter *filter, size_t state_size);
void episc_close_source(episc_source *source);

/* The first bytes, without consuming them: at least `wanted` if the source has that many. */
episc_text episc_peek(episc_source *source, size_t wanted);
bool episc_starts_with(episc_source *source, const char *prefix, size_t size);

/* Returns as soon as it has anything, and 0 at the end. */
size_t episc_read(episc_source *source, char *buffer, size_t size);

/* For a source that is_file: moves to an offset, or reads at one until `size` or the end. */
void episc_seek(episc_source *source, uint64_t offset);
size_t episc_read_at(const episc_source *source, uint64_t offset, char *buffer, size_t size);

/* Turns UTF-16 into UTF-8, and refuses what is plainly not text. */
episc_source *episc_as_text(episc_source *source);

#endif
