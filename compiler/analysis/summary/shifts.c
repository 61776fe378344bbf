#include "analysis/summary/shifts.h"

enum {
    LANES = 4,
    GROUPS = EPISC_SHIFTS / LANES,
    MOST_SLID = 32,
    FARTHEST = 1 << 26 /* so that a place times a shift fits a lane */
};

typedef int32_t lanes __attribute__((vector_size(LANES * sizeof(int32_t))));

typedef struct {
    lanes group[GROUPS];
} by_shift;

/* A slid occurrence meets a fixed one when its `low` and `high` are within that one's bounds. */
typedef struct {
    by_shift low;
    by_shift high;
    by_shift misses_all;
} slid_occurrence;

/* The shifts to count, in the first `count` lanes. */
typedef struct {
    by_shift numbers;
    uint32_t count;
    size_t groups; /* a constant, for which the loops are unrolled */
} shift_choice;

/* The ticks that the shifts divide evenly. Those of a short block are a tick apart. */
static int64_t ticks_divided(const shared_block *block) {
    return block->ticks < EPISC_SHIFTS ? EPISC_SHIFTS : block->ticks;
}

/* An occurrence wraps by its start, and keeps its length. */
static uint32_t count_one_shift(const slide_rule *rule, const shared_block *block, int side,
                                uint32_t number) {
    const stretches own = block->inside[side];
    const int64_t size = block->ticks * rule->unit;
    const int64_t shift = ticks_divided(block) * number / EPISC_SHIFTS * rule->unit;
    size_t wrapping = own.count;
    while (wrapping > 0 && own.items[wrapping - 1].start + shift >= block->start + size)
        wrapping--;
    stretch *moved = rule->moved;
    for (size_t i = wrapping; i < own.count; i++)
        *moved++ = (stretch){own.items[i].start + shift - size, own.items[i].end + shift - size};
    for (size_t i = 0; i < wrapping; i++)
        *moved++ = (stretch){own.items[i].start + shift, own.items[i].end + shift};
    const stretches slid = {rule->moved, own.count};
    return count_pairs(side ? block->inside[0] : slid, side ? slid : block->inside[1], rule->way,
                       rule->reach, NULL);
}

static int32_t length_of(stretch span) {
    return (int32_t)episc_min((uint64_t)(span.end - span.start), 2 * (uint64_t)FARTHEST);
}

EPISC_INLINE void slide_in_lanes(const slide_rule *rule, const shared_block *block, int side,
                                 pair_way way, shift_choice chosen, slid_occurrence *slid) {
    const int32_t size = (int32_t)(block->ticks * rule->unit);
    const int32_t ticks = (int32_t)ticks_divided(block);
    by_shift shifts;
    for (size_t g = 0; g < chosen.groups; g++)
        shifts.group[g] = (chosen.numbers.group[g] * ticks / EPISC_SHIFTS) * (int32_t)rule->unit;
    for (size_t i = 0; i < block->inside[side].count; i++) {
        const stretch own = block->inside[side].items[i];
        for (size_t g = 0; g < chosen.groups; g++) {
            lanes start = shifts.group[g] + (int32_t)(own.start - block->start);
            start -= (start >= size) & size;
            slid[i].low.group[g] = start + (way == BEFORE ? 0 : length_of(own));
            slid[i].high.group[g] = start + (way == AFTER ? length_of(own) : 0);
            slid[i].misses_all.group[g] = ~(lanes){0};
        }
    }
}

