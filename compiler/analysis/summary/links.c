#include "analysis/summary/links.h"

#include "analysis/summary/causes.h"
#include "analysis/summary/sieve.h"
#include "analysis/summary/tuning.h"

#include <math.h>

typedef struct {
    uint32_t cause;
    uint32_t effect;
    pairing how;
    verdict found;
    double worth;
} possible_link;

typedef VECTOR(possible_link) link_vector;

static link_vector propose_links(pool *memory, forest *all, search_options options, double needed) {
    partner_sieve sieve = {.memory = memory, .timeline = all->timeline};
    link_vector links = {0};
    for (uint32_t cause = 1; cause < all->timeline->label_count; cause++) {
        const strand *from = &all->strands.items[cause];
        if (from->count < FEWEST_EVENTS)
            continue;
        episc_progress(memory, "looking for links: label %u of %u", (unsigned)cause,
                       (unsigned)all->timeline->label_count - 1);
        sieve_strand(&sieve, from,
                     &(sieve_request){all->strands.items, all->strands.count, all->owner, cause,
                                      all->timeline->count, needed * PROPOSAL_SHARE, true});
        for (prospect *next = sieve.found.items; next < PAST(sieve.found.items, sieve.found.count);
             next++) {
            const verdict found =
                find_best_pairing(&all->work, from, &all->strands.items[next->partner], &next->how,
                                  fmax(LIFT_SHARE * options.least_lift, 1), true);
            const bool is_slow = feels_hours(all->timeline, all->timeline->ladder[next->how.rung]);
            if (found.evidence >= needed * (is_slow ? 1 : PROPOSAL_SHARE) && next->partner != 0)
                PUSH(memory, links, (possible_link){cause, next->partner, next->how, found, 0});
        }
    }
    return links;
}

static int compare_by_effect(const void *left, const void *right) {
    const possible_link *a = left;
    const possible_link *b = right;
    if (a->effect != b->effect)
        return COMPARE(a->effect, b->effect);
    return a->found.evidence != b->found.evidence ? COMPARE(b->found.evidence, a->found.evidence)
                                                  : COMPARE(a->cause, b->cause);
}

static void weigh_links(pool *memory, const axis *timeline, link_vector *links) {
    episc_sort(links->items, links->count, sizeof *links->items, compare_by_effect);
    const recent_activity activity =
        links->count ? measure_activity(memory, timeline) : (recent_activity){0};
    for (size_t first = 0, end = 0; first < links->count; first = end) {
        possible_cause causes[MOST_CAUSES];
        size_t count = 0;
        for (; end < links->count && links->items[end].effect == links->items[first].effect; end++)
            if (count < MOST_CAUSES)
                causes[count++] =
                    (possible_cause){links->items[end].cause,
                                     (double)reach_of(timeline, links->items[end].how.rung) / 2, 0};
        episc_progress(memory, "weighing link %zu of %zu", end, links->count);
        weigh_causes(memory, timeline, &activity, links->items[first].effect, causes, count);
        for (size_t i = 0; i < count; i++)
            links->items[first + i].worth = causes[i].worth;
    }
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
    *keeps_time = survives_far_slide(&all->work, a, b, link->how, &pairs, link->found);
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
