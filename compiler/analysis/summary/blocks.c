#include "analysis/summary/blocks.h"

enum { FEW = 8 };

static size_t gallop(stretches all, int64_t place) {
    size_t taken = 0;
    size_t step = 1;
    for (; taken + step <= all.count && all.items[taken + step - 1].start < place; step *= 2)
        taken += step;
    while ((step /= 2) > 0)
        taken += taken + step <= all.count && all.items[taken + step - 1].start < place ? step : 0;
    return taken;
}

/* Takes those that start before a place off the front. They are usually few, and are then counted
 * with no branch to mispredict. */
EPISC_INLINE stretches take_before(stretches *rest, int64_t place) {
    stretches front = {rest->items, 0};
    if (rest->count > FEW && rest->items[FEW].start >= place) {
#pragma GCC unroll 8
        for (size_t i = 0; i < FEW; i++)
            front.count += rest->items[i].start < place;
    } else {
        front.count = gallop(*rest, place);
    }
    *rest = (stretches){rest->items + front.count, rest->count - front.count};
    return front;
}

static void move_to_sequence(block_walk *walk, int64_t place) {
    const axis_sequence *sequences = walk->timeline->sequences;
    const uint32_t count = walk->timeline->sequence_count;
    uint32_t step = 1;
    for (; step < count - walk->sequence && sequences[walk->sequence + step].start <= place;
         step *= 2)
        walk->sequence += step;
    while ((step /= 2) > 0)
        walk->sequence +=
            step < count - walk->sequence && sequences[walk->sequence + step].start <= place ? step
                                                                                             : 0;
}

bool next_block(block_walk *walk, shared_block *block) {
    const int64_t unit = walk->timeline->unit;
    while (walk->rest[0].count > 0 && walk->rest[1].count > 0) {
        const size_t behind = walk->rest[0].items->start > walk->rest[1].items->start;
        const int64_t place = walk->rest[!behind].items->start;
        move_to_sequence(walk, place);
        const axis_sequence *sequence = &walk->timeline->sequences[walk->sequence];
        const int64_t size = walk->block_ticks ? walk->block_ticks : sequence->ticks;
        const int64_t first = (place - sequence->start) / (size * unit) * size;
        block->start = sequence->start + first * unit;
        block->ticks = sequence->ticks - first < size ? sequence->ticks - first : size;
        take_before(&walk->rest[behind], block->start);
        for (int side = 0; side < 2; side++)
            block->inside[side] =
                take_before(&walk->rest[side], block->start + block->ticks * unit);
        if (block->inside[behind].count > 0)
            return true;
    }
    return false;
}

block_walk start_walk(const axis *timeline, const strand *a, const strand *b, int64_t block_ticks) {
    return (block_walk){.timeline = timeline,
                        .block_ticks = block_ticks,
                        .rest = {{a->spans, a->count}, {b->spans, b->count}}};
}
