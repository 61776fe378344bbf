/* Walks a job's inputs and supplies its shard's pieces, in order.
 *
 * A regular file is split by bytes: a shard reads its range, and before it enough for a run-in.
 * Anything else must be read whole by every shard, and the shards take its pieces in turn. */
#ifndef EPISC_JOB_SUPPLY_H
#define EPISC_JOB_SUPPLY_H

#include "host/job/job.h"

typedef struct {
    const char *name;
    episc_layout layout;
    bool last;    /* of its input, or of the shard's range in it */
    bool counted; /* false for a run-in, and for another shard's piece */
} episc_piece_role;

typedef struct {
    const episc_job *job;
    size_t capacity;
    size_t next_source;
    episc_cutter cutter; /* its source is NULL between inputs */
    bool by_range;
    bool in_run_in;
    uint64_t range_start;
    uint64_t range_end;
    uint64_t dealt;
    uint64_t bytes;
    uint64_t digest;
} episc_supply;

/* Long windows get long pieces, to keep the lanes' run-in a small share. Shards that take pieces in
 * turn must agree on this size, so the digest of such an input depends on it. */
EPISC_INLINE size_t episc_piece_capacity(const episc_set *set) {
    return EPISC_SMALLEST_PIECE + (size_t)512 * set->window;
}

episc_supply episc_new_supply(const episc_job *job);

/* Returns false when all input is read. */
bool episc_supply_piece(episc_supply *supply, episc_piece *piece, episc_piece_role *role);

#endif
