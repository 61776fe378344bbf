/* The kernel checks for another machine. cli/cross_test.py generates the cases. */
#include "kernel_check.h"
#include "tap.h"

#include <stdlib.h>

extern const episc_set *const cross_sets[];
extern const oracle_episode cross_episodes[];
extern const size_t cross_episode_count;

static void kernels_equal_the_oracle(void) {
    uint64_t seed = 1;
    for (const episc_set *const *set = cross_sets; *set; set++) {
        char *events = random_events(&seed, 5000, 5, (*set)->window / 16, 700);
        check_kernels(*set, cross_episodes, cross_episode_count, events, seed);
        free(events);
    }
}

RUN_TESTS(TEST(kernels_equal_the_oracle))
