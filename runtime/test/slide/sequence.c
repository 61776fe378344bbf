#include "test/slide/sequence.h"

#include "base/message.h"
#include "scan/step.h"
#include "test/shuffle.h"

#include <assert.h>
#include <string.h>

enum { MOST_HELD_EVENTS = 1 << 24 };

episc_block_cutter *episc_new_block_cutter(pool *memory, const episc_timed_set *set,
                                           episc_null null) {
    episc_block_cutter *cutter = POOL_ARRAY(memory, episc_block_cutter, 1);
    interner seen = {.memory = memory};
    cutter->counter = episc_new_recounter(memory, set);
    cutter->rows = episc_new_row_store(memory, set);
    cutter->slider = episc_new_slider(memory, &cutter->counter, &cutter->rows, null);
    cutter->shuffler = episc_new_shuffler(memory, &cutter->counter, &cutter->rows, null);
    for (const uint64_t *width = cutter->slider.widths;
         width < PAST(cutter->slider.widths, set->set->episode_count); width++)
        if (*width > 0 && episc_intern(&seen, width, sizeof *width) == cutter->widths.count)
            PUSH(memory, cutter->widths, *width);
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
    if (!sequence->blocks && cutter->widths.count > 0)
        sequence->blocks =
            POOL_ARRAY(cutter->slider.memory, episc_open_block, cutter->widths.count);
    for (size_t i = 0; i < cutter->widths.count; i++)
        sequence->blocks[i] = (episc_open_block){0, 0};
    sequence->deals.seed = episc_mix(sequence->deals.seed, stamp);
    sequence->origin = stamp;
    sequence->last = sequence->next_due = 0;
    sequence->held.count = 0;
}

static void hold_for_slide(const episc_block_cutter *cutter, episc_sequence *sequence,
                           episc_held_event event) {
    if (sequence->held.count == MOST_HELD_EVENTS)
        episc_fail(cutter->slider.memory,
                   "a block of the slide test, which is 16 times an episode's limit, has over %d "
                   "of the set's events for one key, too many to hold; lower the longest limit, or "
                   "give a --key that parts the events",
                   MOST_HELD_EVENTS);
    PUSH(cutter->slider.memory, sequence->held, event);
}

void episc_hold_event(episc_block_cutter *cutter, episc_sequence *sequence, int64_t time,
                      uint32_t route) {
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
    const episc_steps steps = episc_steps_of(set, &route);
    for (const uint32_t *step = steps.first; step < steps.end; step++) {
        const episc_held_event event = {sequence->last, sequence->rank, *step};
        if (cutter->widths.count > 0)
            hold_for_slide(cutter, sequence, event);
        episc_hold_for_shuffle(&cutter->shuffler, &sequence->deals, event);
    }
}

/* The last block ends one tick after the last event. */
void episc_close_blocks(episc_block_cutter *cutter, episc_sequence *sequence) {
    episc_close_deals(&cutter->shuffler, &sequence->deals);
    for (size_t i = 0; i < cutter->widths.count; i++)
        close_block(cutter, sequence, i,
                    (sequence->last - sequence->blocks[i].start) / cutter->slider.set->tick + 1);
}
