#include "host/cli/output.h"

#include "host/io/source.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_OUTPUTS = 8, MOST_LINKS = 40 };

typedef struct {
    const char *name;
    FILE *file;
    char target[PATH_MAX];         /* empty for a stream */
    char temporary[PATH_MAX + 32]; /* empty while the file has no name */
    bool replaces;
    struct stat old;
} pending_output;

static pending_output outputs[MOST_OUTPUTS];
static size_t output_count;

static void remove_temporaries(void) {
    for (size_t i = 0; i < output_count; i++)
        if (outputs[i].temporary[0])
            unlink(outputs[i].temporary);
}

static _Noreturn void fail_writing(const char *name) {
    if (errno == EPIPE) { /* The reader has what it wanted. */
        remove_temporaries();
        signal(SIGPIPE, SIG_DFL);
        raise(SIGPIPE);
        _exit(EPISC_EXIT_FAILED);
    }
    episc_die("cannot write %s: %s", name, strerror(errno ? errno : EIO));
}

static bool is_standard_output(const char *path) {
    return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

bool episc_is_stream(const char *path) {
    struct stat status;
    return is_standard_output(path) || strcmp(path, "/dev/stderr") == 0 ||
           strncmp(path, "/dev/fd/", 8) == 0 || strncmp(path, "/proc/self/fd/", 14) == 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

static size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

static void set_path(char *path, size_t keep, const char *rest, const char *name) {
    errno = ENAMETOOLONG;
    if (keep + strlen(rest) >= PATH_MAX)
        fail_writing(name);
    memcpy(path + keep, rest, strlen(rest) + 1);
}

/* Follows links, dangling ones too, so that the file is replaced and the link stays. */
static void find_target(pending_output *output, char *folder) {
    char path[PATH_MAX];
    char link[PATH_MAX];
    set_path(path, 0, output->name, output->name);
    ssize_t size;
    for (int hops = 0; (size = readlink(path, link, sizeof link - 1)) > 0; hops++) {
        errno = ELOOP;
        if (hops == MOST_LINKS)
            fail_writing(output->name);
        link[size] = '\0';
        set_path(path, link[0] == '/' ? 0 : folder_length(path), link, output->name);
    }
    snprintf(link, sizeof link, "%.*s.", (int)folder_length(path), path);
    if (!realpath(link, folder))
        fail_writing(output->name);
    set_path(output->target, 0, folder, output->name);
    set_path(output->target, strlen(folder), "/", output->name);
    set_path(output->target, strlen(folder) + 1, path + folder_length(path), output->name);
}

/* Process numbers repeat across containers, so a name is claimed by creating it, and never taken
 * from another. `create` returns -1 on failure. */
static int claim_temporary(pending_output *output,
                           int (*create)(const pending_output *, const char *)) {
    char name[sizeof output->temporary];
    uint64_t tag = episc_mix((uint64_t)getpid(), (uint64_t)(episc_now() * 1e9));
    int result = -1;
    do {
        tag = episc_mix(tag, 1);
        snprintf(name, sizeof name, "%.*s.episc-%016" PRIx64, (int)folder_length(output->target),
                 output->target, tag);
    } while ((result = create(output, name)) < 0 && errno == EEXIST);
    if (result >= 0)
        memcpy(output->temporary, name, sizeof name);
    return result;
}

static int create_named(const pending_output *output, const char *name) {
    (void)output;
    return open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

static int link_nameless(const pending_output *output, const char *name) {
    char nameless[32];
    snprintf(nameless, sizeof nameless, "/proc/self/fd/%d", fileno(output->file));
    return linkat(AT_FDCWD, nameless, AT_FDCWD, name, AT_SYMLINK_FOLLOW);
}

/* As far as we may: only root gives a file away. No output is a program, even if it replaces one.
 */
static void inherit_access(int descriptor, const struct stat *old) {
    const bool keeps_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                             fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    const mode_t others = old->st_mode & 06;
    (void)fchmod(descriptor,
                 keeps_group ? old->st_mode & 0666 : (old->st_mode & 0606) | others << 3);
}

/* A file with no name leaves nothing behind, even after a kill. Not every file system has them. */
static int create_hidden(pending_output *output, const char *folder) {
#ifdef O_TMPFILE
    const int nameless = access("/proc/self/fd", X_OK) == 0
                             ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666)
                             : -1;
    if (nameless >= 0)
        return nameless;
#endif
    (void)folder;
    return claim_temporary(output, create_named);
}

static FILE *open_replacement(pending_output *output) {
    char folder[PATH_MAX];
    find_target(output, folder);
    for (const pending_output *other = outputs; other < output; other++)
        if (strcmp(other->target, output->target) == 0)
            episc_die_usage("%s is named for two different outputs", output->name);
    output->replaces = stat(output->target, &output->old) == 0;
    if (output->replaces && access(output->target, W_OK) != 0)
        return NULL;
    const int descriptor = create_hidden(output, folder);
    if (descriptor < 0)
        return NULL;
    if (output->replaces)
        inherit_access(descriptor, &output->old);
    return fdopen(descriptor, "w");
}

static FILE *open_output(const char *path, bool directly) {
    if (output_count == 0) {
        atexit(remove_temporaries);
        signal(SIGXFSZ, SIG_IGN); /* A size limit is then an error like a full disk. */
    }
    pending_output *output = &outputs[output_count++];
    *output = (pending_output){.name = is_standard_output(path) ? "standard output" : path};
    if (directly) {
        output->file = is_standard_output(path) ? stdout : fopen(path, "a");
        output->replaces = output->file && fstat(fileno(output->file), &output->old) == 0 &&
                           S_ISREG(output->old.st_mode) && output->old.st_size > 0;
    } else {
        output->file = open_replacement(output);
    }
    if (!output->file)
        fail_writing(output->name);
    return output->file;
}

FILE *episc_open_output(const char *path) {
    return open_output(path, episc_is_stream(path));
}

FILE *episc_open_live_output(const char *path) {
    return open_output(path, true);
}

static const char *vet_input(void *user, int descriptor, const char *name) {
    (void)user;
    static char objection[EPISC_LONGEST_MESSAGE];
    struct stat status;
    for (size_t i = 0; i < output_count && fstat(descriptor, &status) == 0; i++) {
        if (!outputs[i].replaces || !episc_is_same_file(&outputs[i].old, &status))
            continue;
        snprintf(objection, sizeof objection,
                 "%s is an input, and writing %s would overwrite it; choose another output", name,
                 outputs[i].name);
        return objection;
    }
    return NULL;
}

episc_host episc_console_host(void) {
    return (episc_host){episc_show_message, vet_input, NULL};
}

void episc_exit_if_failed(episc_outcome outcome, const char *message) {
    for (size_t i = 0; outcome == EPISC_WRITE_FAILED && i < output_count; i++)
        if (ferror(outputs[i].file))
            fail_writing(outputs[i].name);
    if (outcome != EPISC_OK)
        episc_exit_with(outcome, message);
}

static void finish_output(pending_output *output) {
    if (fflush(output->file) != 0 || ferror(output->file))
        fail_writing(output->name);
    if (output->target[0] && fsync(fileno(output->file)) != 0 && errno != EINVAL)
        fail_writing(output->name);
    if (output->target[0] && !output->temporary[0] && claim_temporary(output, link_nameless) != 0)
        fail_writing(output->name);
    if (output->file != stdout && fclose(output->file) != 0)
        fail_writing(output->name);
}

void episc_commit_outputs(void) {
    episc_show_message(NULL, EPISC_PROGRESS_END, "");
    for (size_t i = 0; i < output_count; i++)
        finish_output(&outputs[i]);
    for (size_t i = 0; i < output_count; i++)
        if (outputs[i].target[0] && rename(outputs[i].temporary, outputs[i].target) != 0)
            fail_writing(outputs[i].name);
    output_count = 0;
}
