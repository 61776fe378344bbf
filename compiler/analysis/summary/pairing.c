#include "analysis/summary/pairing.h"

#include "slide/tail.h"

#include <math.h>
#include <string.h>

enum { FAR_SLIDES = 24 };

/* Less than this is not worth climbing from. */
static const double PROMISING_EVIDENCE = 2.5;

typedef struct {
    const stretch *items;
    size_t count;
} stretches;

/* Where the pairs go, if they are wanted. */
typedef struct {
    pool *memory;
    id_vector pairs;
    const stretch *bases[2];
    bool is_swapped;
} pair_list;

EPISC_INLINE void list_pair(pair_list *list, const stretch *first, const stretch *second) {
    if (!list)
        return;
    PUSH(list->memory, list->pairs,
         (uint32_t)((list->is_swapped ? second : first) - list->bases[0]));
    PUSH(list->memory, list->pairs,
         (uint32_t)((list->is_swapped ? first : second) - list->bases[1]));
}

/* Each of `later` takes the last of `earlier` that ends before it, unless another came between. */
EPISC_INLINE uint32_t count_following(stretches earlier, stretches later, int64_t reach,
                                      pair_list *list) {
    uint32_t pairs = 0;
    size_t passed = 0;
    for (const stretch *next = later.items;
         next < PAST(later.items, later.count) && passed < earlier.count; next++) {
        const size_t before = passed;
        while (passed < earlier.count && earlier.items[passed].end < next->start)
            passed++;
        if (passed == before || next->start - earlier.items[passed - 1].end > reach)
            continue;
        pairs++;
        list_pair(list, &earlier.items[passed - 1], next);
    }
    return pairs;
}

EPISC_INLINE int64_t gap_between(const stretch *a, const stretch *b) {
    const int64_t gap = a->start > b->end ? a->start - b->end : b->start - a->end;
    return gap > 0 ? gap : 0;
}

/* Two pair up when neither has a nearer neighbour ahead. */
EPISC_INLINE uint32_t count_near(stretches one, stretches other, int64_t reach, pair_list *list) {
    uint32_t pairs = 0;
    const stretch *a_end = one.items + one.count;
    const stretch *b_end = other.items + other.count;
    for (const stretch *a = one.items, *b = other.items; a < a_end && b < b_end;) {
        const int64_t gap = gap_between(a, b);
        if (gap > reach) {
            const bool is_a_first = a->start < b->start;
            a += is_a_first;
            b += !is_a_first;
        } else if (a + 1 < a_end && gap_between(a + 1, b) < gap) {
            a++;
        } else if (b + 1 < b_end && gap_between(a, b + 1) < gap) {
            b++;
        } else {
            pairs++;
            list_pair(list, a++, b++);
        }
    }
    return pairs;
}

EPISC_INLINE uint32_t count_pairs(stretches a, stretches b, pair_way way, int64_t reach,
                                  pair_list *list) {
    if (way == NEAR)
        return count_near(a, b, reach, list);
    return way == AFTER ? count_following(a, b, reach, list) : count_following(b, a, reach, list);
}

/* Steps through the blocks that hold something of both streams. */
typedef struct {
    const axis *line;
    int64_t block_ticks; /* 0 for whole sequences */
    stretches rest[2];
    uint32_t sequence;

    stretches inside[2];
    int64_t start;
    int64_t ticks;
} block_walk;

/* Takes those that start before a place off the front. */
EPISC_INLINE stretches take_before(stretches *rest, int64_t place) {
    size_t taken = 0;
    size_t step = 1;
    for (; taken + step <= rest->count && rest->items[taken + step - 1].start < place; step *= 2)
        taken += step;
    while ((step /= 2) > 0)
        taken +=
            taken + step <= rest->count && rest->items[taken + step - 1].start < place ? step : 0;
    const stretches front = {rest->items, taken};
    *rest = (stretches){rest->items + taken, rest->count - taken};
    return front;
}

static void move_to_sequence(block_walk *walk, int64_t place) {
    const axis_sequence *sequences = walk->line->sequences;
    const uint32_t count = walk->line->sequence_count;
    uint32_t step = 1;
    for (; step < count - walk->sequence && sequences[walk->sequence + step].start <= place;
         step *= 2)
        walk->sequence += step;
    while ((step /= 2) > 0)
        walk->sequence +=
            step < count - walk->sequence && sequences[walk->sequence + step].start <= place ? step
                                                                                             : 0;
}

