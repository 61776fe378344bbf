#include "analysis/summary/pairing.h"

#include "analysis/summary/tuning.h"
#include "test/tail.h"

#include <assert.h>
#include <math.h>
#include <string.h>

id_vector match_strands(pool *memory, const axis *timeline, const strand *a, const strand *b,
                        pairing how) {
    pair_list list = {memory, {0}, {a->spans, b->spans}, how.way == BEFORE};
    block_walk walk;
    start_walk(&walk, timeline, a, b, 0);
    for (const shared_block *block; (block = next_block(&walk)) != NULL;)
        count_pairs(block->inside[0], block->inside[1], how.way, reach_of(timeline, how.rung),
                    &list);
    return list.pairs;
}

/* Its blocks, each 16 times the width that is searched, are still to be listed. */
static slid_pair prepare_pair(pairer *work, const strand *a, const strand *b, pairing how) {
    const axis *timeline = work->timeline;
    assert(how.rung < timeline->rungs);
    const int64_t delay = timeline->ladder[how.rung];
    const int64_t width =
        how.way == NEAR ? 2 * delay + 1 + (a->mean_span + b->mean_span) / timeline->unit : delay;
    RESERVE(work->memory, work->moved, episc_max(a->count, b->count));
    const bool may_nest = how.way != NEAR && !(how.way == AFTER ? a : b)->is_single;
    return (slid_pair){.strands = {a, b},
                       .rule = {how.way, reach_of(timeline, how.rung), timeline->unit, may_nest,
                                work->moved.items},
                       .width = width > 0 ? width : 1};
}

static void add_to_rows(pool *memory, row_list *list, const uint32_t *counts, uint32_t size) {

    uint64_t sum = 0;
    uint64_t digest = size;
    for (uint32_t shift = 0; shift < size; shift++) {
        sum += counts[shift];
        digest += (uint64_t)counts[shift] * 0x9E3779B97F4A7C15u >> 7 ^
                  (uint64_t)counts[shift] * counts[shift];
    }
    if (sum == 0)
        return;
    list->expected += (double)sum / size;
    digest = episc_mix(digest, sum);
    const size_t slot = digest % ROW_SLOTS;
    if (list->slots[slot].row > 0 && list->slots[slot].digest == digest) {
        list->rows.items[list->slots[slot].row - 1].blocks++;
        return;
    }
    PUSH(memory, list->rows, episc_sorted_row(counts, size));
    list->slots[slot].row = (uint32_t)list->rows.count;
    list->slots[slot].digest = digest;
}

/* Two shifts of sixteen tell most pairings from a real one. */
static bool is_hopeless(const axis *timeline, const slid_pair *pair, double least_lift) {
    uint64_t sums[2] = {0, 0};
    block_walk walk;
    start_walk(&walk, timeline, pair->strands[0], pair->strands[1], EPISC_SHIFTS * pair->width);
    for (const shared_block *block; (block = next_block(&walk)) != NULL;) {
        uint32_t counts[SAMPLED_SHIFTS];
        sample_shifts(&pair->rule, block, block->inside[1].count < block->inside[0].count, counts);
        sums[0] += counts[0];
        sums[1] += counts[1] + counts[2];
    }
    const double real = (double)sums[0];
    const double slid = (double)sums[1];
    const double least_expected = (real + 15 * fmax(slid - 2 * sqrt(slid), 0) / 2) / 16;
    return real < 3 || real < least_lift * least_expected ||
           real - least_expected < 2 * sqrt(least_expected);
}

static double evidence_of(pairer *work, const row_list *list, uint64_t real) {
    work->chances.count = 0;
    RESERVE(work->memory, work->chances, EPISC_SHIFTS * list->rows.count);
    return -episc_rough_log_tail(list->rows.items, list->rows.count, real,
                                 (double(*)[EPISC_SHIFTS])work->chances.items);
}

static void list_blocks(pairer *work, slid_pair *pair) {
    block_walk walk;
    start_walk(&walk, work->timeline, pair->strands[0], pair->strands[1],
               EPISC_SHIFTS * pair->width);
    work->blocks.count = 0;
    for (const shared_block *block; (block = next_block(&walk)) != NULL;)
        PUSH(work->memory, work->blocks, *block);
    pair->blocks = work->blocks.items;
    pair->block_count = work->blocks.count;
}

/* Returns the number of real pairs. */
static uint64_t list_rows(pairer *work, const slid_pair *pair, int side) {
    uint64_t real = 0;
    for (const shared_block *block = pair->blocks; block < PAST(pair->blocks, pair->block_count);
         block++) {
        uint32_t counts[EPISC_SHIFTS];
        count_shifts(&pair->rule, block, side, counts);
        add_to_rows(work->memory, &work->lists[side], counts, shifts_in(block));
        real += counts[0];
    }
    return real;
}

