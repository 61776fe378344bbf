/* The baseline: the plain loop as one would first write it. It stays untuned on purpose.
 * Link it with a set compiled with --no-main. It reads tokens from a file. */
#include "scan/base.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern const episc_set scanner_set;

static uint32_t *widen(episc_array array, size_t count) {
    uint32_t *items = calloc(count + 1, sizeof *items);
    for (size_t i = 0; i < count; i++)
        items[i] = episc_at(array, i);
    return items;
}

static void scan(FILE *in, const episc_set *set, episc_counts *counts, uint64_t *occurrences) {
    uint32_t *first = widen(set->machine.first_move, set->machine.letters + 2);
    uint32_t *source = widen(set->machine.move_source, first[set->machine.letters + 1]);
    uint32_t *target = widen(set->machine.move_target, first[set->machine.letters + 1]);
    uint64_t *start = calloc(set->machine.slots, sizeof *start);
    char token[256];
    for (uint64_t time = set->window + 1; fscanf(in, "%255s", token) == 1; time++) {
        const uint32_t symbol = episc_symbol(set, token, strlen(token));
        const uint32_t letter = episc_at(set->machine.symbol_letter, symbol);
        occurrences[symbol]++;
        start[0] = time;
        for (uint32_t move = first[letter]; move < first[letter + 1]; move++) {
            const uint32_t state = target[move];
            if (start[source[move]] <= start[state])
                continue;
            start[state] = start[source[move]];
            if (time - start[state] < set->window) {
                counts[state].windows++;
                counts[state].total_length += time - start[state] + 1;
            }
        }
    }
    free(first);
    free(source);
    free(target);
    free(start);
}

int main(int argc, char **argv) {
    FILE *in = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (!in)
        return 1;
    const episc_set *set = &scanner_set;
    episc_counts *counts = calloc(set->machine.slots, sizeof *counts);
    uint64_t *occurrences = calloc(set->symbols.count + 1, sizeof *occurrences);
    scan(in, set, counts, occurrences);
    puts("windows\ttotal_length");
    for (uint32_t i = 0; i < set->episode_count; i++) {
        const uint64_t alone =
            occurrences[episc_at(set->label_symbol, episc_at(set->first_label, i))];
        const episc_counts found = set->episodes[i].nodes > 1 ? counts[set->episodes[i].state]
                                                              : (episc_counts){alone, alone};
        printf("%" PRIu64 "\t%" PRIu64 "\n", found.windows, found.total_length);
    }
    free(counts);
    free(occurrences);
    return fclose(in) != 0;
}
