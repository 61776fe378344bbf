/* Windows under every kernel and every chunking, against the oracle. */
#include "kernel_check.h"
#include "samples.h"
#include "tap.h"

#include <stdlib.h>

enum { EPISODES = 12 };

typedef struct {
    uint32_t window;
    int nodes;
    int letters;
    size_t gap;
    size_t sequence_length;
    int more_pairs; /* of symbols that sort before the letters, and never occur */
    size_t events;
} workload;

static void check_workload(workload load, uint64_t seed) {
    pool *memory = test_pool();
    text_buffer text = {.memory = memory};
    oracle_episode episodes[EPISODES];
    append_format(&text, "window %u\n", load.window);
    for (size_t i = 0; i < EPISODES; i++) {
        episodes[i] = random_episode(&seed, (int)episc_min(load.nodes, load.window), load.letters);
        append_statement(&text, &episodes[i]);
    }
    for (int i = 0; i < load.more_pairs; i++)
        append_format(&text, "episode %dx -> %dy\n", i, i);
    char *events =
        random_events(&seed, load.events, load.letters + 1, load.gap, load.sequence_length);
    check_kernels(&compile_string(memory, buffer_text(&text).bytes)->set, episodes, EPISODES,
                  events, seed);
    free(events);
    episc_pool_free(memory);
}

static void short_windows(void) {
    for (uint32_t seed = 1; seed <= 24; seed++)
        check_workload(
            (workload){1 + seed % 12, 5, 2 + (int)(seed % 4), 0, seed % 2 ? 25 : 2000, 0, 4000},
            seed);
}

static void states_with_many_edges(void) {
    for (uint32_t seed = 1; seed <= 6; seed++)
        check_workload((workload){14, 8, seed % 2 ? 7 : 3, 0, 500, 0, 2500}, seed);
}

/* Around a block of steps, the sum of four lives, and a byte. */
static void windows_at_each_width_limit(void) {
    static const uint32_t windows[] = {32, 33, 34, 63, 64, 65, 127, 128, 254, 255, 256, 257, 700};
    for (size_t i = 0; i < EPISC_LENGTH(windows); i++) {
        check_workload((workload){windows[i], 3, 3, windows[i] / 8, 3000, 0, 12000}, i);
        check_workload((workload){windows[i], 2, 1, 0, 3000, 0, 3000},
                       i); /* a window at almost every event */
    }
}

/* Gaps shorter and longer than a byte holds, and more steps than the buffer for packing. */
static void rare_letters(void) {
    for (uint32_t seed = 1; seed <= 12; seed++)
        check_workload((workload){seed, 4, 3, 2 + seed % 3, seed % 2 ? 60 : 2000, 0, 6000}, seed);
    check_workload((workload){255, 2, 2, 120, 9000, 0, 30000}, 1);
    check_workload((workload){8, 3, 3, 2, 500, 126, 3000}, 1);
    check_workload((workload){6, 3, 2, 1, 500, 40, 120000}, 1);
}

static void alphabets_at_each_width_limit(void) {
    for (int pairs = 124; pairs <= 128; pairs++)
        for (int letters = 2; letters <= 3; letters++)
            check_workload((workload){8, 3, letters, 0, 40, pairs, 1000}, pairs);
    check_workload((workload){300, 3, 3, 20, 900, 200, 3000}, 1);
}

static void more_symbols_than_sixteen_bits_hold(void) {
    check_workload((workload){3, 3, 3, 0, 40, 32770, 48}, 1);
}

RUN_TESTS(TEST(short_windows), TEST(states_with_many_edges), TEST(windows_at_each_width_limit),
          TEST(rare_letters), TEST(alphabets_at_each_width_limit),
          TEST(more_symbols_than_sixteen_bits_hold))
