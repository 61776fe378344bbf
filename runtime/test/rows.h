/* The rows of the slide and shuffle tests: for one episode and one cut, a block's windows as they
 * are and in each rearrangement. */
#ifndef EPISC_TEST_ROWS_H
#define EPISC_TEST_ROWS_H

#include "base/interner.h"
#include "episc_rules.h"

typedef enum {
    EPISC_ROW,         /* sorted counts, and how many blocks had them */
    EPISC_SHIFT_SUMS,  /* the sum of the rows as they were, so the first is the real total */
    EPISC_LENGTH_HIGH, /* the high part of an episode's total length, as its first count */
    EPISC_RULE_COUNTS  /* of the expectation `cut`; its episode is one past the last */
} episc_entry_kind;

typedef struct {
    uint64_t size; /* arrangements */
    uint64_t counts[EPISC_SHIFTS];
    uint64_t blocks;
} episc_row;

/* The row of one block, with its counts sorted. */
episc_row episc_sorted_row(const uint32_t *counts, uint32_t size);

/* What a timed scan adds to a tally. Lists of entries add up by being joined. */
typedef struct {
    uint64_t episode;
    uint64_t cut;
    uint64_t kind;
    episc_row row;
} episc_entry;

enum { EPISC_ENTRY_WORDS = sizeof(episc_entry) / sizeof(uint64_t) };

/* Whether an episode takes the shuffle test. `null` is the job's, which overrides the set's. */
EPISC_INLINE bool episc_is_shuffled(const episc_timed_set *set, episc_null null, uint32_t number) {
    return null == EPISC_NULL_UNSET ? set->rules && set->rules->shuffles[number]
                                    : null == EPISC_NULL_SHUFFLE;
}

typedef struct {
    uint64_t sums[EPISC_SHIFTS];
    uint32_t plain[EPISC_SHIFTS + 1]; /* 1 + the distinct row of so many ones and otherwise zeros */
} episc_cut_rows;

typedef struct {
    const episc_timed_set *set;
    interner distinct;
    VECTOR(uint64_t) blocks; /* by distinct row */
    episc_cut_rows **cuts;   /* by episode; NULL until it has a row */
} episc_row_store;

episc_row_store episc_new_row_store(pool *memory, const episc_timed_set *set);
void episc_store_row(episc_row_store *store, uint32_t episode, uint32_t cut, const uint32_t *counts,
                     uint32_t size);

void episc_append_entry(pool *memory, word_vector *words, const episc_entry *entry);
void episc_append_rows(pool *memory, word_vector *words, const episc_row_store *store);

/* Sorts entries by episode, cut and kind, and adds up those that belong together. The result does
 * not depend on how the work was divided. */
void episc_settle_entries(word_vector *words);

#endif
