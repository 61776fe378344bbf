#include "host/io/follow.h"

#include "host/io/origin.h"

#include <assert.h>
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum {
    MILLISECONDS_BETWEEN_LOOKS = 100,
    READ_SIZE = 1 << 16,
    LONGEST_HELD_LINE = 1 << 24,
    REMEMBERED_BYTES = 64,
    HEAD_BYTES = 256,
    SECONDS_TO_LINGER = 300 /* on a renamed file, whose writer may not have been told */
};

/* One open file. */
typedef struct {
    int descriptor; /* or -1 */
    uint64_t offset;
    char last_bytes[REMEMBERED_BYTES]; /* before the offset, to tell a file that was written anew */
    VECTOR(char) held;
    size_t whole; /* how many of those are whole lines */
    size_t given;
    double last_growth;
} tail;

typedef struct {
    const char *path;
    const episc_live *live;
    episc_bookmark *bookmark; /* or NULL */
    tail current;
    tail renamed;
    int wide; /* for UTF-16: 1 + which byte of a unit is the low one */
    bool is_restarting;
    double next_complaint;
} follower;

static void close_tail(tail *file) {
    if (file->descriptor >= 0)
        close(file->descriptor);
    file->descriptor = -1;
}

static void close_follower(void *object) {
    close_tail(&((follower *)object)->current);
    close_tail(&((follower *)object)->renamed);
}

static bool was_truncated(const tail *file) {
    char found[REMEMBERED_BYTES];
    const size_t size = (size_t)episc_min(file->offset, sizeof found);
    return pread(file->descriptor, found, size, (off_t)(file->offset - size)) != (ssize_t)size ||
           memcmp(found, file->last_bytes + sizeof found - size, size) != 0;
}

static int width_of_text(const char *head) {
    if (memcmp(head, "\xFF\xFE", 2) == 0 || (head[0] && !head[1]))
        return 1;
    return memcmp(head, "\xFE\xFF", 2) == 0 || (!head[0] && head[1]) ? 2 : 0;
}

static size_t whole_lines(const follower *state, const tail *file) {
    const char *bytes = file->held.items;
    const size_t unit = state->wide ? 2 : 1;
    size_t end = file->held.count / unit * unit;
    if (end >= LONGEST_HELD_LINE)
        return end;
    while (end > 0 && !(state->wide ? bytes[end - 3 + (size_t)state->wide] == '\n' &&
                                          !bytes[end - (size_t)state->wide]
                                    : bytes[end - 1] == '\n'))
        end -= unit;
    return end;
}

/* A writer that keeps its place in a file that was emptied leaves a hole of zeros. */
static size_t drop_zeros(char *bytes, size_t size) {
    size_t kept = 0;
    if (!memchr(bytes, 0, size))
        return size;
    for (size_t i = 0; i < size; i++) {
        bytes[kept] = bytes[i];
        kept += bytes[i] != 0;
    }
    return kept;
}

/* Returns whether there was more. */
static bool read_tail(const episc_source *source, follower *state, tail *file) {
    RESERVE(source->memory, file->held, READ_SIZE);
    char *fresh = file->held.items + file->held.count;
    const ssize_t got = pread(file->descriptor, fresh, READ_SIZE, (off_t)file->offset);
    if (got < 0 && errno != EINTR)
        episc_fail(source->memory, "cannot read %s: %s", source->name, strerror(errno));
    if (got <= (file->offset == 0))
        return false;
    if (file->offset == 0 && source->restarts == 0)
        state->wide = width_of_text(fresh);
    const size_t kept = (size_t)episc_min((size_t)got, REMEMBERED_BYTES);
    memmove(file->last_bytes, file->last_bytes + kept, REMEMBERED_BYTES - kept);
    memcpy(file->last_bytes + REMEMBERED_BYTES - kept, fresh + got - kept, kept);
    file->offset += (uint64_t)got;
    file->held.count += state->wide ? (size_t)got : drop_zeros(fresh, (size_t)got);
    file->whole = whole_lines(state, file);
    file->last_growth = episc_now();
    return true;
}

/* A last line may lack its ending, and now never gets one. */
static void finish_line(const episc_source *source, const follower *state, tail *file) {
    file->held.count -= state->wide ? file->held.count % 2 : 0;
    for (int i = 1; file->held.count > 0 && i <= (state->wide ? 2 : 1); i++)
        PUSH(source->memory, file->held, (char)(!state->wide || i == state->wide ? '\n' : '\0'));
    file->whole = file->held.count;
}

