#include "gen/svg.h"

#include "base/message.h"
#include "gen/dot.h"

#include <errno.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): only glibc declares it */

/* Layout time grows steeply with the edges, and nobody reads a picture of this many. */
enum { MOST_DRAWN_EDGES = 800 };

static void close_file(void *file) {
    fclose(file);
}

/* tmpfile would ignore TMPDIR. */
static FILE *scratch_file(pool *memory) {
    const char *chosen = getenv("TMPDIR");
    const char *folder = chosen && *chosen ? chosen : "/tmp";
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s/episc-XXXXXX", folder);
    const int descriptor = mkstemp(name);
    if (descriptor < 0)
        episc_fail(memory, "cannot make a temporary file in %s: %s; set TMPDIR to another folder",
                   folder, strerror(errno));
    unlink(name);
    FILE *file = fdopen(descriptor, "w+");
    if (!file) {
        close(descriptor);
        episc_fail_memory(memory);
    }
    episc_defer(memory, close_file, file);
    return file;
}

static void run_graphviz(const pool *memory, FILE *source, FILE *picture) {
    char name[] = "dot";
    char format[] = "-Tsvg";
    posix_spawn_file_actions_t files;
    if (posix_spawn_file_actions_init(&files) != 0 ||
        posix_spawn_file_actions_adddup2(&files, fileno(source), STDIN_FILENO) != 0 ||
        posix_spawn_file_actions_adddup2(&files, fileno(picture), STDOUT_FILENO) != 0)
        episc_fail_memory(memory);
    pid_t child;
    const int error =
        posix_spawnp(&child, name, &files, NULL, (char *[]){name, format, NULL}, environ);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0)
        episc_fail(memory,
                   "--svg needs Graphviz, but 'dot' did not run: %s. Install the graphviz package, "
                   "or use --dot",
                   strerror(error));
    /* Where SIGCHLD is ignored this waits and then fails, and the picture alone tells. */
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    if (!WIFEXITED(status) || WEXITSTATUS(status) != 0)
        episc_fail(memory, "Graphviz's 'dot' failed to draw the picture");
}

/* The picture passes through us, since Graphviz does not report a failed write. */
static void copy_picture(const pool *memory, FILE *picture, FILE *out) {
    char tail[8] = "";
    if (fseek(picture, -(long)strlen("</svg>\n"), SEEK_END) != 0 ||
        !fgets(tail, sizeof tail, picture) || strcmp(tail, "</svg>\n") != 0)
        episc_fail(memory, "Graphviz's 'dot' did not finish the picture");
    rewind(picture);
    for (int byte; (byte = getc(picture)) != EOF;)
        putc(byte, out);
    if (ferror(picture))
        episc_fail(memory, "cannot read the picture back: %s", strerror(errno));
}

void print_svg(pool *memory, FILE *out, const graph *picture) {
    if (picture->edges.count > MOST_DRAWN_EDGES)
        episc_fail(memory,
                   "the picture would have %zu states and %zu edges, too many to lay out (%d edges "
                   "at most); choose episodes with --only NAME",
                   picture->nodes.count, picture->edges.count, MOST_DRAWN_EDGES);
    FILE *source = scratch_file(memory);
    FILE *drawn = scratch_file(memory);
    print_dot(source, picture);
    if (fflush(source) != 0 || ferror(source))
        episc_fail(memory, "cannot write a temporary file: %s; set TMPDIR to another folder",
                   strerror(errno));
    rewind(source);
    run_graphviz(memory, source, drawn);
    copy_picture(memory, drawn, out);
}
