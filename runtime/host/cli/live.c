#include "host/cli/live.h"

#include <signal.h>

#include "base/duration.h"
#include "host/cli/scanner.h"
#include "host/io/follow.h"
#include "host/io/rotation.h"

const episc_flag *episc_live_flags(void) {
    static const episc_flag flags[] = {
        {"follow", NULL, "keep reading the files as they grow, and through rotation"},
        {"late", "DURATION", "hold events this long, to put stragglers in order"},
        {"state", "FILE", "keep the place and what is open here, and go on from there"},
        {NULL, NULL, NULL}};
    return flags;
}

episc_live episc_live_of(const episc_arguments *arguments) {
    const char *late = episc_value(arguments, "late");
    episc_live live = {.follows = episc_value(arguments, "follow") != NULL};
    if (late && episc_parse_duration(text_of(late), &live.late))
        episc_die_usage("--late takes a duration, such as 5s, not '%s'", late);
    live.is_live = late || live.follows;
    return live;
}

static episc_context *interrupted;

static void on_interrupt(int number) {
    (void)number;
    interrupted->ending = true;
}

void episc_end_input_on_interrupt(episc_context *context) {
    const struct sigaction action = {.sa_handler = on_interrupt,
                                     .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    interrupted = context;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

episc_source *episc_open_live_for_scanner(const episc_job *job, size_t index) {
    const bool is_last =
        !job->lines || episc_end_of_log(job->paths, job->path_count, index) == index + 1;
    return episc_decode_for_scanner(
        job, episc_open_live(job->memory, job->live, job->paths[index], index, is_last), index);
}
