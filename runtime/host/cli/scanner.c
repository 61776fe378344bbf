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

episc_source *episc_decode_for_scanner(const episc_job *job, episc_source *source, size_t index) {
    const bool needs_stream = job->layout.split == EPISC_EVENT_STREAM && !job->lines;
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

static episc_source *open_for_scanner(const episc_job *job, size_t index) {
    return episc_decode_for_scanner(job, episc_open_file(job->memory, job->paths[index]), index);
}

bool episc_is_readable(const episc_set *set) {
    return set->format >= EPISC_TABLE_FORMAT_OLDEST && set->format <= EPISC_TABLE_FORMAT;
}

void episc_run_plain_job(const episc_job *job) {
    if (job->options.null > EPISC_NULL_INDEPENDENT)
        episc_fail_usage(job->memory,
                         "this scanner was made without the slide and shuffle tests; give episc "
                         "--null slide when you make it, and it will have all the nulls");
    episc_run_job(job);
}

typedef struct {
    pool *memory;
    const episc_scanner_kind *kind;
    const episc_arguments *arguments;
    int status;
} scanner_run;

static void run_scanner(void *argument) {
    scanner_run *run = argument;
    const episc_arguments *arguments = run->arguments;
    const episc_effort effort = episc_effort_of(arguments);
    const episc_job_options options = episc_job_options_of(arguments, EPISC_FORMATS);
    episc_job job = episc_new_job(run->memory, run->kind->set, &options, effort);
    episc_give_paths(&job, arguments->operands, arguments->operand_count);

    job.open = open_for_scanner;
    job.layout.split = (episc_split)episc_choice(arguments, "input", (int)job.set->split);
    job.layout.per_line |= episc_value(arguments, "per-line") != NULL;
    run->status = run->kind->run(&job, run->kind->tables, arguments);
}

static int run_or_exit(scanner_run run) {
    const episc_host host = episc_console_host();
    static episc_context context; /* A signal's handler may outlast the run. */
    episc_start_context(&context, &host);
    run.memory = episc_root_pool(&context);
    if (!run.memory)
        episc_die("out of memory");
    episc_try(&context, run_scanner, &run);
    episc_pool_free(run.memory);
    episc_end_context(&context);
    episc_exit_if_failed(episc_recover(&context), context.message);
    return run.status;
}

int episc_scanner_main(const episc_scanner_kind *kind, int argc, char **argv) {
    const episc_command command = {
        "[DATA...] [flags]",
        "Finds the minimal windows of this scanner's episodes, and tests whether they are shorter\n"
        "than chance allows. DATA is read as the set's `input` line says, so it may be a raw log.\n"
        "No DATA, or -, is standard input.",
        "events.txt --format json",
        {scanner_flags, episc_report_flags(), episc_null_flags(), episc_shard_flags(),
         episc_thread_flags(), kind->flags[0], kind->flags[1], NULL}};
    episc_start_console();
    episc_console *console = episc_the_console();
    console->command = argc > 0 ? argv[0] : "scanner";
    console->program =
        strrchr(console->command, '/') ? strrchr(console->command, '/') + 1 : console->command;
    if (!kind->is_readable)
        episc_die("this scanner's tables do not suit its runtime; regenerate it with episc");
    episc_arguments arguments = episc_parse_arguments(&command, argc > 0 ? argc - 1 : 0, argv + 1);
    const int status = run_or_exit((scanner_run){NULL, kind, &arguments, 0});
    episc_commit_outputs();
    episc_free_arguments(&arguments);
    return status;
}