static uint64_t digest_head(int descriptor, uint64_t *size) {
    char head[HEAD_BYTES];
    const ssize_t got = pread(descriptor, head, (size_t)episc_min(*size, sizeof head), 0);
    *size = got > 0 ? (uint64_t)got : 0;
    return episc_hash_bytes(0, head, (size_t)*size);
}

static void update_bookmark(const episc_source *source, const follower *state) {
    episc_bookmark *mark = state->bookmark;
    struct stat status;
    if (!mark || fstat(state->current.descriptor, &status) != 0)
        return;
    mark->inode = status.st_ino;
    mark->restarts = source->restarts;
    mark->head_size = state->current.offset;
    mark->head_digest = digest_head(state->current.descriptor, &mark->head_size);
}

/* A writer may go on with the old file for a while, so that is left only once the new has data. */
static int open_successor(const episc_source *source, follower *state) {
    struct stat named;
    struct stat own;
    if (stat(state->path, &named) != 0 || fstat(state->current.descriptor, &own) != 0 ||
        episc_is_same_file(&named, &own) || !S_ISREG(named.st_mode) || named.st_size == 0)
        return -1;
    const int successor = open(state->path, O_RDONLY | O_CLOEXEC);
    if (successor < 0 && episc_now() >= state->next_complaint) {
        episc_note(source->memory,
                   "%s was rotated, but the new file cannot be opened: %s; trying on", source->name,
                   strerror(errno));
        state->next_complaint = episc_now() + 60;
    }
    return successor;
}

static void start_anew(const episc_source *source, follower *state, const char *what) {
    episc_note(source->memory, "%s was %s; reading it from its start", source->name, what);
    state->current.offset = 0;
    state->is_restarting = true;
}

static bool look_at_renamed(const episc_source *source, follower *state) {
    tail *file = &state->renamed;
    struct stat status;
    if (file->descriptor < 0)
        return false;
    const bool is_gone = fstat(file->descriptor, &status) != 0 || status.st_nlink == 0;
    if (read_tail(source, state, file))
        return true;
    const double idle = episc_now() - file->last_growth;
    const bool is_over = is_gone || idle > SECONDS_TO_LINGER;
    if (is_over)
        close_tail(file);
    if (is_over || idle > 1)
        finish_line(source, state, file);
    return file->whole > 0;
}

/* Returns false when there is nothing to do but wait. */
static bool look_at_files(const episc_source *source, follower *state) {
    if (look_at_renamed(source, state))
        return true;
    if (was_truncated(&state->current)) {
        finish_line(source, state, &state->current);
        start_anew(source, state, "truncated");
        return true;
    }
    if (read_tail(source, state, &state->current))
        return true;
    const int successor = open_successor(source, state);
    if (successor < 0)
        return false;
    close_tail(&state->renamed);
    const tail spare = {.descriptor = successor,
                        .held = {state->renamed.held.items, 0, state->renamed.held.capacity}};
    state->renamed = state->current;
    state->renamed.last_growth = episc_now();
    state->current = spare;
    if (!read_tail(source, state, &state->renamed))
        finish_line(source, state, &state->renamed);
    start_anew(source, state, "rotated");
    return true;
}

static size_t give_lines(tail *file, char *buffer, size_t size) {
    assert(file->given <= file->whole && file->whole <= file->held.count);
    const size_t taken = (size_t)episc_min(size, file->whole - file->given);
    if (taken == 0)
        return 0;
    memcpy(buffer, file->held.items + file->given, taken);
    file->given += taken;
    if (file->given < file->whole)
        return taken;
    file->held.count -= file->whole;
    memmove(file->held.items, file->held.items + file->whole, file->held.count);
    file->given = file->whole = 0;
    return taken;
}

static size_t read_followed(episc_source *source, char *buffer, size_t size) {
    follower *state = source->state;
    episc_context *context = episc_context_of(source->memory);
    for (size_t taken;; episc_check(context)) {
        if ((taken = give_lines(&state->renamed, buffer, size)) > 0 ||
            (taken = give_lines(&state->current, buffer, size)) > 0)
            return taken;
        source->restarts += state->is_restarting;
        state->is_restarting = false;
        const bool has_news = !context->ending && look_at_files(source, state);
        if (!state->is_restarting)
            update_bookmark(source, state);
        if (has_news)
            continue;
        if (context->ending || !state->live->follows)
            return 0;
        if (source->inner->on_quiet)
            source->inner->on_quiet(source->inner->quiet_context);
        poll(NULL, 0,
             MILLISECONDS_BETWEEN_LOOKS / (int)episc_min(episc_max(state->live->inputs, 1), 20));
    }
}

static bool is_marked(const episc_bookmark *mark, int descriptor) {
    uint64_t size = mark->head_size;
    return digest_head(descriptor, &size) == mark->head_digest && size == mark->head_size;
}

