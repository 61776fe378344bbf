/* The lanes that count a block's shifts, against sliding and matching each. */
#include "analysis/summary/shifts.h"
#include "samples.h"
#include "tap.h"

enum { MOST_INSIDE = 12, BLOCKS = 30000 };

static int64_t below(uint64_t *seed, int64_t limit) {
    return (int64_t)random_below(seed, (uint64_t)limit);
}

static int compare_starts(const void *left, const void *right) {
    return COMPARE(((const stretch *)left)->start, ((const stretch *)right)->start);
}

static stretches scatter(uint64_t *seed, int64_t start, int64_t size, int64_t longest,
                         stretch *room) {
    const size_t count = 1 + (size_t)below(seed, 1 + below(seed, MOST_INSIDE));
    for (size_t i = 0; i < count; i++) {
        room[i].start = start + below(seed, size);
        room[i].end = room[i].start + below(seed, longest + 1);
    }
    episc_sort(room, count, sizeof *room, compare_starts);
    return (stretches){room, count};
}

static uint32_t slide_and_match(const slide_rule *rule, shared_block block, int side,
                                int64_t shift) {
    const stretches own = block.inside[side];
    const int64_t size = block.ticks * rule->unit;
    stretch moved[MOST_INSIDE];
    size_t count = 0;
    for (int wraps = 1; wraps >= 0; wraps--)
        for (size_t i = 0; i < own.count; i++)
            if ((own.items[i].start + shift >= block.start + size) == wraps)
                moved[count++] = (stretch){own.items[i].start + shift - wraps * size,
                                           own.items[i].end + shift - wraps * size};
    block.inside[side].items = moved;
    return count_pairs(block.inside[0], block.inside[1], rule->way, rule->reach, NULL);
}

static void every_shift_counts_as_by_itself(void) {
    for (uint64_t number = 0, seed = 1; number < BLOCKS; number++) {
        stretch room[3][MOST_INSIDE];
        slide_rule rule = {
            .way = (pair_way)(number % WAYS), .unit = 1 + below(&seed, 3), .moved = room[2]};
        shared_block block = {.start = (int64_t)1 << 40,
                              .ticks = 1 + below(&seed, (int64_t)4 << below(&seed, 32))};
        const int64_t size = block.ticks * rule.unit;
        rule.reach = below(&seed, 2 + size / 6);
        for (int side = 0; side < 2; side++) {
            const int64_t longest = below(&seed, 2) * (size << 8 >> below(&seed, 16));
            block.inside[side] = scatter(&seed, block.start, size, longest, room[side]);
            rule.may_nest |= longest > 0 && rule.way == (side ? BEFORE : AFTER);
        }
        const int side = (int)below(&seed, 2);
        const uint32_t shifts = shifts_in(&block);
        uint32_t counts[EPISC_SHIFTS];
        uint32_t sample[SAMPLED_SHIFTS];
        count_shifts(&rule, &block, side, counts);
        sample_shifts(&rule, &block, side, sample);
        CHECK(sample[0] == counts[0] && sample[1] == counts[shifts * 5 / 16] &&
                  sample[2] == counts[shifts * 11 / 16],
              "block %d", (int)number);
        for (uint32_t shift = 0; shift < shifts; shift++)
            CHECK(counts[shift] ==
                      slide_and_match(&rule, block, side, block.ticks * shift / shifts * rule.unit),
                  "block %d, shift %u", (int)number, (unsigned)shift);
    }
}

RUN_TESTS(TEST(every_shift_counts_as_by_itself))
