/* Calls every function of the API. */
#include "embedded.h"

#include <stdio.h>

static void on_window(void *context, const episc_window *window) {
    fprintf((FILE *)context, "%s: sequence %d, %d to %d\n", v1_set.episodes[window->episode].text,
            (int)window->sequence, (int)window->start, (int)window->end);
}

static void print_counts(const episc_scanner *scanner) {
    const episc_counts counts = episc_count(scanner, v1_episode_pair);
    printf("%d events, %d sequences, %d windows, %d long\n", (int)episc_events(scanner),
           (int)episc_sequences(scanner), (int)counts.windows, (int)counts.total_length);
}

int main(void) {
    static char memory[V1_STATE_SIZE + 1];
    printf("too small: %d\n", episc_init(&v1_set, memory, 100) == NULL);
    episc_scanner *scanner = episc_init(&v1_set, memory + 1, V1_SMALL_STATE_SIZE);
    printf("lanes when small: %d\n", episc_use_kernel(scanner, EPISC_VECTOR));

    const uint32_t a = episc_symbol(&v1_set, "a", 1);
    const uint32_t b = episc_symbol(&v1_set, "b", 1);
    const uint32_t ids[] = {a, EPISC_END_SEQUENCE, EPISC_OTHER, a, 9999, b};
    episc_on_window(scanner, on_window, stdout);
    episc_feed(scanner, ids, 6);
    episc_on_window(scanner, NULL, NULL);
    print_counts(scanner);

    episc_reset(scanner);
    episc_use_input(scanner, EPISC_CHARS, false);
    episc_feed_bytes(scanner, "b..ab", 5);
    episc_end_sequence(scanner);
    print_counts(scanner);

    scanner = episc_init(&v1_set, memory + 1, V1_STATE_SIZE);
    printf("lanes when large: %d\n", episc_use_kernel(scanner, EPISC_VECTOR));
    for (int byte; (byte = getchar()) != EOF;)
        episc_feed_bytes(scanner, &(char){(char)byte}, 1);
    print_counts(scanner);

    episc_result results[V1_EPISODES];
    episc_test_options options = episc_default_options(&v1_set);
    options.side = EPISC_TWO_SIDED;
    options.adjustment = EPISC_HOLM;
    if (!episc_test(scanner, &options, results))
        return 1;
    for (uint32_t i = 0; i < v1_set.episode_count; i++)
        if (results[i].status == EPISC_TESTED)
            printf("%s: z %.4f, log q %.4f, significant %d, leads %d\n", v1_set.episodes[i].text,
                   results[i].z, results[i].log_q_two, results[i].significant,
                   results[i].folded_into == EPISC_NOT_FOLDED);
    printf("mean of %s: %s\n", v1_set.episodes[0].name, v1_exact[0][1]);
    return 0;
}
