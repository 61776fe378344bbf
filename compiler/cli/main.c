/* Finds the command, and runs it. */
#include "cli/command_table.h"
#include "cli/process.h"
#include "host/cli/output.h"

#include <string.h>
#include <unistd.h>

static const command *find_command(const char *word) {
    episc_suggestion nearest = {{word, strlen(word)}, NULL, 0};
    const command *commands = command_table();
    for (size_t i = 0; commands[i].name; i++) {
        if (strcmp(commands[i].name, word) == 0)
            return &commands[i];
        episc_offer(&nearest, commands[i].name);
    }
    if (word[0] == '-' || strpbrk(word, "./") || access(word, F_OK) == 0)
        return NULL;
    if (nearest.best)
        episc_die_usage("unknown command '%s'; did you mean '%s'?", word, nearest.best);
    episc_die_usage("'%s' is neither a command nor a file", word);
}

static int run_command(int argc, char **argv) {
    static char help[] = "--help";

    if (strcmp(argv[1], "help") == 0) {
        argv[1] = argc > 2 ? argv[2] : help;
        argv[argc > 2 ? 2 : 1] = help;
    }
    const command *named = find_command(argv[1]);
    const command *chosen = named ? named : command_table();
    const int skipped = named ? 2 : 1;
    episc_the_console()->command = chosen->title;
    const episc_command syntax = syntax_of(chosen);
    episc_arguments arguments = episc_parse_arguments(&syntax, argc - skipped, argv + skipped);
    invocation call = start_invocation(arguments);
    chosen->run(&call);
    episc_commit_outputs();
    end_invocation(&call);
    episc_free_arguments(&arguments);
    return call.status;
}

int main(int argc, char **argv) {
    prepare_process();
    if (argc < 2)
        episc_die_usage("give an .ep file to compile, or a command such as 'episc summarize DATA'");
    return run_command(argc, argv);
}
