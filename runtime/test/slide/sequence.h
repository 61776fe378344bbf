/* Cuts sequences into the slide test's blocks, and hands their events to the shuffle test. Each
 * holds only the events of its open blocks. */
#ifndef EPISC_SLIDE_SEQUENCE_H
#define EPISC_SLIDE_SEQUENCE_H

#include "test/shuffle.h"
#include "test/slide/block.h"

/* The open block for one width. */
typedef struct {
    uint64_t start;
    size_t first; /* among the held events */
} episc_open_block;

typedef struct {
    uint64_t length; /* 0 if the record is free */
    uint64_t origin; /* the stamp of its first event */
    uint64_t last;   /* the rest are measured from that */
    uint64_t next_due;
    uint32_t rank;
    episc_held_events held;
    episc_open_block *blocks; /* by width */
    episc_open_deals deals;
} episc_sequence;

typedef struct {
    episc_recounter counter;
    episc_row_store rows;
    episc_slider slider;
    episc_shuffler shuffler;
    word_vector widths; /* the distinct ones */
} episc_block_cutter;

episc_block_cutter *episc_new_block_cutter(pool *memory, const episc_timed_set *set,
                                           episc_null null);

/* Takes the event that has just brought the sequence to its `length`. */
void episc_hold_event(episc_block_cutter *cutter, episc_sequence *sequence, int64_t time,
                      uint32_t route);
void episc_close_blocks(episc_block_cutter *cutter, episc_sequence *sequence);

#endif
