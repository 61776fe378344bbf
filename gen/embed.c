/* A build step: turns files into arrays of lines, for the back ends to print.
 *
 *     embed OUTPUT RUNTIME_FOLDER :ARRAY FILE... [:ARRAY FILE...]
 *
 * The runtime's own includes are replaced by their text, which makes one standalone source. A
 * function of the public headers is marked EPISC_SHARED, so that two copies can link into one
 * program. Any other is marked EPISC_PRIVATE, so that the compiler drops it unless it is used. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST = 4096, MOST_HEADERS = 128, LONGEST_GUARD = 128, PUBLIC_BYTES = 1 << 16 };

typedef struct {
    FILE *out;
    const char *runtime;
    char guards[MOST_HEADERS][LONGEST_GUARD];
    size_t guard_count;
    char vector_code[LONGEST];
    char public_names[PUBLIC_BYTES]; /* each between a space and a parenthesis */
} embedder;

static void embed_file(embedder *state, const char *path);

static _Noreturn void fail(const char *path) {
    perror(path);
    exit(EXIT_FAILURE);
}

static void print_line(FILE *out, const char *prefix, const char *line) {
    fprintf(out, "    \"%s", prefix);
    for (; *line && *line != '\n'; line++)
        fprintf(out, strchr("\"\\?", *line) ? "\\%c" : "%c", *line);
    fputs("\\n\",\n", out);
}

static bool is_repeated_header(embedder *state, const char *line) {
    char guard[LONGEST_GUARD];
    if (sscanf(line, "#ifndef EPISC_%127s", guard) != 1)
        return false;
    for (size_t i = 0; i < state->guard_count; i++)
        if (strcmp(state->guards[i], guard) == 0)
            return true;
    if (state->guard_count == MOST_HEADERS)
        fail("too many headers");
    memcpy(state->guards[state->guard_count++], guard, sizeof guard);
    return false;
}

/* Whether the line starts an external function, or its prototype. If so, copies " name(". */
static bool names_function(const char *line, char *name) {
    const char *opening = strchr(line, '(');
    if (strncmp(line, "_Noreturn EPISC_PRINTF(", 23) == 0 ||
        strncmp(line, "EPISC_PRINTF(", 13) == 0)
        opening = strchr(opening + 1, '(');
    if (!opening || strchr(" #/", line[0]) || strncmp(line, "static", 6) == 0 ||
        strncmp(line, "typedef", 7) == 0 || strncmp(line, "EPISC_INLINE", 12) == 0)
        return false;
    const char *start = opening;
    while (start > line && !strchr(" *", start[-1]))
        start--;
    snprintf(name, LONGEST, " %.*s(", (int)(opening - start), start);
    return strncmp(start, "episc_", 6) == 0;
}

static const char *linkage_of(embedder *state, const char *line, const char *path) {
    char name[LONGEST];
    if (!names_function(line, name))
        return "";
    const bool is_public = strstr(state->public_names, name) != NULL;
    if (!strstr(path, "include/episc"))
        return is_public ? "EPISC_SHARED " : "EPISC_PRIVATE ";
    const size_t used = strlen(state->public_names);
    snprintf(state->public_names + used, PUBLIC_BYTES - used, "%s", name);
    return "";
}

static void embed_line(embedder *state, const char *line, const char *file) {
    char name[LONGEST];
    char path[3 * LONGEST];
    if (sscanf(line, "#define VECTOR_CODE \"%4095[^\"]", name) == 1)
        memcpy(state->vector_code, name, sizeof name);
    if (strcmp(line, "#include VECTOR_CODE\n") == 0) {
        memcpy(name, state->vector_code, sizeof name);
    } else if (sscanf(line, "#include \"%4095[^\"]", name) != 1) {
        print_line(state->out, linkage_of(state, line, file), line);
        return;
    }
    snprintf(path, sizeof path, "%s/%s%s", state->runtime, strchr(name, '/') ? "" : "include/",
             name);
    embed_file(state, path);
}

static void embed_file(embedder *state, const char *path) {
    FILE *in = fopen(path, "r");
    if (!in)
        fail(path);
    char line[LONGEST];
    bool repeated = false;
    while (!repeated && fgets(line, sizeof line, in))
        repeated = is_repeated_header(state, line);
    rewind(in);

    while (!repeated && fgets(line, sizeof line, in))
        embed_line(state, line, path);
    if (ferror(in) || fclose(in) != 0)
        fail(path);
}

int main(int argc, char **argv) {
    static embedder state;
    if (argc < 4)
        return EXIT_FAILURE;
    state.out = fopen(argv[1], "w");
    state.runtime = argv[2];
    if (!state.out)
        fail(argv[1]);
    fputs("#include \"gen/embedded.h\"\n", state.out);
    for (int i = 3; i < argc; i++) {
        if (argv[i][0] == ':')
            fprintf(state.out, "\nconst char *const %s[] = {\n", argv[i] + 1);
        else
            embed_file(&state, argv[i]);
        if (i + 1 == argc || argv[i + 1][0] == ':')
            fputs("    NULL};\n", state.out);
    }
    if (ferror(state.out) || fclose(state.out) != 0)
        fail(argv[1]);
    return EXIT_SUCCESS;
}
