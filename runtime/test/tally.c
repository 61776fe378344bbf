#include "test/tally.h"

#include <stdlib.h>

bool episc_tally_init(episc_tally *tally, const episc_set *set) {
    const size_t lengths = episc_run_in(set) + 1;
    const size_t symbols = (size_t)set->symbols.count + 1;
    tally->set = set;
    tally->limits = NULL;
    tally->size = 1 + lengths + symbols + 2 * (size_t)set->episode_count;
    tally->words = calloc(tally->size, sizeof *tally->words);
    if (!tally->words)
        return false;
    tally->lengths = tally->words + 1;
    tally->occurrences = tally->lengths + lengths;
    tally->windows = tally->occurrences + symbols;
    tally->total_length = tally->windows + set->episode_count;
    return true;
}

void episc_tally_free(episc_tally *tally) {
    free(tally->words);
}

void episc_tally_add(episc_tally *tally, const episc_scanner *scanner) {
    const episc_set *set = tally->set;
    tally->words[0] += scanner->events;
    for (size_t length = 1; length <= episc_run_in(set); length++)
        tally->lengths[length] += scanner->lengths[length];
    if (scanner->position > 0)
        tally->lengths[episc_min(scanner->position, episc_run_in(set))]++;
    for (uint32_t id = 0; id <= set->symbols.count; id++)
        tally->occurrences[id] += scanner->occurrences[id];
    for (uint32_t episode = 0; episode < set->episode_count; episode++) {
        const episc_counts counts = episc_count(scanner, episode);
        tally->windows[episode] += counts.windows;
        tally->total_length[episode] += counts.total_length;
    }
}

uint64_t episc_tally_events(const episc_tally *tally) {
    return tally->words[0];
}

uint64_t episc_tally_sequences(const episc_tally *tally) {
    uint64_t sequences = 0;
    for (size_t length = 1; length <= episc_run_in(tally->set); length++)
        sequences += tally->lengths[length];
    return sequences;
}

void episc_tally_places(const episc_tally *tally, double *places) {
    uint64_t fitting = episc_tally_events(tally);
    uint64_t long_enough = episc_tally_sequences(tally);
    places[0] = 0;
    for (size_t span = 1; span <= episc_run_in(tally->set); span++) {
        places[span] = (double)fitting;
        fitting -= long_enough;
        long_enough -= tally->lengths[span];
    }
}
