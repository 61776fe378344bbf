/* The command line of a timed scanner. */
#include "host/cli/scanner.h"
#include "host/timed/run.h"

static void set_up_timed_job(episc_job *job, const void *tables) {
    episc_make_timed(job, tables);
}

int episc_timed_main(const episc_timed_set *set, int argc, char **argv) {
    const bool is_readable =
        set->format >= EPISC_TIMED_FORMAT_OLDEST && set->format <= EPISC_TIMED_FORMAT;
    return episc_scanner_main(set->set, set, is_readable, set_up_timed_job, argc, argv);
}
