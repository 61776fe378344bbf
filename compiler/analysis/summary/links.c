#include "analysis/summary/links.h"

#include "analysis/summary/causes.h"
#include "analysis/summary/screening.h"
#include "analysis/summary/tuning.h"
#include "base/tasks.h"

#include <math.h>

typedef struct {
    uint32_t cause;
    uint32_t effect;
    pairing how;
    verdict found;
    double worth;
} possible_link;

typedef VECTOR(possible_link) link_vector;

typedef struct {
    const forest *all;
    double least_lift;
    link_vector links;
} link_proposer;

static void slide_link(void *argument, size_t thread, size_t index) {
    const link_proposer *state = argument;
    const strand *strands = state->all->strands.items;
    possible_link *link = &state->links.items[index];
    episc_progress(state->all->memory, "looking for links: %zu of %zu", index + 1,
                   state->links.count);
    link->found = find_best_pairing(&state->all->searchers[thread]->work, &strands[link->cause],
                                    &strands[link->effect], &link->how, state->least_lift, true);
}

static link_vector propose_links(pool *memory, const forest *all, search_options options,
                                 double needed) {
    const double least = needed * PROPOSAL_SHARE;
    const prospect_vector *found = screen_forest(memory, all, (const double[]){least, least}, true);
    link_proposer state = {all, fmax(LIFT_SHARE * options.least_lift, 1), {0}};
    for (uint32_t cause = 1; cause < all->timeline->label_count; cause++)
        for (const prospect *next = found[cause].items;
             next < PAST(found[cause].items, found[cause].count); next++)
            if (next->partner != 0)
                PUSH(memory, state.links,
                     (possible_link){.cause = cause, .effect = next->partner, .how = next->how});
    episc_share_tasks(memory, all->timeline->threads, state.links.count, slide_link, &state);
    link_vector kept = {0};
    for (const possible_link *link = state.links.items;
         link < PAST(state.links.items, state.links.count); link++) {
        const bool is_slow = feels_hours(all->timeline, all->timeline->ladder[link->how.rung]);
        if (link->found.evidence >= (is_slow ? needed : least))
            PUSH(memory, kept, *link);
    }
    return kept;
}

static int compare_by_effect(const void *left, const void *right) {
    const possible_link *a = left;
    const possible_link *b = right;
    if (a->effect != b->effect)
        return COMPARE(a->effect, b->effect);
    return a->found.evidence != b->found.evidence ? COMPARE(b->found.evidence, a->found.evidence)
                                                  : COMPARE(a->cause, b->cause);
}

typedef struct {
    pool *memory;
    const axis *timeline;
    recent_activity activity;
    const link_vector *links; /* by effect */
} link_weigher;

/* The first link to an effect does the work for them all. */
static void weigh_effect(void *argument, size_t first) {
    const link_weigher *state = argument;
    possible_link *links = state->links->items + first;
    if (first > 0 && links[-1].effect == links->effect)
        return;
    possible_cause causes[MOST_CAUSES];
    size_t count = 0;
    for (; count < MOST_CAUSES && first + count < state->links->count &&
           links[count].effect == links->effect;
         count++)
        causes[count] = (possible_cause){
            links[count].cause, (double)reach_of(state->timeline, links[count].how.rung) / 2, 0};
    episc_progress(state->memory, "weighing link %zu of %zu", first + 1, state->links->count);
    weigh_causes(state->memory, state->timeline, &state->activity, links->effect, causes, count);
    for (size_t i = 0; i < count; i++)
        links[i].worth = causes[i].worth;
}

static void weigh_links(pool *memory, const axis *timeline, const link_vector *links) {
    if (links->count == 0)
        return;
    episc_sort(links->items, links->count, sizeof *links->items, compare_by_effect);
    link_weigher state = {memory, timeline, measure_activity(memory, timeline), links};
    episc_run_tasks(memory, timeline->threads, links->count, weigh_effect, &state);
}

static int compare_by_worth(const void *left, const void *right) {
    const possible_link *a = left;
    const possible_link *b = right;
    return a->worth != b->worth ? COMPARE(b->worth, a->worth) : compare_by_effect(left, right);
}

static episc_link describe_link(pool *scratch, forest *all, const possible_link *link, bool in_time,
                                bool *keeps_time) {
    const axis *timeline = all->timeline;
    const strand *a = &all->strands.items[link->cause];
    const strand *b = &all->strands.items[link->effect];
    const id_vector pairs = match_strands(scratch, timeline, a, b, link->how);
    const size_t count = pairs.count / 2;
    uint64_t *delays = POOL_ARRAY(scratch, uint64_t, count);
    for (size_t i = 0; i < count; i++) {
        const uint32_t from = a->members[pairs.items[2 * i]];
        const uint32_t to = b->members[pairs.items[2 * i + 1]];
        delays[i] = in_time ? time_between(timeline, from, to)
                            : timeline->item[to] - timeline->item[from] + 1;
    }
    *keeps_time =
        survives_far_slide(&all->searchers[0]->work, a, b, link->how, &pairs, link->found);
    return (episc_link){interner_key(timeline->log->symbols, timeline->symbol[link->cause]),
                        interner_key(timeline->log->symbols, timeline->symbol[link->effect]),
                        quantile_of(delays, count, USUAL_SPAN_SHARE),
                        count,
                        (double)count * link->found.expected / link->found.pairs,
                        -link->found.evidence / log(10)};
}

/* Of two opposite links the stronger stays. One that a shared period explains goes. */
void find_links(pool *memory, forest *all, search_options options, episc_summary *summary) {
    pool *scratch = episc_pool_new(memory);
    const double needed =
        evidence_needed(all->timeline, options.alpha, 2) - log(all->timeline->rungs);
    link_vector links = propose_links(scratch, all, options, needed);
    weigh_links(scratch, all->timeline, &links);
    episc_sort(links.items, links.count, sizeof *links.items, compare_by_worth);
    interner linked = {.memory = scratch};
    VECTOR(episc_link) kept = {0};
    for (const possible_link *link = links.items;
         link < PAST(links.items, links.count) && link->worth >= needed; link++) {
        const uint64_t pair =
            episc_min(link->cause, link->effect) << 32 | episc_max(link->cause, link->effect);
        const uint32_t known = interner_count(&linked);
        if (episc_intern(&linked, &pair, sizeof pair) < known)
            continue;
        bool keeps_time = false;
        pool *own = episc_pool_new(scratch);
        const episc_link described = describe_link(own, all, link, summary->in_time, &keeps_time);
        episc_pool_free(own);
        if (!keeps_time)
            PUSH(memory, kept, described);
    }
    summary->links = kept.items;
    summary->link_count = kept.count;
    episc_pool_free(scratch);
}
