/* Rules out most partners of a strand in one pass over its neighbours, so that few need sliding.
 *
 * note [Screening]
 * For each occurrence, the pass notes how far off the nearest event of each other strand lies, on
 * each side. That gives every partner's count at every rung at once. Chance is guessed from the
 * same pass: a partner should have its usual share of all that was met. So busy hosts and busy
 * hours are allowed for. The guess errs low, and only the slide test can accept a pair. */
#ifndef EPISC_SUMMARY_SIEVE_H
#define EPISC_SUMMARY_SIEVE_H

#include "analysis/summary/pairing.h"

typedef struct {
    uint32_t partner;
    pairing how;
    double evidence; /* a generous guess */
} prospect;

typedef struct {
    uint32_t partner;
    uint32_t seen[WAYS];  /* 1 + the last occurrence that counted it */
    uint32_t first_count; /* of its counts by way and rung */
} met_strand;

typedef struct {
    pool *memory;
    const axis *timeline;
    id_vector slot; /* by strand: 1 + its place among those met */
    VECTOR(met_strand) met;
    id_vector counts;
    VECTOR(prospect) found;
} partner_sieve;

/* What to look for. */
typedef struct {
    const strand *strands;
    size_t strand_count;
    const uint32_t *owner; /* by event: its strand */
    uint32_t own;          /* the number of the screened one, or NOT_FOUND */
    double events;         /* in all strands but strand 0 */
    double evidence;       /* the least that is worth a slide */
    bool only_after;
} sieve_request;

/* Fills work->found. */
void sieve_strand(partner_sieve *work, const strand *from, const sieve_request *request);

#endif
