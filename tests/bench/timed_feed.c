/* Feeds keyed events to the timed scanner of a generated set, and prints millions a second.
 *
 *     timed_feed EVENTS KEYS */
#include "episc_timed.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* A key has an event about every second, whatever their number. */
enum { MOST_EVENTS = 10000000, SYMBOLS = 200, SECOND = 1000000000 };

extern const episc_timed_set scanner_timed_set;

typedef struct {
    uint32_t key;
    uint32_t symbol;
} event;

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
    static event events[MOST_EVENTS];
    const size_t count = argc == 3 ? strtoul(argv[1], NULL, 10) : 0;
    const uint32_t keys = argc == 3 ? (uint32_t)strtoul(argv[2], NULL, 10) : 0;
    if (count > MOST_EVENTS || keys == 0)
        return 2;
    const int64_t gap = SECOND / keys;
    uint64_t state = 1;
    for (size_t i = 0; i < count; i++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        events[i] = (event){(uint32_t)(state >> 40) % keys,
                            1 + (uint32_t)(state >> 16 & 0xFFFFFF) % SYMBOLS};
    }
    const size_t size = episc_timed_size(&scanner_timed_set, keys);
    void *memory = malloc(size);
    episc_timed_scanner *scanner = episc_timed_init(&scanner_timed_set, memory, size);
    const double start = seconds_now();
    size_t taken = 0;
    for (size_t i = 0; scanner && i < count; i++)
        taken += episc_timed_feed(scanner, events[i].key, (int64_t)i * gap, events[i].symbol) ==
                 EPISC_TAKEN;
    printf("%.1f\n", (double)count / (seconds_now() - start) / 1e6);
    free(memory);
    return taken != count;
}