static bool next_block(block_walk *walk) {
    const int64_t unit = walk->line->unit;
    while (walk->rest[0].count > 0 && walk->rest[1].count > 0) {
        const int64_t place =
            walk->rest[walk->rest[0].items->start < walk->rest[1].items->start].items->start;
        move_to_sequence(walk, place);
        const axis_sequence *sequence = &walk->line->sequences[walk->sequence];
        const int64_t size = walk->block_ticks ? walk->block_ticks : sequence->ticks;
        const int64_t first = (place - sequence->start) / (size * unit) * size;
        walk->start = sequence->start + first * unit;
        walk->ticks = sequence->ticks - first < size ? sequence->ticks - first : size;
        for (int side = 0; side < 2; side++) {
            take_before(&walk->rest[side], walk->start);
            walk->inside[side] = take_before(&walk->rest[side], walk->start + walk->ticks * unit);
        }
        if (walk->inside[0].count > 0 && walk->inside[1].count > 0)
            return true;
    }
    return false;
}

static block_walk start_walk(const axis *line, const stream *a, const stream *b,
                             int64_t block_ticks) {
    return (block_walk){.line = line,
                        .block_ticks = block_ticks,
                        .rest = {{a->spans, a->count}, {b->spans, b->count}}};
}

id_vector match_streams(pool *memory, const axis *line, const stream *a, const stream *b,
                        pairing how) {
    pair_list list = {memory, {0}, {a->spans, b->spans}, how.way == BEFORE};
    for (block_walk walk = start_walk(line, a, b, 0); next_block(&walk);)
        count_pairs(walk.inside[0], walk.inside[1], how.way, reach_of(line, how.rung), &list);
    return list.pairs;
}

/* A block is 16 times the width that is searched. */
static int64_t block_ticks_for(const axis *line, const stream *a, const stream *b, pairing how) {
    const int64_t delay = line->ladder[how.rung];
    const int64_t width =
        how.way == NEAR ? 2 * delay + 1 + (a->mean_span + b->mean_span) / line->unit : delay;
    return EPISC_SHIFTS * (width > 0 ? width : 1);
}

/* An occurrence wraps by its start, and keeps its length. */
static uint32_t count_slid(pairer *work, const block_walk *walk, int side, int64_t shift,
                           pairing how) {
    const stretches own = walk->inside[side];
    const int64_t size = walk->ticks * walk->line->unit;
    shift *= walk->line->unit;
    size_t wrapping = own.count;
    while (wrapping > 0 && own.items[wrapping - 1].start + shift >= walk->start + size)
        wrapping--;
    stretch *moved = work->moved.items;
    for (size_t i = wrapping; i < own.count; i++)
        *moved++ = (stretch){own.items[i].start + shift - size, own.items[i].end + shift - size};
    for (size_t i = 0; i < wrapping; i++)
        *moved++ = (stretch){own.items[i].start + shift, own.items[i].end + shift};
    const stretches slid = {work->moved.items, own.count};
    return count_pairs(side ? walk->inside[0] : slid, side ? slid : walk->inside[1], how.way,
                       reach_of(walk->line, how.rung), NULL);
}

static void add_to_rows(pool *memory, row_list *list, const uint32_t *counts, uint32_t size) {
    episc_entry row = {.size = size, .blocks = 1};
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
    uint32_t *slot = &list->slots[episc_mix(digest, 0) % ROW_SLOTS];
    if (*slot - 1 < list->rows.count && list->rows.items[*slot - 1].cut == digest &&
        list->rows.items[*slot - 1].episode == sum) {
        list->rows.items[*slot - 1].blocks++;
        return;
    }
    for (uint32_t shift = 0, at; shift < size; row.counts[at] = counts[shift++])
        for (at = shift; at > 0 && row.counts[at - 1] > counts[shift]; at--)
            row.counts[at] = row.counts[at - 1];
    row.cut = digest; /* The tail reads neither of these two. */
    row.episode = sum;
    PUSH(memory, list->rows, row);
    *slot = (uint32_t)list->rows.count;
}

