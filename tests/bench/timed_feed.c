/* Feeds keyed events to the timed scanner of a generated set, and prints millions a second. */
#include "episc_timed.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { EVENTS = 10000000, KEYS = 1000, SYMBOLS = 200 };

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

int main(void) {
    static event events[EVENTS];
    uint64_t state = 1;
    for (size_t i = 0; i < EVENTS; i++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        events[i] = (event){(uint32_t)(state >> 44) % KEYS, 1 + (uint32_t)(state >> 24) % SYMBOLS};
    }
    const size_t size = episc_timed_size(&scanner_timed_set, KEYS);
    void *memory = malloc(size);
    episc_timed_scanner *scanner = episc_timed_init(&scanner_timed_set, memory, size);
    const double start = seconds_now();
    size_t taken = 0;
    for (size_t i = 0; scanner && i < EVENTS; i++)
        taken += episc_timed_feed(scanner, events[i].key, (int64_t)i * 1000000, events[i].symbol) ==
                 EPISC_TAKEN;
    printf("%.1f\n", EVENTS / (seconds_now() - start) / 1e6);
    free(memory);
    return taken != EVENTS;
}
