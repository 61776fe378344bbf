/* xz, bzip2, zstd and lz4, by libarchive. */
#include "build_options.h"
#include "read/filters.h"
#include "read/reading.h"

#include <string.h>

bool is_packed(episc_source *source) {
    const episc_text head =
        episc_starts_with(source, "BZh", 3) ? episc_peek(source, 10) : text_of("");
    const bool is_bzip2 = head.size >= 10 && (memcmp(head.bytes + 4, "1AY&SY", 6) == 0 ||
                                              memcmp(head.bytes + 4, "\x17rE8P\x90", 6) == 0);
    return is_bzip2 || episc_starts_with(source, "\3757zXZ", 5) ||
           episc_starts_with(source, "\x28\xB5\x2F\xFD", 4) ||
           episc_starts_with(source, "\x04\x22\x4D\x18", 4);
}

#if HAVE_ARCHIVE
#include <archive.h>

typedef struct {
    episc_source *source;
    struct archive *archive;
    size_t size;
    char packed[1 << 16];
} unpacker;

static void refill(void *context) {
    unpacker *state = context;
    state->size = episc_read(state->source->inner, state->packed, sizeof state->packed);
}

/* A failure must not jump through libarchive. It waits in the context for check_status. */
static la_ssize_t supply(struct archive *archive, void *context, const void **bytes) {
    (void)archive;
    unpacker *state = context;
    *bytes = state->packed;
    return episc_try(episc_context_of(state->source->memory), refill, state)
               ? (la_ssize_t)state->size
               : -1;
}

static void check_status(const unpacker *state, la_ssize_t status) {
    episc_check(episc_context_of(state->source->memory));
    const char *cause = status < 0 ? archive_error_string(state->archive) : NULL;
    if (status < 0)
        episc_fail(state->source->memory, "cannot unpack %s: %s", state->source->name,
                   cause ? cause : "it is damaged or cut short");
}

static size_t read_packed(episc_source *source, char *buffer, size_t size) {
    const unpacker *state = source->state;
    const la_ssize_t got = archive_read_data(state->archive, buffer, size);
    check_status(state, got);
    return (size_t)got;
}

static size_t read_nothing(episc_source *source, char *buffer, size_t size) {
    (void)source;
    memset(buffer, 0, size);
    return 0;
}

static void close_archive(void *archive) {
    archive_read_free(archive);
}

episc_source *unpack(episc_source *source) {
    source = episc_add_filter(source, read_packed, sizeof(unpacker));
    unpacker *state = source->state;
    state->source = source;
    if (!(state->archive = archive_read_new()))
        episc_fail_memory(source->memory);
    episc_defer(source->memory, close_archive, state->archive);
    archive_read_support_filter_xz(state->archive);
    archive_read_support_filter_bzip2(state->archive);
    archive_read_support_filter_zstd(state->archive);
    archive_read_support_filter_lz4(state->archive);
    archive_read_support_format_raw(state->archive);
    archive_read_support_format_empty(state->archive);
    check_status(state, archive_read_open(state->archive, state, NULL, supply, NULL));
    struct archive_entry *entry = NULL;
    const int status = archive_read_next_header(state->archive, &entry);
    check_status(state, status);
    if (archive_filter_count(state->archive) < 2)
        episc_fail(source->memory, "cannot unpack %s: it is damaged or cut short", source->name);
    source->filter = status == ARCHIVE_EOF ? read_nothing : read_packed;
    return source;
}
#else
episc_source *unpack(episc_source *source) {
    fail_unsupported(source->memory, "xz, bzip2 and zstd", "libarchive-dev");
}
#endif
