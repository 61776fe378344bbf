/* The command line of a timed scanner. */
#include "cli/scanner.h"
#include "slide/run.h"

static void run_timed_job(episc_job *job, const void *tables) {
    episc_make_timed(job, tables);
    job->scan = episc_scan_timed_text;
    episc_run_timed(job);
}

int episc_timed_main(const episc_timed_set *set, int argc, char **argv) {
    const bool is_readable =
        set->format >= EPISC_TIMED_FORMAT_OLDEST && set->format <= EPISC_TIMED_FORMAT;
    return episc_scanner_main(set->set, set, is_readable, run_timed_job, argc, argv);
}
