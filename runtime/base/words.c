#include "base/words.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_SUGGESTION = 63 };

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, changes and swaps. Letter case is free. */
static size_t edit_distance(episc_text a, episc_text b) {
    uint8_t cost[LONGEST_SUGGESTION + 1][LONGEST_SUGGESTION + 1];
    for (size_t i = 0; i <= a.size; i++) {
        for (size_t j = 0; j <= b.size; j++) {
            uint64_t best = i + j;
            if (i > 0 && j > 0)
                best = episc_min(episc_min(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !same_letter(a.bytes[i - 1], b.bytes[j - 1]));
            if (i > 1 && j > 1 && a.bytes[i - 1] == b.bytes[j - 2] &&
                a.bytes[i - 2] == b.bytes[j - 1])
                best = episc_min(best, cost[i - 2][j - 2] + 1u);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[a.size][b.size];
}

void episc_offer(episc_suggestion *suggestion, const char *candidate) {
    const episc_text word = suggestion->word;
    const episc_text text = {candidate, strlen(candidate)};
    if (word.size > LONGEST_SUGGESTION || text.size > LONGEST_SUGGESTION)
        return;
    const bool begins = word.size > 2 && strncmp(word.bytes, candidate, word.size) == 0;
    const size_t distance = begins ? 1 : edit_distance(word, text);
    if (distance <= (word.size + 2) / 3 && (!suggestion->best || distance < suggestion->distance))
        *suggestion = (episc_suggestion){word, candidate, distance};
}

int episc_find_choice(const char *choices, const char *word) {
    for (int place = 0;; place++) {
        const size_t size = strcspn(choices, "|");
        if (size == strlen(word) && memcmp(choices, word, size) == 0)
            return place;
        if (!choices[size])
            return -1;
        choices += size + 1;
    }
}

bool episc_parse_count(const char *text, size_t size, uint64_t *value) {
    *value = 0;
    for (size_t i = 0; i < size; i++)
        if (!isdigit((unsigned char)text[i]) || __builtin_mul_overflow(*value, 10, value) ||
            __builtin_add_overflow(*value, text[i] - '0', value))
            return false;
    return size > 0;
}
