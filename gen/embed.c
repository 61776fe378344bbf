/* A build step: turns files into arrays of lines, for the back ends to print.
 *
 *     embed OUTPUT RUNTIME_FOLDER :ARRAY FILE... [:ARRAY FILE...]
 *
 * An include of the runtime's own becomes a mark, which print_embedded replaces by the header,
 * once. That makes one standalone source. A function of the public headers is marked EPISC_SHARED,
 * so that two copies can link into one program. Any other is marked EPISC_PRIVATE, so that the
 * compiler drops it unless it is used. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST = 4096, MOST_HEADERS = 128, LONGEST_PATH = 1024, PUBLIC_BYTES = 1 << 16 };

typedef struct {
    FILE *out;
    const char *runtime;
    char headers[MOST_HEADERS][LONGEST_PATH];
    size_t header_count;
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

static FILE *open_file(const char *path) {
    FILE *in = fopen(path, "r");
    if (!in)
        fail(path);
    return in;
}

/* A header with no guard is a template, and is included each time. */
static bool has_guard(const char *path) {
    FILE *in = open_file(path);
    char line[LONGEST];
    bool found = false;
    while (!found && fgets(line, sizeof line, in))
        found = strncmp(line, "#ifndef EPISC_", 14) == 0 && strstr(line, "_H\n");
    fclose(in);
    return found;
}

static void embed_once(embedder *state, const char *path) {
    if (!has_guard(path)) {
        embed_file(state, path);
        return;
    }
    size_t number = 0;
    while (number < state->header_count && strcmp(state->headers[number], path) != 0)
        number++;
    if (number == MOST_HEADERS || strlen(path) >= LONGEST_PATH)
        fail(path);
    if (number == state->header_count)
        memcpy(state->headers[state->header_count++], path, strlen(path) + 1);
    fprintf(state->out, "    EMBEDDED_HEADER \"%zu\",\n", number);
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

static void read_public_names(embedder *state, const char *path) {
    FILE *in = open_file(path);
    char line[LONGEST];
    char name[LONGEST];
    while (fgets(line, sizeof line, in)) {
        const size_t used = strlen(state->public_names);
        if (names_function(line, name))
            snprintf(state->public_names + used, PUBLIC_BYTES - used, "%s", name);
    }
    fclose(in);
}

static const char *linkage_of(const embedder *state, const char *line, const char *path) {
    char name[LONGEST];
    if (!names_function(line, name) || strstr(path, "include/episc"))
        return "";
    return strstr(state->public_names, name) ? "EPISC_SHARED " : "EPISC_PRIVATE ";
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
    embed_once(state, path);
}

static void embed_file(embedder *state, const char *path) {
    FILE *in = open_file(path);
    char line[LONGEST];
    while (fgets(line, sizeof line, in))
        embed_line(state, line, path);
    if (ferror(in) || fclose(in) != 0)
        fail(path);
}

static void embed_public(embedder *state, const char *path) {
    char line[LONGEST];
    read_public_names(state, path);
    snprintf(line, sizeof line, "#include \"%s\"\n", strrchr(path, '/') + 1);
    embed_line(state, line, path);
}

/* Each may name more. */
static void embed_headers(embedder *state) {
    for (size_t i = 0; i < state->header_count; i++) {
        fprintf(state->out, "\nstatic const char *const header%zu[] = {\n", i);
        embed_file(state, state->headers[i]);
        fputs("    NULL};\n", state->out);
    }
    fputs("\nconst char *const *embedded_header(size_t number) {\n    static const char *const "
          "*const all[] = {\n",
          state->out);
    for (size_t i = 0; i < state->header_count; i++)
        fprintf(state->out, "        header%zu,\n", i);
    fputs("    };\n    return all[number];\n}\n", state->out);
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
        else if (strstr(argv[i], "include/episc"))
            embed_public(&state, argv[i]);
        else
            embed_file(&state, argv[i]);
        if (i + 1 == argc || argv[i + 1][0] == ':')
            fputs("    NULL};\n", state.out);
    }
    embed_headers(&state);
    if (ferror(state.out) || fclose(state.out) != 0)
        fail(argv[1]);
    return EXIT_SUCCESS;
}
