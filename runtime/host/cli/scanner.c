#include "host/cli/scanner.h"

#include "host/cli/options.h"
#include "host/cli/output.h"
#include "host/io/encoding.h"
#include "host/job/run.h"

#include <string.h>

static const episc_flag scanner_flags[] = {
    {"input", "tokens|lines|chars", "how text is cut into events (as in the .ep file)"},
    {"per-line", NULL, "each line is a sequence of its own"},
    {"format", EPISC_FORMATS, "the form of the report (table)"},
    {NULL, NULL, NULL}};

static episc_source *open_for_scanner(const episc_job *job, size_t index) {
    episc_source *source = episc_open_file(job->memory, job->paths[index]);
    const bool needs_stream = job->layout.split == EPISC_EVENT_STREAM;
    if (!needs_stream || !episc_starts_with(source, "\x1F\x8B", 2))
        source = episc_as_text(source);
    if (episc_is_event_stream(source))
        episc_note_other_reading(source, job->set->input);
    else if (needs_stream)
        episc_fail(
            job->memory,
            "%s is not an event stream, and only episc reads this set's %.*s input. Use a pipe:\n"
            "    episc events %s %s | %s",
            source->name, (int)strcspn(job->set->input, " "), job->set->input, job->set->source,
            strcmp(job->paths[index], "-") == 0 ? "DATA" : source->name,
            episc_the_console()->command);
    return source;
}

typedef struct {
    pool *memory;
    const episc_set *set;
    const void *tables;
    episc_job_setup *set_up;
    const episc_arguments *arguments;
} scanner_run;

static void run_scanner(void *argument) {
    const scanner_run *run = argument;
    const episc_arguments *arguments = run->arguments;
    const episc_effort effort = episc_effort_of(arguments);
    const episc_job_options options = episc_job_options_of(arguments, EPISC_FORMATS);
    episc_job job = episc_new_job(run->memory, run->set, &options, effort);
    episc_give_paths(&job, arguments->operands, arguments->operand_count);

    job.open = open_for_scanner;
    job.layout.split = (episc_split)episc_choice(arguments, "input", (int)run->set->split);
    job.layout.per_line |= episc_value(arguments, "per-line") != NULL;
    run->set_up(&job, run->tables);
    episc_run_job(&job);
}

static void run_or_exit(scanner_run run) {
    const episc_host host = episc_console_host();
    episc_context context;
    episc_start_context(&context, &host);
    run.memory = episc_root_pool(&context);
    if (!run.memory)
        episc_die("out of memory");
    episc_try(&context, run_scanner, &run);
    episc_pool_free(run.memory);
    episc_end_context(&context);
    episc_exit_if_failed(episc_recover(&context), context.message);
}

int episc_scanner_main(const episc_set *set, const void *tables, bool is_readable,
                       episc_job_setup *set_up, int argc, char **argv) {
    const episc_command command = {
        "[DATA...] [flags]",
        "Finds the minimal windows of this scanner's episodes, and tests whether they are shorter\n"
        "than chance allows. Each file is a sequence. No DATA, or -, is standard input.",
        "events.txt --format json",
        {scanner_flags, episc_report_flags(), episc_null_flags(), episc_shard_flags(),
         episc_thread_flags(), NULL}};
    episc_start_console();
    episc_console *console = episc_the_console();
    console->command = argc > 0 ? argv[0] : "scanner";
    console->program =
        strrchr(console->command, '/') ? strrchr(console->command, '/') + 1 : console->command;
    if (!is_readable)
        episc_die("this scanner's tables do not suit its runtime; regenerate it with episc");
    episc_arguments arguments = episc_parse_arguments(&command, argc > 0 ? argc - 1 : 0, argv + 1);
    run_or_exit((scanner_run){NULL, set, tables, set_up, &arguments});
    episc_commit_outputs();
    episc_free_arguments(&arguments);
    return 0;
}
