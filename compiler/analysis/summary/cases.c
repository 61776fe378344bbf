#include "analysis/summary/cases.h"

enum { FEWEST_CASES = 30, FEWEST_NODES = 3, MOST_REPEATS = 8, STAGES = 3 };

static const double REGULAR = 0.85;

/* Each occurrence of an episode that is alone in its sequence, with a partner's first there. */
typedef struct {
    id_vector pairs;
    uint32_t alone;
    uint32_t by_repeats[MOST_REPEATS + 1]; /* of the partner; the last counts all more */
    uint32_t by_stage[STAGES];             /* before the episode, inside it and after */
} case_survey;

static case_survey survey_cases(pool *memory, const axis *timeline, const strand *a,
                                const strand *b) {
    case_survey survey = {0};
    for (uint32_t own = 0, other = 0, sequence = 0; own < a->count; own++) {
        sequence = sequence_of(timeline, members_of(a, own).items[0], sequence);
        const int64_t start = timeline->sequences[sequence].start;
        const int64_t end = timeline->sequences[sequence + 1].start;
        if ((own > 0 && a->spans[own - 1].start >= start) ||
            (own + 1 < a->count && a->spans[own + 1].start < end))
            continue;
        survey.alone++;
        while (other < b->count && b->spans[other].start < start)
            other++;
        uint32_t repeats = 0;
        while (other + repeats < b->count && b->spans[other + repeats].start < end)
            repeats++;
        if (repeats == 0)
            continue;
        survey.by_repeats[episc_min(repeats, MOST_REPEATS)]++;
        survey.by_stage[(b->spans[other].start >= a->spans[own].start) +
                        (b->spans[other].start > a->spans[own].end)]++;
        PUSH(memory, survey.pairs, own);
        PUSH(memory, survey.pairs, other);
    }
    return survey;
}

static double largest_of(const uint32_t *counts, size_t size) {
    uint64_t largest = 0;
    for (size_t i = 0; i < size; i++)
        largest = episc_max(largest, counts[i]);
    return (double)largest;
}

/* Two long parts of one life may well overlap in any way. */
static bool is_step_of_case(const case_survey *survey, const strand *a, const strand *b) {
    const double cases = (double)survey->pairs.count / 2;
    return survey->alone >= REGULAR * a->count && 2 * cases > a->count &&
           largest_of(survey->by_repeats, MOST_REPEATS) >= REGULAR * cases &&
           (largest_of(survey->by_stage, STAGES) >= REGULAR * cases ||
            (b->nodes >= FEWEST_NODES && cases >= REGULAR * a->count &&
             survey->by_stage[1] >= cases / 4));
}

static bool add_step(forest *all, uint32_t number, uint32_t partner) {
    const strand *a = &all->strands.items[number];
    const strand *b = &all->strands.items[partner];
    if (partner == number || 2 * b->count <= a->count || a->nodes + b->nodes > EPISC_MAX_NODES)
        return false;
    pool *scratch = episc_pool_new(all->memory);
    const case_survey survey = survey_cases(scratch, all->timeline, a, b);
    const bool is_step = is_step_of_case(&survey, a, b);
    if (is_step) {
        strand longer = pair_up(all, a, b, &survey.pairs, (pairing){NEAR, 0}, a->last_join);
        longer.keeps_time = a->keeps_time;
        adopt_strand(all, longer);
    }
    episc_pool_free(scratch);
    return is_step;
}

uint32_t complete_case(forest *all, uint32_t number) {
    const strand *own = &all->strands.items[number];
    const uint64_t sequences = all->timeline->sequence_count;
    if (own->count < FEWEST_CASES || own->nodes < FEWEST_NODES ||
        4 * (uint64_t)own->count < sequences || own->count > 2 * sequences)
        return number;
    for (uint32_t partner = 1; partner < all->strands.count; partner++)
        if (add_step(all, number, partner))
            return complete_case(all, (uint32_t)all->strands.count - 1);
    return number;
}
