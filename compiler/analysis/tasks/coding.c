#include "analysis/tasks/coding.h"

#include <math.h>

#include "analysis/tasks/tuning.h"
#include "base/ids.h"

/* Label 0 is a key's start, and the end of a sequence. */
enum { LABELS = UINT8_MAX + 1, KINDS = MOST_FOUND_KEYS + 1 };

/* A context starts out with so many events' worth of belief in the symbols' shares. */
static const double PRIOR_WEIGHT = 4;

/* Which key a line has nearly always follows from the line above, and learning that must cost
 * little, or a short log would never pay for its key. */
static const double KIND_PRIOR_WEIGHT = 0.25;

coded_sample sample_for_coding(pool *memory, const event_log *log, size_t first, size_t end) {
    const uint32_t symbols = interner_count(log->symbols);
    coded_sample sample = {memory,
                           end - first,
                           POOL_ARRAY(memory, uint8_t, end - first + 1),
                           {0},
                           interner_count(&log->fields->values)};
    uint64_t *order = POOL_ARRAY(memory, uint64_t, symbols);
    uint8_t *ranks = POOL_ARRAY(memory, uint8_t, symbols);
    for (uint32_t symbol = 0; symbol < symbols; symbol++)
        order[symbol] = (uint64_t)UINT32_MAX << 32 | symbol;
    for (size_t item = first; item < end; item++)
        if (log->ids.items[item] != EPISC_END_SEQUENCE)
            order[log->ids.items[item]] -= (uint64_t)1 << 32;
    sort_words(order, symbols);
    for (uint32_t rank = 0; rank < symbols; rank++)
        ranks[(uint32_t)order[rank]] = (uint8_t)episc_min(rank + 1, UINT8_MAX);
    for (size_t i = 0; i < sample.count; i++) {
        const uint32_t id = log->ids.items[first + i];
        sample.labels[i] = id == EPISC_END_SEQUENCE ? 0 : ranks[id];
        sample.shares[sample.labels[i]] += 1 / (double)sample.count;
    }
    return sample;
}

typedef struct {
    uint32_t kinds[LABELS][KINDS + 1];           /* the last of each row is its total */
    uint32_t labels[KINDS + LABELS][LABELS + 1]; /* each kind of key has a start of its own */
} adaptive_code;

/* Returns the chance that the row gave the outcome. */
static double learn_outcome(uint32_t *row, size_t size, size_t outcome, double prior,
                            double weight) {
    return (row[outcome]++ + weight * prior) / (row[size]++ + weight);
}

double bits_under_keys(const coded_sample *sample, const uint32_t *const *keys, size_t count,
                       bool by_first) {
    pool *scratch = episc_pool_new(sample->memory);
    adaptive_code *code = POOL_ARRAY(scratch, adaptive_code, 1);
    const size_t values = (size_t)sample->value_count + 1;
    uint8_t *contexts = POOL_ARRAY(scratch, uint8_t, (count + 1) * values);
    double bits = 0;
    for (size_t i = 0, above = 0; i < sample->count; above = sample->labels[i++]) {
        const uint8_t label = sample->labels[i];
        size_t kind = 0;
        while (kind < count && keys[kind][i] == 0)
            kind++;
        uint8_t *context = &contexts[kind * values + (kind < count ? keys[kind][i] : 0)];
        bits -= log2(learn_outcome(code->kinds[above], KINDS, kind, 1 / ((double)count + 1),
                                   KIND_PRIOR_WEIGHT) *
                     learn_outcome(code->labels[*context ? (size_t)KINDS + *context : kind], LABELS,
                                   label, sample->shares[label], PRIOR_WEIGHT));
        *context = by_first && *context && kind < count ? *context : label;
        for (size_t other = kind + 1; !by_first && other < count; other++)
            contexts[other * values + keys[other][i]] = label;
    }
    episc_pool_free(scratch);
    return bits;
}

bool follows_from_symbol(const coded_sample *sample, const uint32_t *values) {
    uint32_t usual[LABELS] = {0}, leads[LABELS] = {0};
    size_t events = 0, agreeing = 0;
    for (size_t i = 0; i < sample->count; i++) { /* A majority vote, in one pass. */
        const uint8_t label = sample->labels[i];
        usual[label] = leads[label] ? usual[label] : values[i];
        leads[label] = usual[label] == values[i] ? leads[label] + 1 : leads[label] - 1;
    }
    for (size_t i = 0; i < sample->count; i++) {
        events += values[i] != 0;
        agreeing += values[i] != 0 && values[i] == usual[sample->labels[i]];
    }
    return (double)agreeing >= DETERMINED_SHARE * (double)events;
}
