#include "input/read/follow.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum {
    MILLISECONDS_BETWEEN_LOOKS = 100,
    READ_SIZE = 1 << 16,
    LONGEST_HELD_LINE = 1 << 24,
    REMEMBERED_BYTES = 64
};

typedef struct {
    const char *path;
    int descriptor;
    int successor; /* the file that now has the path, or -1 */
    uint64_t offset;
    char last_bytes[REMEMBERED_BYTES]; /* before the offset, to tell a file that was written anew */
    VECTOR(char) held;
    size_t whole; /* how many of those are whole lines */
    size_t given;
    bool is_restarting;
} follower;

static void close_follower(void *object) {
    const follower *state = object;
    close(state->descriptor);
    if (state->successor >= 0)
        close(state->successor);
}

static bool was_truncated(const follower *state) {
    char found[REMEMBERED_BYTES];
    const size_t size = (size_t)episc_min(state->offset, sizeof found);
    return pread(state->descriptor, found, size, (off_t)(state->offset - size)) != (ssize_t)size ||
           memcmp(found, state->last_bytes + sizeof found - size, size) != 0;
}

/* Returns whether there was more. */
static bool read_more(const episc_source *source, follower *state) {
    RESERVE(source->memory, state->held, READ_SIZE);
    char *fresh = state->held.items + state->held.count;
    const ssize_t got = pread(state->descriptor, fresh, READ_SIZE, (off_t)state->offset);
    if (got < 0 && errno != EINTR)
        episc_fail(source->memory, "cannot read %s: %s", source->name, strerror(errno));
    if (got <= 0)
        return false;
    const size_t kept = (size_t)episc_min((size_t)got, REMEMBERED_BYTES);
    memmove(state->last_bytes, state->last_bytes + kept, REMEMBERED_BYTES - kept);
    memcpy(state->last_bytes + REMEMBERED_BYTES - kept, fresh + got - kept, kept);
    state->offset += (uint64_t)got;
    state->held.count += (size_t)got;
    size_t end = (size_t)got;
    while (end > 0 && fresh[end - 1] != '\n' && state->held.count < LONGEST_HELD_LINE)
        end--;
    state->whole = end > 0 ? (size_t)(fresh - state->held.items) + end : 0;
    return true;
}

/* A writer may go on with the old file for a while, so that is left only once the new has data. */
static bool has_successor(follower *state) {
    struct stat named;
    struct stat own;
    if (state->successor < 0 && stat(state->path, &named) == 0 &&
        fstat(state->descriptor, &own) == 0 && !episc_is_same_file(&named, &own) &&
        S_ISREG(named.st_mode) && named.st_size > 0)
        state->successor = open(state->path, O_RDONLY | O_CLOEXEC);
    return state->successor >= 0;
}

/* The old file's last line may lack its ending, and now never gets one. */
static void start_anew(const episc_source *source, follower *state, const char *what) {
    episc_note(source->memory, "%s was %s; reading it from its start", source->name, what);
    if (state->held.count > 0)
        PUSH(source->memory, state->held, '\n');
    state->whole = state->held.count;
    state->offset = 0;
    state->is_restarting = true;
}

/* Returns false when there is nothing to do but wait. */
static bool look_at_file(const episc_source *source, follower *state) {
    if (was_truncated(state)) {
        start_anew(source, state, "truncated");
        return true;
    }
    const bool is_replaced = has_successor(state);
    if (read_more(source, state))
        return true;
    if (!is_replaced)
        return false;
    close(state->descriptor);
    state->descriptor = state->successor;
    state->successor = -1;
    start_anew(source, state, "rotated");
    return true;
}

static size_t read_followed(episc_source *source, char *buffer, size_t size) {
    follower *state = source->state;
    episc_context *context = episc_context_of(source->memory);
    while (state->given == state->whole) {
        episc_check(context);
        state->held.count -= state->whole;
        if (state->whole > 0)
            memmove(state->held.items, state->held.items + state->whole, state->held.count);
        state->given = state->whole = 0;
        source->restarts += state->is_restarting;
        state->is_restarting = false;
        if (context->ending)
            return 0;
        if (look_at_file(source, state))
            continue;
        poll(NULL, 0, MILLISECONDS_BETWEEN_LOOKS);
        if (source->inner->on_quiet)
            source->inner->on_quiet(source->inner->quiet_context);
    }
    assert(state->given < state->whole && state->whole <= state->held.count);
    const size_t taken = (size_t)episc_min(size, state->whole - state->given);
    memcpy(buffer, state->held.items + state->given, taken);
    state->given += taken;
    return taken;
}

episc_source *follow_file(episc_source *source, const char *path) {
    struct stat status;
    if (strcmp(path, "-") == 0 || fstat(source->descriptor, &status) != 0 ||
        !S_ISREG(status.st_mode))
        return source;
    episc_source *outer = episc_add_filter(source, read_followed, sizeof(follower));
    follower *state = outer->state;
    *state = (follower){
        .path = path, .descriptor = fcntl(source->descriptor, F_DUPFD_CLOEXEC, 0), .successor = -1};
    if (state->descriptor < 0)
        episc_fail(source->memory, "cannot read %s: %s", source->name, strerror(errno));
    episc_defer(source->memory, close_follower, state);
    return outer;
}