/* Gives -1 for a shift in which occurrences compete. */
EPISC_INLINE by_shift meet_in_lanes(const slide_rule *rule, const shared_block *block, int side,
                                    shift_choice chosen) {
    /* Where the fixed strand lies from the slid one. */
    const pair_way way = rule->way == NEAR || side == 0 ? rule->way
                         : rule->way == AFTER           ? BEFORE
                                                        : AFTER;
    const stretches fixed = block->inside[!side];
    const int32_t count = (int32_t)block->inside[side].count;
    const int32_t reach = (int32_t)rule->reach;
    slid_occurrence slid[MOST_SLID];
    slide_in_lanes(rule, block, side, way, chosen, slid);
    by_shift meetings = {{{0}}};
    by_shift fixed_met = {{{0}}};
    for (size_t j = 0; j < fixed.count; j++) {
        const int32_t start = (int32_t)(fixed.items[j].start - block->start);
        const int32_t end = start + length_of(fixed.items[j]);
        const int32_t least = way == BEFORE ? end + 1 : start - reach;
        const int32_t most = way == AFTER ? start - 1 : end + reach;
        by_shift met = {{{0}}};
        for (int32_t i = 0; i < count; i++) {
#pragma GCC unroll 4
            for (size_t g = 0; g < chosen.groups; g++) {
                const lanes misses =
                    (least > slid[i].low.group[g]) | (slid[i].high.group[g] > most);
                slid[i].misses_all.group[g] &= misses;
                met.group[g] += misses;
            }
        }
#pragma GCC unroll 4
        for (size_t g = 0; g < chosen.groups; g++) {
            meetings.group[g] += met.group[g] + count;
            fixed_met.group[g] -= met.group[g] > -count;
        }
    }
    by_shift pairs = {{{0}}};
    for (size_t g = 0; g < chosen.groups; g++) {
        lanes slid_met = (lanes){0} + count;
        for (int32_t i = 0; i < count; i++)
            slid_met += slid[i].misses_all.group[g];
        const lanes are_apart =
            (meetings.group[g] == slid_met) & (meetings.group[g] == fixed_met.group[g]);
        const lanes is_one = (slid_met == 1) | (fixed_met.group[g] == 1);
        pairs.group[g] = rule->may_nest
                             ? meetings.group[g] != 0
                             : (is_one & 1) | (~is_one & (meetings.group[g] | ~are_apart));
    }
    return pairs;
}

/* One meeting in four lanes costs about a quarter of one occurrence in one shift. */
static bool suits_lanes(const slide_rule *rule, const shared_block *block, int side) {
    const size_t slid = block->inside[side].count;
    const size_t fixed = block->inside[!side].count;
    if (slid > MOST_SLID || block->ticks * rule->unit > FARTHEST || rule->reach > FARTHEST)
        return false;
    return slid * fixed <= (slid + fixed) * EPISC_SHIFTS;
}

EPISC_INLINE void count_chosen(const slide_rule *rule, const shared_block *block, int side,
                               shift_choice chosen, uint32_t *counts) {
    const bool is_in_lanes = suits_lanes(rule, block, side);
    const by_shift pairs = is_in_lanes ? meet_in_lanes(rule, block, side, chosen) : chosen.numbers;
#pragma GCC unroll 4
    for (uint32_t i = 0; i < chosen.count; i++) {
        const int32_t found = pairs.group[i / LANES][i % LANES];
        counts[i] = is_in_lanes && found >= 0
                        ? (uint32_t)found
                        : count_one_shift(rule, block, side,
                                          (uint32_t)chosen.numbers.group[i / LANES][i % LANES]);
    }
}

void count_shifts(const slide_rule *rule, const shared_block *block, int side,
                  uint32_t counts[EPISC_SHIFTS]) {
    const by_shift all = {{{0, 1, 2, 3}, {4, 5, 6, 7}, {8, 9, 10, 11}, {12, 13, 14, 15}}};
    count_chosen(rule, block, side, (shift_choice){all, shifts_in(block), GROUPS}, counts);
}

void sample_shifts(const slide_rule *rule, const shared_block *block, int side,
                   uint32_t counts[SAMPLED_SHIFTS]) {
    const int32_t shifts = (int32_t)shifts_in(block);
    const by_shift some = {{{0, shifts * 5 / EPISC_SHIFTS, shifts * 11 / EPISC_SHIFTS}}};
    count_chosen(rule, block, side, (shift_choice){some, SAMPLED_SHIFTS, 1}, counts);
}

uint32_t count_moved(const slide_rule *rule, const shared_block *block, int64_t ticks) {
    const stretches own = block->inside[1];
    const int64_t gap = ticks * rule->unit;
    for (size_t i = 0; i < own.count; i++)
        rule->moved[i] = (stretch){own.items[i].start + gap, own.items[i].end + gap};
    return count_pairs(block->inside[0], (stretches){rule->moved, own.count}, rule->way,
                       rule->reach, NULL);
}
