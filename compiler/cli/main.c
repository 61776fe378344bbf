/* The table of commands and their flags. */
#include "cli/commands.h"
#include "cli/output.h"
#include "cli/process.h"

#include <string.h>
#include <unistd.h>

static const episc_flag size_flags[] = {
    {"window", "K", "the largest window, in events (as in the .ep file; 10 when mining)"},
    {"max-states", "N", "refuse machines with more states (250000 for each episode)"},
    {NULL, NULL, NULL}};

static const episc_flag train_flags[] = {
    {"train", "DATA", "count the model in this data; may repeat"}, {NULL, NULL, NULL}};

static const episc_flag compile_flags[] = {
    {"standalone", NULL, "put the runtime inside: cc -O2 scanner.c -lm -pthread"},
    {"no-main", NULL, "leave out main, to embed the set in a program"},
    {"header", "FILE", "write a header that declares the set"},
    {"prefix", "NAME", "the prefix of every exported name (scanner)"},
    {"exact", NULL, "include the exact fractions too"},
    {"svg", "FILE", "draw the machine, with Graphviz"},
    {"dot", "FILE", "write the graph here (beside the C file)"},
    {"no-dot", NULL, "write no graph beside the C file"},
    {"machine", "m|sm|co", "the machine to draw (m)"},
    {"only", "NAME", "draw only this episode, by name or text; may repeat"},
    {NULL, NULL, NULL}};

static const episc_flag show_flags[] = {{"exact", NULL, "print exact fractions"},
                                        {"format", EPISC_FORMATS, "the form of the output (table)"},
                                        {NULL, NULL, NULL}};

static const episc_flag format_flags[] = {
    {"format", EPISC_FORMATS_WITH_HTML, "the form of the report (table)"}, {NULL, NULL, NULL}};

static const episc_flag mine_flags[] = {
    {"min-support", "N", "disjoint windows that an episode needs (20, raised as needed)"},
    {"max-nodes", "N", "the largest episode (4)"},
    {"max-episodes", "N", "the most episodes to keep (20000)"},
    {NULL, NULL, NULL}};

static const episc_flag discover_flags[] = {
    {"keep", "FILE.ep", "also write the mined set"},
    {"train", "DATA", "mine this data, and test on all of the other; may repeat"},
    {NULL, NULL, NULL}};

static const episc_flag simulate_flags[] = {
    {"n", "N", "the number of events; required"},
    {"seed", "S", "the same seed gives the same events on every platform (1)"},
    {"length", "L", "cut them into sequences of L events"},
    {NULL, NULL, NULL}};

typedef struct {
    const char *name;
    const char *title;
    void (*run)(invocation *call);
    episc_command syntax;
} command;

static const char overview[] =
    "Compiles a set of episodes into C for a scanner, which tests whether they occur more tightly\n"
    "than chance allows. scanner.dot, beside scanner.c, is a graph of its machine.\n\n"
    "Other commands, each with its own --help:\n"
    "  episc discover DATA...          mine one half of the data, and test on the other\n"
    "  episc mine DATA... -o FILE.ep   find candidate episodes, and count their model\n"
    "  episc test FILE.ep DATA...      do what the scanner does, with no C compiler\n"
    "  episc show FILE.ep              print machine sizes, distributions and variances\n"
    "  episc events [FILE.ep] DATA...  turn any input into a stream that scanners read\n"
    "  episc simulate FILE.ep -n N     draw events from the model";

static const command *find_command(const command *commands, size_t count, const char *word) {
    episc_suggestion nearest = {{word, strlen(word)}, NULL, 0};
    for (size_t i = 0; i < count; i++) {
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

static int run_command(const command *commands, size_t count, int argc, char **argv) {
    static char help[] = "--help";
    if (argc < 2)
        episc_die_usage("give an .ep file to compile, or a command such as 'episc discover DATA'");
    if (strcmp(argv[1], "help") == 0) {
        argv[1] = argc > 2 ? argv[2] : help;
        argv[argc > 2 ? 2 : 1] = help;
    }
    const command *named = find_command(commands, count, argv[1]);
    const command *chosen = named ? named : commands;
    const int skipped = named ? 2 : 1;
    episc_the_console()->command = chosen->title;
    episc_arguments arguments =
        episc_parse_arguments(&chosen->syntax, argc - skipped, argv + skipped);
    invocation call = start_invocation(arguments);
    chosen->run(&call);
    episc_commit_outputs();
    end_invocation(&call);
    episc_free_arguments(&arguments);
    return 0;
}

int main(int argc, char **argv) {
    const episc_flag *input = input_flags();
    const episc_flag *threads = episc_thread_flags();
    const episc_flag *report = episc_report_flags();
    const command commands[] = {
        {"compile",
         "episc",
         run_compile,
         {"FILE.ep -o scanner.c [flags]",
          overview,
          "alarms.ep -o scanner.c --svg machine.svg",
          {compile_flags, size_flags, train_flags, input, threads}}},
        {"show",
         "episc show",
         run_show,
         {"FILE.ep [flags]",
          "Prints the machines' sizes, and what chance gives each episode in an endless sequence.",
          "alarms.ep --exact",
          {show_flags, size_flags, train_flags, input, threads}}},
        {"test",
         "episc test",
         run_test,
         {"FILE.ep [DATA...] [flags]",
          "Finds each episode's minimal windows, and tests whether they are shorter than chance "
          "allows.",
          "alarms.ep today.csv --format html -o report.html",
          {format_flags, report, size_flags, train_flags, input, episc_shard_flags(), threads}}},
        {"mine",
         "episc mine",
         run_mine,
         {"[DATA...] -o FILE.ep [flags]",
          "Finds the episodes with enough disjoint minimal windows, and writes them with a counted "
          "model.",
          "log.csv --event alarm --key device --time raised -o alarms.ep",
          {mine_flags, size_flags, input, threads}}},
        {"discover",
         "episc discover",
         run_discover,
         {"[DATA...] [flags]",
          "Splits the data, mines episodes in one part, and tests them on the other.",
          "book.txt --input text --stem porter --stop english",
          {discover_flags, mine_flags, format_flags, report, size_flags, input, threads}}},
        {"events",
         "episc events",
         run_events,
         {"[FILE.ep] [DATA...] [flags]",
          "Turns data in any format into a stream that every scanner reads. FILE.ep says how to "
          "read it.",
          "alarms.ep today.csv | ./scanner",
          {input, threads}}},
        {"simulate",
         "episc simulate",
         run_simulate,
         {"FILE.ep -n N [flags]",
          "Draws independent events from the set's model.",
          "alarms.ep -n 100000 --seed 7 | episc test alarms.ep",
          {simulate_flags, train_flags, input, threads}}}};
    prepare_process();
    return run_command(commands, EPISC_LENGTH(commands), argc, argv);
}
