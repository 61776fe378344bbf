/* All that the test needs to know of the data. Tallies of parts add up, word by word. */
#ifndef EPISC_TEST_TALLY_H
#define EPISC_TEST_TALLY_H

#include "scan/scanner.h"

typedef struct {
    const episc_set *set;
    const uint64_t *limits; /* by episode, if they have their own; NULL for the set's window */
    size_t size;
    uint64_t *words;       /* the number of events, then the four arrays below */
    uint64_t *lengths;     /* sequences by length, capped at episc_run_in */
    uint64_t *occurrences; /* by symbol id */
    uint64_t *windows;     /* by episode */
    uint64_t *total_length;
} episc_tally;

/* Returns false when memory runs out. */
bool episc_tally_init(episc_tally *tally, const episc_set *set);
void episc_tally_free(episc_tally *tally);
void episc_tally_add(episc_tally *tally, const episc_scanner *scanner);

uint64_t episc_tally_events(const episc_tally *tally);
uint64_t episc_tally_sequences(const episc_tally *tally);

/* Sets places[s], for s up to episc_run_in, to the number of places where s events fit. */
void episc_tally_places(const episc_tally *tally, double *places);

#endif
