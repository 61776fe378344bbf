/* The command line of a scanner whose set has one window, in events. */
#include "host/cli/scanner.h"
#include "host/job/run.h"
#include "host/job/scan.h"

static int run_text_job(episc_job *job, const void *tables, const episc_arguments *arguments) {
    (void)tables;
    (void)arguments;
    job->scan = episc_scan_text;
    episc_run_plain_job(job);
    return 0;
}

int episc_main(const episc_set *set, int argc, char **argv) {
    return episc_scanner_main(
        &(episc_scanner_kind){set, NULL, episc_is_readable(set), run_text_job, {NULL}}, argc, argv);
}