/* Two shifts of sixteen tell most pairings from a real one. */
static bool is_hopeless(pairer *work, block_walk walk, pairing how, double least_lift) {
    double real = 0;
    double slid = 0;
    while (next_block(&walk)) {
        const int side = walk.inside[1].count < walk.inside[0].count;
        real += count_pairs(walk.inside[0], walk.inside[1], how.way, reach_of(walk.line, how.rung),
                            NULL);
        slid += count_slid(work, &walk, side, walk.ticks * 5 / 16, how) +
                count_slid(work, &walk, side, walk.ticks * 11 / 16, how);
    }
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

verdict weigh_pairing(pairer *work, const stream *a, const stream *b, pairing how,
                      double least_lift) {
    episc_check(episc_context_of(work->memory));
    RESERVE(work->memory, work->moved, episc_max(a->count, b->count));
    block_walk walk = start_walk(work->line, a, b, block_ticks_for(work->line, a, b, how));
    if (is_hopeless(work, walk, how, least_lift))
        return (verdict){0, 0, 0};
    uint64_t real = 0;
    for (int side = 0; side < 2; side++) {
        work->lists[side].rows.count = 0;
        work->lists[side].expected = 0;
    }
    /* Sliding single events one way or the other differs only at a block's edges. */
    const int first_side = a->is_single && b->is_single && b->count < a->count;
    const int last_side = a->is_single && b->is_single ? first_side : 1;
    while (next_block(&walk)) {
        const uint32_t shifts = (uint32_t)episc_min(EPISC_SHIFTS, (uint64_t)walk.ticks);
        uint32_t counts[EPISC_SHIFTS] = {count_pairs(walk.inside[0], walk.inside[1], how.way,
                                                     reach_of(walk.line, how.rung), NULL)};
        real += counts[0];
        for (int side = first_side; side <= last_side; side++) {
            for (uint32_t shift = 1; shift < shifts; shift++)
                counts[shift] = count_slid(
                    work, &walk, side,
                    shifts < EPISC_SHIFTS ? shift : walk.ticks * shift / EPISC_SHIFTS, how);
            add_to_rows(work->memory, &work->lists[side], counts, shifts);
        }
    }
    verdict found = {(double)real, fmax(work->lists[0].expected, work->lists[1].expected), 0};
    if (found.pairs >= least_lift * found.expected)
        found.evidence = fmin(
            evidence_of(work, &work->lists[first_side], real),
            first_side == last_side ? INFINITY : evidence_of(work, &work->lists[last_side], real));
    return found;
}

static bool can_pair(const axis *line, pairing how) {
    return how.rung < line->rungs && (how.rung > 0 || how.way == NEAR || line->has_tied_order);
}

verdict find_best_pairing(pairer *work, const stream *a, const stream *b, pairing *how,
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
            if (!can_pair(work->line, steps[i]) || (tried[steps[i].way] >> steps[i].rung & 1))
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

static double count_far(pairer *work, const stream *a, const stream *b, pairing how, int64_t gap) {
    double pairs = 0;
    for (block_walk walk = start_walk(work->line, a, b, 0); next_block(&walk);) {
        const stretches own = walk.inside[1];
        for (size_t i = 0; i < own.count; i++)
            work->moved.items[i] = (stretch){own.items[i].start + gap, own.items[i].end + gap};
        pairs += count_pairs(walk.inside[0], (stretches){work->moved.items, own.count}, how.way,
                             reach_of(work->line, how.rung), NULL);
    }
    return pairs;
}

bool survives_far_slide(pairer *work, const stream *a, const stream *b, pairing how,
                        const id_vector *pairs, verdict found) {
    const axis *line = work->line;
    const int64_t block = block_ticks_for(line, a, b, how) * line->unit;
    const size_t count = pairs->count / 2;
    /* Each slide brings one pair together by its making, and the best of many is high by chance. */
    const double needed =
        1 + found.expected + fmax((found.pairs - found.expected) / 3, 3 * sqrt(found.expected) + 1);
    RESERVE(work->memory, work->moved, b->count);
    for (size_t tries = episc_min(count, FAR_SLIDES), i = 0; i < tries; i++) {
        const size_t first = count * i / tries;
        const int64_t start = a->spans[pairs->items[2 * first]].start;
        const int64_t end =
            line->sequences[sequence_of(line, members_of(a, pairs->items[2 * first]).items[0], 0) +
                            1]
                .start;
        size_t later = first;
        while (later < count && a->spans[pairs->items[2 * later]].start - start < block)
            later++;
        const int64_t other = later < count ? a->spans[pairs->items[2 * later]].start : end;
        if (other < end &&
            count_far(work, a, b, how, (other / line->unit - start / line->unit) * line->unit) >=
                needed)
            return true;
    }
    return false;
}
