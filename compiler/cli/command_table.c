#include "cli/command_table.h"

#include "cli/commands.h"

enum { REPORTS = 1, NULLS = 2, SHARDS = 4 };

static const episc_flag size_flags[] = {
    {"window", "LIMIT", "in events, or a duration (as in the .ep file; 10 when mining)"},
    {"max-states", "N", "refuse machines with more states (250000 for each episode)"},
    {NULL, NULL, NULL}};

static const episc_flag train_flags[] = {
    {"train", "DATA", "count the model in this data; may repeat"}, {NULL, NULL, NULL}};

static const episc_flag compile_flags[] = {
    {"standalone", NULL, "put the runtime inside: cc -O2 scanner.c -lm -pthread"},
    {"no-main", NULL, "leave out main, to embed the set in a program"},
    {"header", "FILE", "write a header that declares the set"},
    {"prefix", "NAME", "the prefix of every exported name (scanner)"},
    {"null", "independent|slide|shuffle", "what chance means (as in the .ep file)"},
    {"tail", "normal|saddlepoint",
     "how the paper's test turns lengths into P (as in the .ep file)"},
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

static const episc_flag live_flags[] = {
    {"follow", NULL, "keep reading the files as they grow, and through rotation"},
    {"late", "DURATION", "hold events this long, to put stragglers in order"},
    {"window", "LIMIT", "in events, or a duration (as in the .ep file)"},
    {NULL, NULL, NULL}};

static const episc_flag state_flags[] = {
    {"state", "FILE", "keep the place and what is open here, and go on from there"},
    {NULL, NULL, NULL}};

static const episc_flag watch_flags[] = {
    {"disjoint", NULL, "print only windows that do not overlap, from the left"},
    {NULL, NULL, NULL}};

static const episc_flag summarize_flags[] = {
    {"no-key", NULL, "look for no key, and take all lines as one sequence"},
    {"exceptions", "SHARE",
     "of tasks that may break a rule; 0 for a log that is known to be good (0.05)"},
    {"window", "LIMIT", "the longest delay to try between steps (chosen from the data)"},
    {"alpha", "A", "the chance of any false finding that is allowed (0.05)"},
    {"min-lift", "X", "how many times chance each step must be (2)"},
    {"all", NULL, "put every finding, variant, link and burst in the table"},
    {NULL, NULL, NULL}};

static const episc_flag line_flags[] = {{"format", EPISC_FORMATS, "the form of the lines (table)"},
                                        {NULL, NULL, NULL}};

static const char overview[] =
    "Compiles a set of episodes into C for a scanner, which tests whether they occur more tightly\n"
    "than chance allows. scanner.dot, beside scanner.c, is a graph of its machine.\n\n"
    "Other commands, each with its own --help:\n"
    "  episc summarize DATA...         find a log's tasks, stories and faults: start here\n"
    "  episc discover DATA...          mine one half of the data, and test on the other\n"
    "  episc mine DATA... -o FILE.ep   find candidate episodes, and count their model\n"
    "  episc test FILE.ep DATA...      do what the scanner does, with no C compiler\n"
    "  episc check FILE.ep DATA...     print what broke the set's expectations\n"
    "  episc watch FILE.ep DATA...     print each occurrence as it completes\n"
    "  episc templates DATA...         list the templates of a raw log\n"
    "  episc show FILE.ep              print machine sizes, distributions and variances\n"
    "  episc events [FILE.ep] DATA...  turn any input into a stream that scanners read\n"
    "  episc simulate FILE.ep -n N     draw events from the model";

static const command commands[] = {
    {"compile",
     "episc",
     run_compile,
     "FILE.ep -o scanner.c [flags]",
     overview,
     "alarms.ep -o scanner.c --svg machine.svg",
     {compile_flags, size_flags, train_flags},
     0},
    {"summarize",
     "episc summarize",
     run_summarize,
     "[DATA...] [-o FILE.ep] [flags]",
     "Finds a short list of the episodes in a log, what sets off what, and what comes in "
     "bursts.\nWith -o FILE.ep it also writes the findings as a set, for test, watch and the "
     "compiler.",
     "/var/log/auth.log -o found.ep",
     {summarize_flags, format_flags},
     0},
    {"templates",
     "episc templates",
     run_templates,
     "[FILE.ep] [DATA...] [flags]",
     "Lists the templates of a raw log, or any data's symbols, with counts and an example.",
     "/var/log/auth.log",
     {line_flags},
     0},
    {"show",
     "episc show",
     run_show,
     "FILE.ep [flags]",
     "Prints the machines' sizes, and what chance gives each episode in an endless sequence.",
     "alarms.ep --exact",
     {show_flags, size_flags, train_flags},
     0},
    {"test",
     "episc test",
     run_test,
     "FILE.ep [DATA...] [flags]",
     "Finds each episode's minimal windows, and tests them against chance.",
     "alarms.ep today.csv --format html -o report.html",
     {format_flags, size_flags, train_flags},
     REPORTS | NULLS | SHARDS},
    {"watch",
     "episc watch",
     run_watch,
     "FILE.ep [DATA...] [flags]",
     "Prints each minimal window as it completes, and the totals at the end or when interrupted.",
     "found.ep /var/log/auth.log --follow",
     {line_flags, watch_flags, live_flags, state_flags},
     0},
    {"check",
     "episc check",
     run_check,
     "FILE.ep [DATA...] [flags]",
     "Prints each exception to the set's expectations, and exits with 3 if there are any.",
     "found.ep /var/log/mail.log",
     {line_flags, live_flags, state_flags},
     0},
    {"mine",
     "episc mine",
     run_mine,
     "[DATA...] -o FILE.ep [flags]",
     "Finds the episodes with enough disjoint minimal windows, and writes them with a counted "
     "model.",
     "log.csv --event alarm --key device --time raised -o alarms.ep",
     {mine_flags, size_flags},
     0},
    {"discover",
     "episc discover",
     run_discover,
     "[DATA...] [flags]",
     "Splits the data, mines episodes in one part, and tests them on the other.",
     "book.txt --input text --stem porter --stop english",
     {discover_flags, mine_flags, format_flags, size_flags},
     REPORTS},
    {"events",
     "episc events",
     run_events,
     "[FILE.ep] [DATA...] [flags]",
     "Turns data in any format into a stream that scanners read. FILE.ep says how to read it.",
     "alarms.ep today.csv | ./scanner",
     {live_flags},
     0},
    {"simulate",
     "episc simulate",
     run_simulate,
     "FILE.ep -n N [flags]",
     "Draws independent events from the set's model.",
     "alarms.ep -n 100000 --seed 7 | episc test alarms.ep",
     {simulate_flags, train_flags},
     0},
    {0}};

const command *command_table(void) {
    return commands;
}

episc_command syntax_of(const command *chosen) {
    const episc_flag *shared[] = {episc_report_flags(), episc_null_flags(), episc_shard_flags()};
    episc_command syntax = {chosen->usage, chosen->summary, chosen->example, {NULL}};
    const episc_flag **next = syntax.tables;
    for (size_t i = 0; i < EPISC_LENGTH(chosen->own_flags) && chosen->own_flags[i]; i++)
        *next++ = chosen->own_flags[i];
    for (size_t i = 0; i < EPISC_LENGTH(shared); i++)
        if (chosen->shared_flags >> i & 1)
            *next++ = shared[i];
    *next++ = input_flags();
    *next = episc_thread_flags();
    return syntax;
}
