#include "host/io/source.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MILLISECONDS_BETWEEN_CHECKS = 100 };

static _Noreturn void fail_reading(const episc_source *source) {
    episc_fail(source->memory, "cannot read %s: %s", source->name,
               errno == EISDIR ? "it is a directory; name the files in it" : strerror(errno));
}

/* Waiting in slices lets a call be cancelled, and serves a descriptor that does not block. */
static size_t read_descriptor(episc_source *source, char *buffer, size_t size) {
    for (struct pollfd wanted = {source->descriptor, POLLIN, 0};;) {
        episc_check(episc_context_of(source->memory));
        if (source->is_live && episc_context_of(source->memory)->ending)
            return 0;
        if (!source->is_file && poll(&wanted, 1, MILLISECONDS_BETWEEN_CHECKS) <= 0) {
            if (source->on_quiet)
                source->on_quiet(source->quiet_context);
            continue;
        }
        const ssize_t got = read(source->descriptor, buffer, size);
        if (got >= 0)
            return (size_t)got;
        if (errno != EINTR && errno != EAGAIN)
            fail_reading(source);
    }
}

static void close_descriptor(void *source) {
    if (((episc_source *)source)->descriptor >= 0)
        close(((episc_source *)source)->descriptor);
}

static void vet_source(const episc_source *source) {
    const episc_host *host = &episc_context_of(source->memory)->host;
    const char *objection =
        host->vet_input ? host->vet_input(host->user, source->descriptor, source->name) : NULL;
    if (objection)
        episc_fail(source->memory, "%s", objection);
}

episc_source *episc_open_file(pool *memory, const char *path) {
    const bool is_standard = strcmp(path, "-") == 0;
    episc_source *source =
        episc_new_source(memory, is_standard ? "standard input" : path, read_descriptor, 0);
    source->descriptor = is_standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (source->descriptor >= 0 && !is_standard)
        episc_defer(source->memory, close_descriptor, source);
    struct stat status;
    if (source->descriptor < 0 || fstat(source->descriptor, &status) != 0)
        fail_reading(source);
    vet_source(source);
    if (is_standard && isatty(STDIN_FILENO))
        episc_note(memory, "reading events from the terminal; Ctrl-D ends them");
    source->is_file = S_ISREG(status.st_mode) && status.st_size > 0 &&
                      lseek(source->descriptor, 0, SEEK_CUR) == 0;
    source->size = (uint64_t)status.st_size;
    return source;
}

static episc_source *make_source(pool *own, const char *name, episc_filter *filter,
                                 size_t state_size) {
    episc_source *source = POOL_ARRAY(own, episc_source, 1);
    source->memory = own;
    source->name = name;
    source->filter = filter;
    source->state = episc_allocate(own, state_size, 1);
    return source;
}

episc_source *episc_new_source(pool *memory, const char *name, episc_filter *filter,
                               size_t state_size) {
    return make_source(episc_pool_new(memory), name, filter, state_size);
}

episc_source *episc_add_filter(episc_source *inner, episc_filter *filter, size_t state_size) {
    episc_source *source = make_source(inner->memory, inner->name, filter, state_size);
    source->inner = inner;
    source->is_live = inner->is_live;
    return source;
}

void episc_close_source(episc_source *source) {
    episc_pool_free(source->memory);
}

void episc_when_quiet(episc_source *source, void (*on_quiet)(void *context), void *context) {
    while (source->inner)
        source = source->inner;
    source->on_quiet = on_quiet;
    source->quiet_context = context;
}

uint32_t episc_restarts_of(const episc_source *source) {
    return source ? source->restarts + episc_restarts_of(source->inner) : 0;
}

bool episc_is_stored(const episc_source *source) {
    while (source->inner)
        source = source->inner;
    return source->is_file && !source->is_live;
}

static size_t read_fresh(episc_source *source, char *buffer, size_t size) {
    const size_t got = source->ended ? 0 : source->filter(source, buffer, size);
    source->ended = got == 0;
    return got;
}

episc_text episc_peek(episc_source *source, size_t wanted) {
    while (source->head_size < episc_min(wanted, EPISC_HEAD_SIZE) && !source->ended &&
           !(source->is_live && memchr(source->head, '\n', source->head_size)))
        source->head_size += read_fresh(source, source->head + source->head_size,
                                        EPISC_HEAD_SIZE - source->head_size);
    return (episc_text){source->head, source->head_size};
}

/* Asks for a byte at a time, so that a live pipe is never waited on once the answer is no. */
bool episc_starts_with(episc_source *source, const char *prefix, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (episc_peek(source, i + 1).size <= i || source->head[i] != prefix[i])
            return false;
    return true;
}

size_t episc_read(episc_source *source, char *buffer, size_t size) {
    if (source->head_at == source->head_size)
        return read_fresh(source, buffer, size);
    const size_t taken = (size_t)episc_min(size, source->head_size - source->head_at);
    memcpy(buffer, source->head + source->head_at, taken);
    source->head_at += taken;
    return taken;
}

void episc_seek(episc_source *source, uint64_t offset) {
    if (lseek(source->descriptor, (off_t)offset, SEEK_SET) < 0)
        fail_reading(source);
    source->head_at = source->head_size;
    source->ended = false;
}

size_t episc_read_at(const episc_source *source, uint64_t offset, char *buffer, size_t size) {
    size_t done = 0;
    while (done < size) {
        const ssize_t got =
            pread(source->descriptor, buffer + done, size - done, (off_t)(offset + done));
        if (got == 0)
            break;
        if (got < 0 && errno != EINTR)
            fail_reading(source);
        done += got > 0 ? (size_t)got : 0;
    }
    return done;
}