verdict weigh_pairing(pairer *work, const strand *a, const strand *b, pairing how,
                      double least_lift) {
    episc_check(episc_context_of(work->memory));
    slid_pair pair = prepare_pair(work, a, b, how);
    if (is_hopeless(work->timeline, &pair, least_lift))
        return (verdict){0, 0, 0};
    list_blocks(work, &pair);
    for (int side = 0; side < 2; side++) {
        work->lists[side].rows.count = 0;
        work->lists[side].expected = 0;
        memset(work->lists[side].slots, 0, sizeof work->lists[side].slots);
    }
    /* Sliding single events one way or the other differs only at a block's edges. */
    const int first_side = a->is_single && b->is_single && b->count < a->count;
    const int last_side = a->is_single && b->is_single ? first_side : 1;
    uint64_t real = 0;
    for (int side = first_side; side <= last_side; side++)
        real = list_rows(work, &pair, side);
    verdict found = {(double)real, fmax(work->lists[0].expected, work->lists[1].expected), 0};
    if (found.pairs >= least_lift * found.expected)
        found.evidence = fmin(
            evidence_of(work, &work->lists[first_side], real),
            first_side == last_side ? INFINITY : evidence_of(work, &work->lists[last_side], real));
    const bool is_in_doubt = found.evidence > 0 && feels_hours(work->timeline, pair.width);
    return is_in_doubt ? allow_for_hours(&work->pulse, &pair, found, least_lift) : found;
}

static bool can_pair(const axis *timeline, pairing how) {
    return how.rung < timeline->rungs &&
           (how.rung > 0 || how.way == NEAR || timeline->has_tied_order);
}

verdict find_best_pairing(pairer *work, const strand *a, const strand *b, pairing *how,
                          double least_lift, bool is_way_fixed) {
    uint64_t tried[WAYS] = {0};
    tried[how->way] = (uint64_t)1 << how->rung;
    verdict best = weigh_pairing(work, a, b, *how, least_lift);
    for (bool has_moved = true; has_moved;) {
        const pairing from = *how;
        const pairing steps[] = {{from.way, from.rung - 1},
                                 {from.way, from.rung + 1},
                                 {from.way == NEAR ? AFTER : NEAR, from.rung},
                                 {from.way == NEAR ? BEFORE : NEAR, from.rung}};
        has_moved = false;
        for (size_t i = 0; i < (is_way_fixed ? 2 : 4) && !has_moved; i++) {
            /* A guess of before or after may have seen one part of an episode that lies all around.
             */
            const bool is_cheap_hope = i == 0 || (steps[i].way != from.way &&
                                                  steps[i].way == NEAR && a->nodes + b->nodes > 2);
            if (best.evidence < PROMISING_EVIDENCE && !is_cheap_hope)
                continue;
            if (!can_pair(work->timeline, steps[i]) || (tried[steps[i].way] >> steps[i].rung & 1))
                continue;
            tried[steps[i].way] |= (uint64_t)1 << steps[i].rung;
            const verdict found = weigh_pairing(work, a, b, steps[i], least_lift);
            has_moved = found.evidence > best.evidence;
            best = has_moved ? found : best;
            *how = has_moved ? steps[i] : *how;
        }
    }
    return best;
}

static double count_far(const axis *timeline, const slid_pair *pair, int64_t ticks) {
    double pairs = 0;
    block_walk walk;
    start_walk(&walk, timeline, pair->strands[0], pair->strands[1], 0);
    for (const shared_block *whole; (whole = next_block(&walk)) != NULL;)
        pairs += count_moved(&pair->rule, whole, ticks);
    return pairs;
}

bool survives_far_slide(pairer *work, const strand *a, const strand *b, pairing how,
                        const id_vector *pairs, verdict found) {
    const axis *timeline = work->timeline;
    const slid_pair pair = prepare_pair(work, a, b, how);
    const int64_t block = EPISC_SHIFTS * pair.width * timeline->unit;
    const size_t count = pairs->count / 2;
    /* Each slide brings one pair together by its making, and the best of many is high by chance. */
    const double needed =
        1 + found.expected + fmax((found.pairs - found.expected) / 3, 3 * sqrt(found.expected) + 1);
    for (size_t tries = episc_min(count, FAR_SLIDES), i = 0; i < tries; i++) {
        const size_t first = count * i / tries;
        const int64_t start = a->spans[pairs->items[2 * first]].start;
        const int64_t end =
            timeline
                ->sequences[sequence_of(timeline, members_of(a, pairs->items[2 * first]).items[0],
                                        0) +
                            1]
                .start;
        size_t later = first;
        while (later < count && a->spans[pairs->items[2 * later]].start - start < block)
            later++;
        const int64_t other = later < count ? a->spans[pairs->items[2 * later]].start : end;
        if (other < end &&
            count_far(timeline, &pair, other / timeline->unit - start / timeline->unit) >= needed)
            return true;
    }
    return false;
}
