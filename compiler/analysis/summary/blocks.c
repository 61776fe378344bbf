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

/* `hint` is the sequence of an earlier place. */
EPISC_INLINE uint32_t sequence_at(const axis *timeline, int64_t place, uint32_t hint) {
    const axis_sequence *sequences = timeline->sequences;
    const uint32_t count = timeline->sequence_count;
    /* It is usually this one or the next, by no pattern that a branch could follow. */
    hint += sequences[hint + 1].start <= place;
    if (sequences[hint + 1].start > place)
        return hint;
    uint32_t step = 1;
    for (; step < count - hint && sequences[hint + step].start <= place; step *= 2)
        hint += step;
    while ((step /= 2) > 0)
        hint += step < count - hint && sequences[hint + step].start <= place ? step : 0;
    return hint;
}

/* Lists blocks from the second place on, with only the end of the leading side's part of each.
 * Returns how many. */
static size_t list_leading_blocks(block_walk *walk) {
    const axis *timeline = walk->timeline;
    const int64_t unit = timeline->unit;
    const int64_t size = walk->block_ticks ? walk->block_ticks : INT64_MAX / unit;
    const stretches own = walk->rest[walk->lead];
    uint32_t number = walk->sequence;
    size_t count = 0;
    int64_t last_start = -1;
    for (size_t i = 0; i < own.count; i++) {
        number = sequence_at(timeline, own.items[i].start, number);
        const axis_sequence *sequence = &timeline->sequences[number];
        const int64_t first = (own.items[i].start - sequence->start) / (size * unit) * size;
        const int64_t start = sequence->start + first * unit;
        if (count + (start != last_start) > BLOCKS_AT_A_TIME)
            break;
        count += start != last_start;
        walk->blocks[count].start = last_start = start;
        walk->blocks[count].ticks = sequence->ticks - first < size ? sequence->ticks - first : size;
        walk->blocks[count].inside[0].count = i + 1;
    }
    walk->sequence = number;
    return count;
}

/* Moves those that the other side has a part in to the front. */
static void keep_shared_blocks(block_walk *walk, size_t count) {
    const int lead = walk->lead;
    const int64_t unit = walk->timeline->unit;
    const stretches own = walk->rest[lead];
    stretches other = walk->rest[!lead];
    size_t first = 0;
    shared_block *kept = walk->blocks;
    for (const shared_block *next = walk->blocks + 1; next <= walk->blocks + count; next++) {
        const size_t end = next->inside[0].count;
        take_before(&other, next->start);
        const stretches inside = take_before(&other, next->start + next->ticks * unit);
        kept->start = next->start;
        kept->ticks = next->ticks;
        kept->inside[lead] = (stretches){own.items + first, end - first};
        kept->inside[!lead] = inside;
        kept += inside.count > 0;
        first = end;
    }
    walk->found = (size_t)(kept - walk->blocks);
    walk->rest[lead] = (stretches){own.items + first, own.count - first};
    walk->rest[!lead] = other;
}

bool find_blocks(block_walk *walk) {
    walk->taken = walk->found = 0;
    while (walk->found == 0 && walk->rest[0].count > 0 && walk->rest[1].count > 0)
        keep_shared_blocks(walk, list_leading_blocks(walk));
    return walk->found > 0;
}

void start_walk(block_walk *walk, const axis *timeline, const strand *a, const strand *b,
                int64_t block_ticks) {
    walk->timeline = timeline;
    walk->block_ticks = block_ticks;
    walk->rest[0] = (stretches){a->spans, a->count};
    walk->rest[1] = (stretches){b->spans, b->count};
    walk->lead = b->count < a->count;
    walk->taken = walk->found = walk->sequence = 0;
}
