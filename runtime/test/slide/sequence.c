#include "test/slide/sequence.h"

#include "base/message.h"
#include "scan/step.h"

#include <assert.h>
#include <string.h>

enum { MOST_HELD_EVENTS = 1 << 24 };

episc_block_cutter episc_new_block_cutter(pool *memory, const episc_timed_set *set) {
    episc_block_cutter cutter = {episc_new_slider(memory, set), {0}};
    interner seen = {.memory = memory};
    for (uint32_t i = 0; i < set->set->episode_count; i++)
        if (episc_intern(&seen, &cutter.slider.widths[i], sizeof(uint64_t)) == cutter.widths.count)
            PUSH(memory, cutter.widths, cutter.slider.widths[i]);
    return cutter;
}

static void close_block(episc_block_cutter *cutter, episc_sequence *sequence, size_t which,
                        uint64_t ticks) {
    episc_open_block *open = &sequence->blocks[which];
    if (open->first < sequence->held.count)
        episc_slide_block(&cutter->slider,
                          &(episc_block){sequence->held.items + open->first,
                                         sequence->held.count - open->first, open->start, ticks,
                                         cutter->widths.items[which]});
    open->first = sequence->held.count;
}

static void drop_closed_events(const episc_block_cutter *cutter, episc_sequence *sequence) {
    size_t closed = sequence->held.count;
    for (size_t i = 0; i < cutter->widths.count; i++)
        closed = (size_t)episc_min(closed, sequence->blocks[i].first);
    if (closed == 0)
        return;
    sequence->held.count -= closed;
    memmove(sequence->held.items, sequence->held.items + closed,
            sequence->held.count * sizeof(episc_held_event));
    for (size_t i = 0; i < cutter->widths.count; i++)
        sequence->blocks[i].first -= closed;
}

static void close_due_blocks(episc_block_cutter *cutter, episc_sequence *sequence) {
    sequence->next_due = UINT64_MAX;
    for (size_t i = 0; i < cutter->widths.count; i++) {
        episc_open_block *open = &sequence->blocks[i];
        const uint64_t ticks = EPISC_SHIFTS * cutter->widths.items[i];
        const uint64_t size = ticks * cutter->slider.set->tick;
        if (sequence->last - open->start >= size) {
            close_block(cutter, sequence, i, ticks);
            open->start = sequence->last - sequence->last % size;
        }
        sequence->next_due =
            episc_min(sequence->next_due, open->start + episc_min(size, UINT64_MAX - open->start));
    }
    drop_closed_events(cutter, sequence);
}

static void open_sequence(const episc_block_cutter *cutter, episc_sequence *sequence,
                          uint64_t stamp) {
    if (!sequence->blocks)
        sequence->blocks =
            POOL_ARRAY(cutter->slider.memory, episc_open_block, cutter->widths.count);
    memset(sequence->blocks, 0, cutter->widths.count * sizeof *sequence->blocks);
    sequence->origin = stamp;
    sequence->last = sequence->next_due = 0;
    sequence->held.count = 0;
}

void episc_hold_event(episc_block_cutter *cutter, episc_sequence *sequence, int64_t time,
                      uint32_t symbol) {
    const episc_timed_set *set = cutter->slider.set;
    const uint64_t stamp = set->in_time ? episc_stamp_of(time) : sequence->length;
    if (sequence->length == 1)
        open_sequence(cutter, sequence, stamp);
    assert(stamp - sequence->origin >= sequence->last);
    const bool follows_tie =
        set->ties_in_order && sequence->length > 1 && stamp - sequence->origin == sequence->last;
    sequence->rank = follows_tie ? sequence->rank + 1 : 0;
    sequence->last = stamp - sequence->origin;
    if (sequence->last >= sequence->next_due)
        close_due_blocks(cutter, sequence);
    if (symbol == EPISC_OTHER)
        return;
    if (sequence->held.count == MOST_HELD_EVENTS)
        episc_fail(cutter->slider.memory,
                   "a block of the slide test, which is 16 times an episode's limit, has over %d "
                   "of the set's events for one key, too many to hold; "
                   "lower the longest limit, or give a --key that parts the events",
                   MOST_HELD_EVENTS);
    PUSH(cutter->slider.memory, sequence->held,
         (episc_held_event){sequence->last, sequence->rank, symbol});
}

/* The last block ends one tick after the last event. */
void episc_close_blocks(episc_block_cutter *cutter, episc_sequence *sequence) {
    for (size_t i = 0; i < cutter->widths.count; i++)
        close_block(cutter, sequence, i,
                    (sequence->last - sequence->blocks[i].start) / cutter->slider.set->tick + 1);
}
