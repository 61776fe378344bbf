#include "app/source.h"

#include "app/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static _Noreturn void fail_reading(const char *name) {
    episc_fail("cannot read %s: %s", name, strerror(errno));
}

static size_t read_descriptor(episc_source *source, char *buffer, size_t size) {
    ssize_t got;
    while ((got = read(source->descriptor, buffer, size)) < 0)
        if (errno != EINTR)
            fail_reading(source->name);
    return (size_t)got;
}

static void close_descriptor(episc_source *source) {
    if (source->descriptor != STDIN_FILENO)
        close(source->descriptor);
}

episc_source *episc_open_descriptor(int descriptor, const char *name) {
    static const episc_filter plain = {read_descriptor, close_descriptor};
    struct stat status;
    if (descriptor < 0 || fstat(descriptor, &status) != 0)
        fail_reading(name);
    episc_guard_input(descriptor, name);
    episc_source *source = episc_add_filter(NULL, &plain, 0);
    source->name = name;
    source->descriptor = descriptor;
    source->is_file =
        S_ISREG(status.st_mode) && status.st_size > 0 && lseek(descriptor, 0, SEEK_CUR) == 0;
    source->size = (uint64_t)status.st_size;
    return source;
}

episc_source *episc_open_file(const char *path) {
    if (strcmp(path, "-") != 0)
        return episc_open_descriptor(open(path, O_RDONLY | O_CLOEXEC), path);
    if (isatty(STDIN_FILENO))
        episc_note("reading events from the terminal; Ctrl-D ends them");
    return episc_open_descriptor(STDIN_FILENO, "standard input");
}

episc_source *episc_add_filter(episc_source *inner, const episc_filter *filter, size_t state_size) {
    episc_source *source = episc_allocate(1, sizeof *source);
    source->name = inner ? inner->name : NULL;
    source->filter = filter;
    source->inner = inner;
    source->state = episc_allocate(state_size, 1);
    return source;
}

void episc_close_source(episc_source *source) {
    while (source) {
        episc_source *inner = source->inner;
        if (source->filter->close)
            source->filter->close(source);
        free(source->state);
        free(source);
        source = inner;
    }
}

static size_t read_fresh(episc_source *source, char *buffer, size_t size) {
    const size_t got = source->ended ? 0 : source->filter->read(source, buffer, size);
    source->ended = got == 0;
    return got;
}

episc_text episc_peek(episc_source *source, size_t wanted) {
    while (source->head_size < episc_min(wanted, EPISC_HEAD_SIZE) && !source->ended)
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
        fail_reading(source->name);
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
            fail_reading(source->name);
        done += got > 0 ? (size_t)got : 0;
    }
    return done;
}
