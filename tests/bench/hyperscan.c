/* The peer for pairs: Hyperscan, with match starts, on the 90 episodes i -> j in a file of digits.
 * With a window of 40, the minimal windows of i -> j are the matches of i[^ij]{0,38}j. */
#include <hs.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { PAIRS = 90 };

static uint64_t windows[PAIRS];
static uint64_t total_length[PAIRS];

static int on_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                    void *context) {
    (void)flags;
    (void)context;
    windows[id]++;
    total_length[id] += to - from;
    return 0;
}

static hs_database_t *compile_pairs(void) {
    char texts[PAIRS][32];
    const char *patterns[PAIRS];
    unsigned flags[PAIRS];
    unsigned ids[PAIRS];
    for (unsigned id = 0; id < PAIRS; id++) {
        const unsigned i = id / 9;
        const unsigned j = id % 9 + (id % 9 >= i);
        snprintf(texts[id], sizeof texts[id], "%u[^%u%u]{0,38}%u", i, i, j, j);
        patterns[id] = texts[id];
        flags[id] = HS_FLAG_SOM_LEFTMOST;
        ids[id] = id;
    }
    hs_database_t *database = NULL;
    hs_compile_error_t *error = NULL;
    hs_compile_multi(patterns, flags, ids, PAIRS, HS_MODE_BLOCK, NULL, &database, &error);
    return database;
}

int main(int argc, char **argv) {
    static char text[1 << 26];
    FILE *in = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (!in)
        return 1;
    const size_t size = fread(text, 1, sizeof text, in);
    hs_database_t *database = compile_pairs();
    hs_scratch_t *scratch = NULL;
    if (fclose(in) != 0 || !database || hs_alloc_scratch(database, &scratch) != HS_SUCCESS ||
        hs_scan(database, text, (unsigned)size, 0, scratch, on_match, NULL) != HS_SUCCESS)
        return 1;
    puts("windows\ttotal_length");
    for (unsigned id = 0; id < PAIRS; id++)
        printf("%" PRIu64 "\t%" PRIu64 "\n", windows[id], total_length[id]);
    return 0;
}
