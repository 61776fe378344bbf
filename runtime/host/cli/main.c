/* The command line of a scanner whose set has one window, in events. */
#include "host/cli/scanner.h"
#include "host/job/run.h"
#include "host/job/scan.h"

static void set_up_plain_job(episc_job *job, const void *tables) {
    (void)tables;
    if (job->options.null == EPISC_NULL_SLIDE)
        episc_fail_usage(job->memory, "this scanner was made without the slide test; give episc "
                                      "--null slide when you make it, and it will have both nulls");
    job->scan = episc_scan_text;
}

int episc_main(const episc_set *set, int argc, char **argv) {
    const bool is_readable =
        set->format >= EPISC_TABLE_FORMAT_OLDEST && set->format <= EPISC_TABLE_FORMAT;
    return episc_scanner_main(set, NULL, is_readable, set_up_plain_job, argc, argv);
}