/* Rotation leaves the bookmarked file in the same folder. Returns -1 if it is gone. */
static int open_marked(const episc_bookmark *mark, const char *path) {
    char name[PATH_MAX];
    const char *slash = strrchr(path, '/');
    snprintf(name, sizeof name, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    DIR *folder = opendir(name);
    int found = -1;
    for (const struct dirent *entry; folder && found < 0 && (entry = readdir(folder)) != NULL;) {
        struct stat status;
        if (fstatat(dirfd(folder), entry->d_name, &status, 0) != 0 || !S_ISREG(status.st_mode) ||
            status.st_ino != mark->inode)
            continue;
        found = openat(dirfd(folder), entry->d_name, O_RDONLY | O_CLOEXEC);
    }
    if (folder)
        closedir(folder);
    if (found < 0 || is_marked(mark, found))
        return found;
    close(found);
    return -1;
}

static void go_to_bookmark(const episc_source *source, follower *state) {
    episc_bookmark *mark = state->bookmark;
    if (!mark || mark->resumed == 0 || is_marked(mark, state->current.descriptor))
        return;
    const int marked = open_marked(mark, state->path);
    if (marked >= 0) {
        close_tail(&state->current);
        state->current.descriptor = marked;
        return;
    }
    episc_note(
        source->memory,
        "%s is no longer the file that the state knows, which is gone; reading it from its start",
        source->name);
    mark->resumed = 0;
}

static bool is_compressed(int descriptor) {
    char head[4] = "";
    return pread(descriptor, head, sizeof head, 0) == sizeof head &&
           (memcmp(head, "\x1F\x8B", 2) == 0 || memcmp(head, "\3757zX", 4) == 0 ||
            memcmp(head, "\x28\xB5\x2F\xFD", 4) == 0 ||
            (memcmp(head, "BZh", 3) == 0 && isdigit((unsigned char)head[3])));
}

episc_source *episc_open_live(pool *memory, const episc_live *live, const char *path, size_t index,
                              bool is_last) {
    episc_source *source = episc_open_file(memory, path);
    struct stat status;
    const bool is_regular = fstat(source->descriptor, &status) == 0 && S_ISREG(status.st_mode);
    const bool is_followed =
        is_last && is_regular && strcmp(path, "-") != 0 && (live->follows || live->bookmarks);
    if (is_followed && is_compressed(source->descriptor))
        episc_fail(memory,
                   "%s is compressed, so it cannot be followed; name the file that is being "
                   "written too, or leave out %s",
                   path, live->follows ? "--follow" : "--state");
    if (live->bookmarks && !is_followed)
        episc_fail_usage(memory,
                         "--state keeps a place in the one file of each log that is being written, "
                         "which %s is not",
                         source->name);
    source->is_live = live->is_live && (!is_regular || is_followed);
    if (!is_followed)
        return source;
    episc_source *outer = episc_add_filter(source, read_followed, sizeof(follower));
    follower *state = outer->state;
    *state = (follower){.path = path,
                        .live = live,
                        .bookmark = live->bookmarks ? &live->bookmarks[index] : NULL,
                        .current = {.descriptor = source->descriptor},
                        .renamed = {.descriptor = -1}};
    source->descriptor = -1; /* It is ours to close, once its file is rotated away. */
    episc_defer(source->memory, close_follower, state);
    go_to_bookmark(outer, state);
    return outer;
}

bool episc_is_handled(const episc_live *live, uint64_t origin) {
    episc_bookmark *mark = &live->bookmarks[episc_file_of(origin)];
    mark->handled = origin;
    if (origin > episc_origin(episc_file_of(origin), 0, mark->resumed) || mark->restarts > 0)
        return false;
    for (size_t i = 0; i < live->unhandled.count; i++)
        if (live->unhandled.items[i] == origin)
            return false;
    return true;
}

bool episc_has_pipe(const char *const *paths, size_t count) {
    struct stat status;
    bool found = false;
    for (size_t i = 0; i < count; i++)
        found |= (strcmp(paths[i], "-") == 0 ? fstat(STDIN_FILENO, &status)
                                             : stat(paths[i], &status)) == 0 &&
                 !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
    return found;
}

void episc_flush_live(const pool *memory, FILE *out, bool is_quiet) {
    struct pollfd reader = {fileno(out), 0, 0};
    episc_flush(memory, out);
    if (is_quiet && reader.fd >= 0 && poll(&reader, 1, 0) > 0 &&
        (reader.revents & (POLLERR | POLLHUP)))
        episc_context_of(memory)->ending = true;
}
