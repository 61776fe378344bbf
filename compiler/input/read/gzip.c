#include "build_options.h"
#include "input/read/filters.h"
#include "input/read/reading.h"

#if HAVE_ZLIB
#include <limits.h>
#include <zlib.h>

typedef struct {
    z_stream stream;
    bool between_members; /* `cat a.gz b.gz` is one file with two */
    unsigned char packed[1 << 16];
} gzip_state;

static bool refill(episc_source *source, gzip_state *state) {
    z_stream *stream = &state->stream;
    if (stream->avail_in > 0)
        return true;
    stream->next_in = state->packed;
    stream->avail_in = (uInt)episc_read(source->inner, (char *)state->packed, sizeof state->packed);
    return stream->avail_in > 0;
}

static size_t read_gzip(episc_source *source, char *buffer, size_t size) {
    gzip_state *state = source->state;
    z_stream *stream = &state->stream;
    const uInt room = (uInt)episc_min(size, UINT_MAX);
    stream->next_out = (Bytef *)buffer;
    stream->avail_out = room;
    while (stream->avail_out == room) {
        if (!refill(source, state) && state->between_members)
            return 0;
        if (state->between_members && *stream->next_in == 0) { /* padding, as on tape */
            stream->next_in++;
            stream->avail_in--;
            continue;
        }
        const int status = inflate(stream, Z_NO_FLUSH);
        state->between_members = status == Z_STREAM_END;
        if (status == Z_STREAM_END)
            inflateReset(stream);
        else if (status == Z_MEM_ERROR)
            episc_fail_memory(source->memory);
        else if (status != Z_OK)
            episc_fail(source->memory, "cannot unpack %s: %s", source->name,
                       stream->msg ? stream->msg : "it is cut short");
    }
    return room - stream->avail_out;
}

static void close_gzip(void *stream) {
    inflateEnd(stream);
}

episc_source *gunzip(episc_source *source) {
    const int gzip_only = 16;
    source = episc_add_filter(source, read_gzip, sizeof(gzip_state));
    if (inflateInit2(&((gzip_state *)source->state)->stream, MAX_WBITS + gzip_only) != Z_OK)
        episc_fail_memory(source->memory);
    episc_defer(source->memory, close_gzip, &((gzip_state *)source->state)->stream);
    return source;
}
#else
episc_source *gunzip(episc_source *source) {
    fail_unsupported(source->memory, "gzip", "zlib1g-dev");
}
#endif
