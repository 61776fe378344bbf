#include "app/output.h"
#include "gen/dot.h"

#include <errno.h>
#include <inttypes.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Layout time grows steeply with the edges, and nobody reads a picture of this many. */
enum { MOST_DRAWN_EDGES = 800 };

static FILE *scratch_file(void) {
    FILE *file = tmpfile();
    if (!file)
        episc_fail("cannot make a temporary file: %s", strerror(errno));
    return file;
}

static void run_graphviz(FILE *graph, FILE *picture) {
    static char name[] = "dot";
    static char format[] = "-Tsvg";
    posix_spawn_file_actions_t files;
    if (posix_spawn_file_actions_init(&files) != 0 ||
        posix_spawn_file_actions_adddup2(&files, fileno(graph), STDIN_FILENO) != 0 ||
        posix_spawn_file_actions_adddup2(&files, fileno(picture), STDOUT_FILENO) != 0)
        episc_fail_memory();
    pid_t child;
    const int error =
        posix_spawnp(&child, name, &files, NULL, (char *[]){name, format, NULL}, environ);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0)
        episc_fail("--svg needs Graphviz, but 'dot' did not run: %s. Install the graphviz package, "
                   "or use --dot",
                   strerror(error));
    int status = 0;
    if (waitpid(child, &status, 0) < 0 || !WIFEXITED(status) || WEXITSTATUS(status) != 0)
        episc_fail("Graphviz's 'dot' failed to draw the picture");
}

/* The picture passes through us, since Graphviz does not report a failed write. */
static void copy_picture(FILE *picture, FILE *out) {
    char tail[8] = "";
    if (fseek(picture, -(long)strlen("</svg>\n"), SEEK_END) != 0 ||
        !fgets(tail, sizeof tail, picture) || strcmp(tail, "</svg>\n") != 0)
        episc_fail("Graphviz's 'dot' did not finish the picture");
    rewind(picture);
    for (int byte; (byte = getc(picture)) != EOF;)
        putc(byte, out);
    if (ferror(picture))
        episc_fail("cannot read the picture back: %s", strerror(errno));
}

void print_svg(FILE *out, const program *built, drawn_machine which) {
    const machine *drawn = machine_to_draw(built, which);
    if (drawn->edges.count > MOST_DRAWN_EDGES)
        episc_fail("the picture would have %" PRIu32
                   " states and %zu edges, too many to lay out (%d edges at "
                   "most); choose episodes with --only NAME",
                   count_states(drawn), drawn->edges.count, MOST_DRAWN_EDGES);
    FILE *graph = scratch_file();
    FILE *picture = scratch_file();
    print_dot(graph, built, which);
    episc_flush_output(graph);
    rewind(graph);
    run_graphviz(graph, picture);
    copy_picture(picture, out);
    fclose(graph);
    fclose(picture);
}
