/* Strands of occurrences. Every event belongs to one: at first that of its label, and later perhaps
 * that of an episode. An occurrence may lack some of its strand's labels, as real logs lose events.
 */
#ifndef EPISC_SUMMARY_STRAND_H
#define EPISC_SUMMARY_STRAND_H

#include "analysis/summary/axis.h"

#include <math.h>

typedef struct {
    int64_t start;
    int64_t end;
} stretch;

/* How a join stood against chance. */
typedef struct {
    double pairs;
    double expected;
    double evidence; /* minus the logarithm of P */
} verdict;

/* Roughly, if the pairs were a Poisson count. */
static inline double poisson_evidence(double pairs, double expected) {
    return pairs > expected ? pairs * log(pairs / expected) - (pairs - expected) : 0;
}

typedef struct {
    pool *memory; /* its own */
    uint32_t version;
    bool is_single; /* its occurrences are single events, of the label that is its number */

    /* In the order of their starts. A single strand has no `first_member`. */
    uint32_t count;
    stretch *spans;
    uint32_t *first_member;
    uint32_t *members; /* events, rising within each occurrence */
    int64_t mean_span;

    /* The labels that its occurrences usually have, rising, and as often as they have them. */
    uint32_t nodes;
    uint32_t *core;

    verdict last_join;
    double chance;   /* occurrences that chance put into it */
    int64_t reach;   /* the longest of its joins' */
    bool keeps_time; /* a join survived a far slide */
} strand;

static inline id_span members_of(const strand *from, uint32_t index) {
    if (from->is_single)
        return (id_span){from->members + index, 1};
    return (id_span){from->members + from->first_member[index],
                     from->first_member[index + 1] - from->first_member[index]};
}

/* Occurrences in any order, to make a strand of. Start one as {.memory = a pool}. */
typedef struct {
    pool *memory;
    id_vector ends;
    id_vector members;
} draft;

/* Either part may be empty. */
void add_occurrence(draft *sketch, id_span one, id_span other);

/* Frees the draft's pool. Events outside the core are left out, and so are occurrences that
 * then have only one. `tally` is zeros, one for each label, and stays so. */
strand finish_strand(pool *parent, const axis *timeline, draft *sketch, uint32_t *tally);

/* The events of a label that `owner` gives to its own strand; with no `owner`, all. */
strand single_strand(pool *parent, const axis *timeline, uint32_t label, const uint32_t *owner);

/* The occurrences that have a label as often as the core does. */
uint32_t count_with_label(const axis *timeline, const strand *from, uint32_t label);

/* How many nodes two cores have in common. */
uint32_t count_shared(id_span a, id_span b);

static inline id_span core_of(const strand *from) {
    return (id_span){from->core, from->nodes};
}

#endif
