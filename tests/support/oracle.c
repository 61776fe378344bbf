#include "oracle.h"

#include <stdlib.h>
#include <string.h>

/* Tries every way to give each of the events one node or none. */
static bool covers_rest(const oracle_episode *wanted, unsigned placed, const char *events,
                        size_t length) {
    if (placed + 1 == 1u << wanted->nodes)
        return true;
    unsigned tried = 0; /* A later event for the same next node leaves only fewer ways. */
    for (size_t at = 0; at < length; at++) {
        for (int node = 0; node < wanted->nodes; node++) {
            const unsigned bit = 1u << node;
            if (wanted->label[node] != events[at] || ((placed | tried) & bit) ||
                (wanted->before[node] & ~placed))
                continue;
            tried |= bit;
            if (covers_rest(wanted, placed | bit, events + at + 1, length - at - 1))
                return true;
        }
    }
    return false;
}

bool oracle_covers(const oracle_episode *wanted, const char *events, size_t length) {
    return covers_rest(wanted, 0, events, length);
}

bool oracle_is_minimal(const oracle_episode *wanted, const char *events, size_t length) {
    return oracle_covers(wanted, events, length) &&
           !oracle_covers(wanted, events + 1, length - 1) &&
           !oracle_covers(wanted, events, length - 1);
}

size_t oracle_window_at(const oracle_episode *wanted, const char *events, size_t end,
                        size_t window) {
    if (!memchr(wanted->label, events[end], wanted->nodes))
        return 0;
    for (size_t length = 1; length <= window && length <= end + 1; length++) {
        const char *start = events + end + 1 - length;
        if (*start == '|')
            break;
        if (memchr(wanted->label, *start, wanted->nodes) && oracle_covers(wanted, start, length))
            return oracle_is_minimal(wanted, start, length) ? length : 0;
    }
    return 0;
}

size_t oracle_support(const oracle_episode *wanted, const char *events, size_t window) {
    const size_t size = strlen(events);
    size_t *best = calloc(size + 1, sizeof *best); /* by the number of events */
    for (size_t end = 0; end < size; end++) {
        const size_t length = oracle_window_at(wanted, events, end, window);
        const size_t with_it = length ? best[end + 1 - length] + 1 : 0;
        best[end + 1] = with_it > best[end] ? with_it : best[end];
    }
    const size_t support = best[size];
    free(best);
    return support;
}

bool oracle_next_word(char *word, size_t length, int letters) {
    for (size_t at = 0; at < length; at++) {
        if (++word[at] < 'a' + letters)
            return true;
        word[at] = 'a';
    }
    return false;
}

bool oracle_equivalent(const oracle_episode *a, const oracle_episode *b, int letters) {
    char word[ORACLE_NODES] = {'a', 'a', 'a', 'a', 'a', 'a', 'a', 'a'};
    bool same = a->nodes == b->nodes;
    do
        same = same && oracle_covers(a, word, a->nodes) == oracle_covers(b, word, b->nodes);
    while (same && oracle_next_word(word, a->nodes, letters));
    return same;
}
