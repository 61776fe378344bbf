/* A live monitor: tail -f events.log | ./monitor
 *
 * It reports each takeover as it happens. Every thousand events it tests what it has seen, reports
 * the episodes that are too tight for chance, and starts afresh. */
#include "logins.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { EVENTS_PER_TEST = 1000 };

static void on_window(void *context, const episc_window *window) {
    if (window->episode == logins_episode_takeover)
        fprintf(context, "takeover within %" PRIu64 " events\n", window->end - window->start + 1);
}

static bool report_tight_episodes(const episc_scanner *scanner) {
    episc_result results[LOGINS_EPISODES];
    if (!episc_test(scanner, NULL, results))
        return false;
    for (uint32_t i = 0; i < LOGINS_EPISODES; i++)
        if (results[i].significant)
            printf("%s is too tight: %.1f events on average, and chance gives %.1f\n",
                   logins_set.episodes[i].name, results[i].mean, results[i].expected_mean);
    return true;
}

int main(void) {
    static char memory[LOGINS_SMALL_STATE_SIZE];
    episc_scanner *scanner = episc_init(&logins_set, memory, sizeof memory);
    if (!scanner)
        return 1;
    episc_on_window(scanner, on_window, stdout);
    for (char line[256]; fgets(line, sizeof line, stdin); fflush(stdout)) {
        episc_feed_bytes(scanner, line, strlen(line));
        if (episc_events(scanner) < EVENTS_PER_TEST)
            continue;
        if (!report_tight_episodes(scanner))
            return 1;
        episc_reset(scanner);
    }
    episc_end_sequence(scanner);
    return report_tight_episodes(scanner) && !ferror(stdin) ? 0 : 1;
}
