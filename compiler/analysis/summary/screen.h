/* Rules out most partners of a stream in one pass over its neighbours, so that few need sliding.
 *
 * note [Screening]
 * For each occurrence, the pass notes how far off the nearest event of each other stream lies, on
 * each side. That gives every partner's count at every rung at once. Chance is guessed from the
 * same pass: a partner should have its usual share of all that was met. So busy hosts and busy
 * hours are allowed for. The guess errs low, and only the slide test can accept a pair. */
#ifndef ANALYSIS_SUMMARY_SCREEN_H
#define ANALYSIS_SUMMARY_SCREEN_H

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
} met_stream;

typedef struct {
    pool *memory;
    const axis *line;
    id_vector slot; /* by stream: 1 + its place among those met */
    VECTOR(met_stream) met;
    id_vector counts;
    VECTOR(prospect) found;
} screen;

/* What to look for. */
typedef struct {
    const stream *streams;
    size_t stream_count;
    const uint32_t *owner; /* by event: its stream */
    uint32_t own;          /* the number of the screened one, or NOT_FOUND */
    double events;         /* in all streams but stream 0 */
    double evidence;       /* the least that is worth a slide */
    bool only_after;
} screen_request;

/* Fills work->found. */
void screen_stream(screen *work, const stream *from, const screen_request *request);

#endif
