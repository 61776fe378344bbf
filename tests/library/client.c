/* A program outside the tree: client GOOD.csv BAD.csv EVENT KEY TIME */
#include <episc_compiler.h>

#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *path;
    episc_options options;
    episc_context *context;
    bool cancels;
    unsigned notes;
    char outcome[512];
} client;

static void on_message(void *user, episc_message kind, const char *text) {
    client *self = user;
    self->notes += kind == EPISC_NOTE && text[0];
    if (self->cancels)
        episc_cancel(self->context);
}

static void *discover(void *user) {
    client *self = user;
    const episc_verdict *found = NULL;
    const episc_outcome outcome = episc_discover(self->context, &(episc_data){&self->path, 1, NULL},
                                                 &self->options, NULL, NULL, &found);
    if (outcome == EPISC_OK)
        snprintf(self->outcome, sizeof self->outcome, "%u findings, led by %s", found->leaders,
                 found->set->episodes[found->order[0]].text);
    else
        snprintf(self->outcome, sizeof self->outcome, "error %d: %s", outcome,
                 episc_error(self->context));
    episc_free(found);
    return NULL;
}

static void show_discovery(client *self, const char *path, bool cancels) {
    self->path = path;
    self->cancels = cancels;
    discover(self);
    puts(self->outcome);
}

/* The set is freed first, and the results that need it live on. */
static void compile_and_test(const client *self, const char *path) {
    static const char text[] = "window 5\nmodel { a = 0.25, b = 0.5 }\nepisode a -> b";
    const episc_catalog *set = NULL;
    const episc_program *program = NULL;
    const episc_log *log = NULL;
    const episc_verdict *found = NULL;
    if (episc_parse_text(self->context, "x.ep", (episc_text){text, sizeof text - 3}, &set) ==
        EPISC_BAD_SET)
        puts(episc_error(self->context));
    if (episc_parse_text(self->context, "x.ep", (episc_text){text, sizeof text - 1}, &set) ||
        episc_compile(self->context, set, NULL, &program) ||
        episc_read_log(self->context, NULL, &(episc_data){&path, 1, NULL}, &self->options, &log) ||
        episc_test_set(self->context, set, &(episc_data){.log = log}, NULL, NULL, &found))
        exit(EXIT_FAILURE);
    episc_free(set);
    const episc_log_columns columns = episc_columns_of(log);
    printf("first: %s, key %s, at %lld, line %u\n", columns.symbol_names[columns.symbols[0]].bytes,
           columns.key_names[columns.keys[0]].bytes, (long long)columns.times[0], columns.lines[0]);
    printf("%s: %d windows\n", episc_tables_of(program)->episodes[0].text,
           (int)found->results[0].windows);
    episc_write_expectations(self->context, program, EPISC_CSV, stdout);
    episc_free(program);
    episc_free(found);
    episc_free(log);
}

int main(int argc, char **argv) {
    client clients[2] = {{0}};
    pthread_t other;
    if (argc != 6)
        return EXIT_FAILURE;
    setlocale(LC_ALL, "");
    for (int i = 0; i < 2; i++) {
        clients[i] =
            (client){.path = argv[1],
                     .context = episc_context_new(&(episc_host){on_message, NULL, &clients[i]})};
        clients[i].options.input = (episc_input_options){
            .event = {1, {argv[3]}}, .key = {1, {argv[4]}}, .time = {1, {argv[5]}}};
    }
    show_discovery(clients, argv[2], false);
    show_discovery(clients, argv[1], true);
    pthread_create(&other, NULL, discover, &clients[1]);
    show_discovery(clients, argv[1], false);
    pthread_join(other, NULL);
    printf("%s, with %s\n", clients[1].outcome, clients[1].notes ? "notes" : "no notes");
    compile_and_test(clients, argv[1]);
    for (int i = 0; i < 2; i++)
        episc_context_free(clients[i].context);
    return EXIT_SUCCESS;
}
