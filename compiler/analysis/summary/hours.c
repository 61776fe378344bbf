#include "analysis/summary/hours.h"

#include "analysis/summary/tuning.h"
#include "base/ids.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_INSTANTS = 1 << 18, MOST_SAMPLED_BLOCKS = 256, SAMPLES_IN_A_BLOCK = 16, MOVES = 4 };

bool feels_hours(const axis *timeline, int64_t width) {
    return timeline->in_time &&
           EPISC_SHIFTS * (double)width * (double)timeline->tick >= SHORTEST_UNEVEN_BLOCK;
}

static void take_pulse(log_pulse *pulse) {
    const axis *timeline = pulse->timeline;
    for (uint32_t event = 0; event < timeline->count; event += timeline->count / MOST_INSTANTS + 1)
        PUSH(pulse->memory, pulse->instants, instant_of(timeline, event));
    sort_words(pulse->instants.items, pulse->instants.count);
}

typedef struct {
    uint64_t from;
    uint64_t to;
    size_t first; /* the instants between those two */
    size_t end;
} pulse_range;

static pulse_range range_of(const log_pulse *pulse, uint64_t from, uint64_t to) {
    const word_vector all = pulse->instants;
    return (pulse_range){from, to, count_below(all.items, all.count, from),
                         count_below(all.items, all.count, to)};
}

static double density_of(pulse_range range) {
    return (double)(range.end - range.first) / fmax((double)(range.to - range.from), 1);
}

/* A sparse log is looked at more widely, or an episode's own events would pass for a busy hour. */
static double density_around(const log_pulse *pulse, pulse_range block, uint64_t instant,
                             uint64_t reach) {
    for (;; reach += reach / 2 + 1) {
        const pulse_range near = range_of(pulse, instant - episc_min(reach, instant - block.from),
                                          instant + episc_min(reach, block.to - instant));
        if (near.end - near.first >= FEWEST_AROUND || reach >= block.to - block.from)
            return density_of(near);
    }
}

/* The log's rate around the sparser strand's occurrences, over its rate in the whole block. */
static double crowding_in(const log_pulse *pulse, const slid_pair *pair,
                          const shared_block *block) {
    const axis *timeline = pulse->timeline;
    const int side = block->inside[1].count < block->inside[0].count;
    const strand *from = pair->strands[side];
    const stretches own = block->inside[side];
    const uint32_t first = (uint32_t)(own.items - from->spans);
    const uint64_t start =
        instant_of(timeline, members_of(from, first).items[0]) -
        (uint64_t)((own.items->start - block->start) / timeline->unit) * timeline->tick;
    const pulse_range whole =
        range_of(pulse, start, start + (uint64_t)block->ticks * timeline->tick);
    if (whole.end - whole.first <= FEWEST_AROUND)
        return 1;
    const size_t samples = (size_t)episc_min(own.count, SAMPLES_IN_A_BLOCK);
    double sum = 0;
    for (size_t i = 0; i < samples; i++) {
        const int64_t offset = own.items[own.count * i / samples].start - block->start;
        sum += density_around(pulse, whole,
                              start + (uint64_t)(offset / timeline->unit) * timeline->tick,
                              (uint64_t)pair->width * timeline->tick / 2);
    }
    return sum / (double)samples / density_of(whole);
}

/* In proportion to the pairs that chance makes in it. */
static double weight_of(const shared_block *block) {
    return (double)block->inside[0].count * (double)block->inside[1].count / (double)block->ticks;
}

static double crowding_of(log_pulse *pulse, const slid_pair *pair) {
    if (pulse->instants.count == 0)
        take_pulse(pulse);
    double sum = 0;
    double weights = 0;
    for (size_t i = 0; i < pair->block_count; i += pair->block_count / MOST_SAMPLED_BLOCKS + 1) {
        sum += weight_of(&pair->blocks[i]) * crowding_in(pulse, pair, &pair->blocks[i]);
        weights += weight_of(&pair->blocks[i]);
    }
    return fmin(sum / weights, MOST_CROWDING);
}

/* The mean over the moves, scaled up for the part of each sequence that they push past its end.
 * Returns -1 if too little is left. */
static double pairs_when_moved(const axis *timeline, const slid_pair *pair, int64_t step,
                               const int64_t steps[MOVES]) {
    double pairs = 0;
    double exposure = 0;
    double weights = 0;
    block_walk walk;
    start_walk(&walk, timeline, pair->strands[0], pair->strands[1], 0);
    for (const shared_block *whole; (whole = next_block(&walk)) != NULL;) {
        const double length = ceil((double)whole->ticks / (double)step);
        weights += weight_of(whole);
        for (size_t i = 0; i < MOVES; i++) {
            const int64_t distance = llabs(steps[i]) * step;
            if (distance < pair->width || distance >= whole->ticks)
                continue;
            pairs += count_moved(&pair->rule, whole, steps[i] * step);
            exposure += weight_of(whole) * (1 - (double)llabs(steps[i]) / length);
        }
    }
    return exposure >= LEAST_EXPOSURE * weights ? pairs * weights / exposure : -1;
}

static double pairs_at_like_hours(const axis *timeline, const slid_pair *pair) {
    static const int64_t days[MOVES] = {1, -1, 7, -7};
    static const int64_t widths[MOVES] = {1, -1, 2, -2};
    const int64_t day = (int64_t)episc_max(EPISC_DAY / timeline->tick, 1);
    const double pairs = pairs_when_moved(timeline, pair, day, days);
    return pairs < 0 && pair->width < day ? pairs_when_moved(timeline, pair, pair->width, widths)
                                          : pairs;
}

static bool keeps_a_schedule(const slid_pair *pair, verdict found) {
    const double fewer = fmin(pair->strands[0]->count, pair->strands[1]->count);
    const double more = fmax(pair->strands[0]->count, pair->strands[1]->count);
    return (found.pairs >= SCHEDULE_LIFT * found.expected && 2 * found.pairs >= fewer) ||
           found.pairs >= ONE_TO_ONE * more;
}

verdict allow_for_hours(log_pulse *pulse, const slid_pair *pair, verdict found, double least_lift) {
    if (keeps_a_schedule(pair, found))
        return found;
    const double own_part = found.pairs / EPISC_SHIFTS; /* of what the slide test expects */
    const double expected = own_part + fmax((found.expected - own_part) * crowding_of(pulse, pair),
                                            pairs_at_like_hours(pulse->timeline, pair) *
                                                (EPISC_SHIFTS - 1) / EPISC_SHIFTS);
    if (expected <= found.expected)
        return found;
    const double share = found.pairs > least_lift * expected
                             ? poisson_evidence(found.pairs, expected) /
                                   poisson_evidence(found.pairs, found.expected)
                             : 0;
    return (verdict){found.pairs, expected, found.evidence * share};
}
