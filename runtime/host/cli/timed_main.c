/* The command line of a timed scanner, which can also watch and check. */
#include "episc_rules.h"
#include "host/cli/live.h"
#include "host/cli/scanner.h"
#include "host/job/run.h"
#include "host/timed/check.h"
#include "host/timed/line_job.h"
#include "host/timed/run.h"
#include "host/timed/watcher.h"

static const episc_flag *watching_flags(void) {
    static const episc_flag flags[] = {
        {"check", NULL, "print the exceptions to the set's expectations; exit with 3 if any"},
        {"watch", NULL, "print each window as it completes"},
        {NULL, NULL, NULL}};
    return flags;
}

static int run_timed_job(episc_job *job, const void *tables, const episc_arguments *arguments) {
    const bool checks = episc_value(arguments, "check");
    const bool watches = episc_value(arguments, "watch");
    const char *state = episc_value(arguments, "state");
    episc_make_timed(job, tables);
    job->open = episc_open_live_for_scanner;
    *job->live = episc_live_of(arguments);
    if ((job->live->is_live || state) && !checks && !watches)
        episc_fail_usage(job->memory, "--follow, --late and --state go with --check or --watch");
    if ((checks || watches) &&
        (checks == watches || !job->options.out || job->options.merge || job->options.list_windows))
        episc_fail_usage(job->memory,
                         "choose one of --check, --watch, --list-windows, --save and --merge");
    if (checks || watches || job->options.list_windows)
        episc_make_live(job->live, job->memory, job->paths, job->path_count, state);
    if (checks || watches)
        episc_end_input_on_interrupt(episc_context_of(job->memory));
    if (checks)
        return episc_check_job(job, state) > 0 ? EPISC_EXIT_EXCEPTIONS : 0;
    if (watches)
        episc_watch_job(job, state);
    else
        episc_run_job(job);
    return 0;
}

int episc_timed_main(const episc_timed_set *set, int argc, char **argv) {
    return episc_scanner_main(&(episc_scanner_kind){set->set,
                                                    set,
                                                    set->format >= EPISC_TIMED_FORMAT_OLDEST &&
                                                        set->format <= EPISC_TIMED_FORMAT,
                                                    run_timed_job,
                                                    {watching_flags(), episc_live_flags()}},
                              argc, argv);
}

static int run_line_job(episc_job *job, const void *tables, const episc_arguments *arguments) {
    (void)arguments;
    episc_make_line_job(job, tables);
    job->open = episc_open_live_for_scanner;
    episc_run_plain_job(job);
    return 0;
}

int episc_line_main(const episc_set *set, const episc_line_set *lines, int argc, char **argv) {
    return episc_scanner_main(
        &(episc_scanner_kind){set, lines, episc_is_readable(set), run_line_job, {NULL}}, argc,
        argv);
}
