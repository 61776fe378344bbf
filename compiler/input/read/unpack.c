/* xz, bzip2 and zstd, each by its own library. */
#include "build_options.h"
#include "host/io/encoding.h"
#include "input/read/filters.h"
#include "input/read/reading.h"

typedef enum { XZ, BZIP2, ZSTD, NOT_PACKED } packing;

static packing packing_of(episc_source *source) {
    if (episc_is_bzip2(source))
        return BZIP2;
    if (episc_starts_with(source, "\3757zXZ", 5))
        return XZ;
    const episc_text head = episc_peek(source, 4);
    const bool is_skippable = head.size >= 4 && (head.bytes[0] & 0xF0) == 0x50 &&
                              memcmp(head.bytes + 1, "\x2A\x4D\x18", 3) == 0;
    return is_skippable || episc_starts_with(source, "\x28\xB5\x2F\xFD", 4) ? ZSTD : NOT_PACKED;
}

bool is_packed(episc_source *source) {
    return packing_of(source) != NOT_PACKED;
}

#if HAVE_LZMA && HAVE_BZ2 && HAVE_ZSTD
#include <bzlib.h>
#include <limits.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

typedef enum { GOING, MEMBER_ENDED, DAMAGED, NO_MEMORY } progress;

typedef struct {
    packing kind;
    bool in_member; /* `cat a.xz b.xz` is one file with two */
    lzma_stream xz;
    bz_stream bzip2;
    ZSTD_DStream *zstd;
    size_t at;
    size_t size;
    char packed[1 << 16];
} unpacker;

/* These take from `packed`, and set *size to what they wrote. */
static progress step_xz(unpacker *state, char *buffer, size_t *size) {
    lzma_stream *stream = &state->xz;
    if (!state->in_member && lzma_stream_decoder(stream, UINT64_MAX, 0) != LZMA_OK)
        return NO_MEMORY;
    stream->next_in = (const uint8_t *)state->packed + state->at;
    stream->avail_in = state->size - state->at;
    stream->next_out = (uint8_t *)buffer;
    stream->avail_out = *size;
    const lzma_ret status = lzma_code(stream, LZMA_RUN);
    state->at = state->size - stream->avail_in;
    *size -= stream->avail_out;
    return status == LZMA_OK           ? GOING
           : status == LZMA_STREAM_END ? MEMBER_ENDED
           : status == LZMA_MEM_ERROR  ? NO_MEMORY
                                       : DAMAGED;
}

static progress step_bzip2(unpacker *state, char *buffer, size_t *size) {
    bz_stream *stream = &state->bzip2;
    if (!state->in_member) {
        BZ2_bzDecompressEnd(stream);
        if (BZ2_bzDecompressInit(stream, 0, 0) != BZ_OK)
            return NO_MEMORY;
    }
    stream->next_in = state->packed + state->at;
    stream->avail_in = (unsigned)(state->size - state->at);
    stream->next_out = buffer;
    stream->avail_out = (unsigned)*size;
    const int status = BZ2_bzDecompress(stream);
    state->at = state->size - stream->avail_in;
    *size -= stream->avail_out;
    return status == BZ_OK           ? GOING
           : status == BZ_STREAM_END ? MEMBER_ENDED
           : status == BZ_MEM_ERROR  ? NO_MEMORY
                                     : DAMAGED;
}

static progress step_zstd(unpacker *state, char *buffer, size_t *size) {
    if (!state->zstd &&
        (state->zstd = ZSTD_createDStream()) != NULL) /* Any window that --long can make. */
        ZSTD_DCtx_setParameter(state->zstd, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    if (!state->zstd)
        return NO_MEMORY;
    ZSTD_inBuffer in = {state->packed, state->size, state->at};
    ZSTD_outBuffer out = {NULL, *size, 0};
    out.dst = buffer;
    const size_t status = ZSTD_decompressStream(state->zstd, &out, &in);
    state->at = in.pos;
    *size = out.pos;
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation)
        return NO_MEMORY;
    return ZSTD_isError(status) ? DAMAGED : status == 0 ? MEMBER_ENDED : GOING;
}

static size_t read_packed(episc_source *source, char *buffer, size_t room) {
    static progress (*const steps[])(unpacker *, char *, size_t *) = {step_xz, step_bzip2,
                                                                      step_zstd};
    unpacker *state = source->state;
    for (;;) {
        if (state->at == state->size) {
            state->size = episc_read(source->inner, state->packed, sizeof state->packed);
            state->at = 0;
        }
        if (!state->in_member && state->size == 0)
            return 0;
        if (!state->in_member && state->packed[state->at] == 0) { /* padding */
            state->at++;
            continue;
        }
        size_t size = (size_t)episc_min(room, INT_MAX);
        const progress done = steps[state->kind](state, buffer, &size);
        state->in_member = done == GOING;
        if (done == NO_MEMORY)
            episc_fail_memory(source->memory);
        if (done == DAMAGED || (done == GOING && size == 0 && state->size == 0))
            episc_fail(source->memory, "cannot unpack %s: it is damaged or cut short",
                       source->name);
        if (size > 0)
            return size;
    }
}

static void close_unpacker(void *context) {
    unpacker *state = context;
    lzma_end(&state->xz);
    BZ2_bzDecompressEnd(&state->bzip2);
    ZSTD_freeDStream(state->zstd);
}

episc_source *unpack(episc_source *source) {
    const packing kind = packing_of(source);
    source = episc_add_filter(source, read_packed, sizeof(unpacker));
    ((unpacker *)source->state)->kind = kind;
    episc_defer(source->memory, close_unpacker, source->state);
    return source;
}
#else
episc_source *unpack(episc_source *source) {
    fail_unsupported(source->memory, "xz, bzip2 and zstd",
                     "liblzma-dev, libbz2-dev and libzstd-dev");
}
#endif
