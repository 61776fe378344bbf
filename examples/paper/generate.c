/* The two synthetic sequences of Tatti's paper, one digit a line.
 *
 *     cc generate.c -o generate && ./generate gen-co 200000 1 > gen-co.txt
 *
 * gen-ind draws independent, uniform digits. gen-co tosses a coin at each event. Heads gives a
 * uniform digit from 0 to 4. Tails gives a digit i from 5 to 9, with a weight that halves with each
 * event since the last i - 5. So the five episodes i -> i + 5 are planted. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HALF = 5, WEIGHT_BITS = 52 };

static uint64_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    const uint64_t mixed = (*state ^ *state >> 32) * 0xD6E8FEB86659FD93u;
    return mixed ^ mixed >> 32;
}

/* Weights are relative to the most recent digit's, so they never all vanish. */
static unsigned draw_follower(uint64_t *state, const uint64_t *last_seen) {
    uint64_t newest = 0;
    for (unsigned i = 0; i < HALF; i++)
        newest = last_seen[i] > newest ? last_seen[i] : newest;
    uint64_t bounds[HALF];
    uint64_t total = 0;
    for (unsigned i = 0; i < HALF; i++) {
        const uint64_t lag = newest - last_seen[i];
        bounds[i] = total += lag > WEIGHT_BITS ? 0 : (uint64_t)1 << (WEIGHT_BITS - lag);
    }
    const uint64_t point = next_random(state) % total;
    unsigned digit = 0;
    while (point >= bounds[digit])
        digit++;
    return HALF + digit;
}

int main(int argc, char **argv) {
    if (argc != 4 || (strcmp(argv[1], "gen-ind") != 0 && strcmp(argv[1], "gen-co") != 0)) {
        fputs("usage: generate gen-ind|gen-co EVENTS SEED\n", stderr);
        return 2;
    }
    const int planted = strcmp(argv[1], "gen-co") == 0;
    const uint64_t events = strtoull(argv[2], NULL, 10);
    uint64_t state = strtoull(argv[3], NULL, 10);
    uint64_t last_seen[HALF] = {0};
    for (uint64_t time = 1; time <= events; time++) {
        unsigned digit = (unsigned)(next_random(&state) % 10);
        if (digit < HALF)
            last_seen[digit] = time;
        else if (planted)
            digit = draw_follower(&state, last_seen);
        printf("%u\n", digit);
    }
    return fflush(stdout) != 0 || ferror(stdout);
}
