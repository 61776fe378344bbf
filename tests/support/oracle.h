/* Brute force that knows only the definitions, and shares no code with the product.
 * Events are letters, and '|' ends a sequence. */
#ifndef TESTS_ORACLE_H
#define TESTS_ORACLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { ORACLE_NODES = 8 };

/* before[node] has a bit for each node that must come earlier. */
typedef struct {
    int nodes;
    char label[ORACLE_NODES];
    unsigned before[ORACLE_NODES];
} oracle_episode;

bool oracle_covers(const oracle_episode *wanted, const char *events, size_t length);
bool oracle_is_minimal(const oracle_episode *wanted, const char *events, size_t length);

/* The length of the minimal window that ends at events[end], or 0. */
size_t oracle_window_at(const oracle_episode *wanted, const char *events, size_t end,
                        size_t window);

/* The greatest number of disjoint minimal windows. */
size_t oracle_support(const oracle_episode *wanted, const char *events, size_t window);

/* Steps to the next word over the first `letters` letters. Returns false after the last. */
bool oracle_next_word(char *word, size_t length, int letters);

/* Whether the two allow the same orders of the first `letters` letters. */
bool oracle_equivalent(const oracle_episode *a, const oracle_episode *b, int letters);

#endif
