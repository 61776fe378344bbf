/* What the miner has found, and the threshold that keeps it within --max-episodes. */
#ifndef ANALYSIS_MINE_LEDGER_H
#define ANALYSIS_MINE_LEDGER_H

#include "analysis/mine/support.h"
#include "core/machine/machine.h"

/* Equivalent episodes are one kind. Each is kept, as each leads to other candidates, but only the
 * first of a kind is counted and listed. */
typedef struct {
    episc_text first;
    uint32_t support;
} episode_kind;

typedef struct {
    pool *memory;
    const log_index *index;
    interner frequent; /* packed episodes that met the threshold when they were counted */
    id_vector supports;
    VECTOR(episode_kind) listed;

    /* For the size at hand. */
    uint32_t size;
    uint64_t threshold;
    size_t first_listed;
    uint64_t room;
    bool overflowed;
    pool *size_memory;
    machines *all;
    interner kinds;
    id_vector kind_supports;

    /* Candidates that wait to be counted together. */
    pool *waiting_memory;
    interner waiting;
} ledger;

ledger new_ledger(pool *memory, const log_index *index);
void start_size(ledger *book, uint32_t size);
void end_size(ledger *book);

/* 0 for a canonical episode that is not known to be frequent. */
uint32_t known_support(const ledger *book, const episode *order);

/* Adds a canonical episode whose support is known, and which has no equivalent yet. */
void record_episode(ledger *book, const episode *order, uint32_t support);

/* Queues a canonical episode. Its support is known after count_waiting, or sooner. */
void propose_episode(ledger *book, const episode *order);
void count_waiting(ledger *book);

#endif
