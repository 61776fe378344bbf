#include "analysis/summary/search.h"

#include "analysis/summary/sieve.h"
#include "analysis/summary/tuning.h"

#include <assert.h>
#include <math.h>

typedef struct {
    double evidence;
    uint32_t strands[2];
    uint32_t versions[2];
    pairing how;
    bool is_weighed;
    verdict found;
} candidate;

typedef VECTOR(candidate) candidate_vector;

typedef struct {
    forest *all;
    search_options options;
    double needed;    /* evidence, for a pair of labels */
    double step_cost; /* the logarithm of the choices for one more node */
    partner_sieve sieve;
    candidate_vector queue;

    size_t joins;
} search;

static double count_active_labels(const axis *timeline) {
    double labels = 0;
    for (uint32_t label = 1; label < timeline->label_count; label++)
        labels += events_of_label(timeline, label).count >= FEWEST_EVENTS;
    return fmax(labels, 2);
}

double evidence_needed(const axis *timeline, double alpha, uint32_t ways) {
    const double labels = count_active_labels(timeline);
    return log(labels * (labels - 1) / 2 * ways * timeline->rungs / alpha);
}

static int compare_candidates(const void *left, const void *right) {
    const candidate *a = left;
    const candidate *b = right;
    if (a->evidence != b->evidence)
        return COMPARE(b->evidence, a->evidence);
    return a->strands[0] != b->strands[0] ? COMPARE(a->strands[0], b->strands[0])
                                          : COMPARE(a->strands[1], b->strands[1]);
}

static void enqueue(search *state, candidate added) {
    PUSH(state->all->memory, state->queue, added);
    candidate *heap = state->queue.items;
    size_t at = state->queue.count - 1;
    for (; at > 0 && compare_candidates(&added, &heap[(at - 1) / 2]) < 0; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = added;
}

static candidate dequeue(search *state) {
    candidate *heap = state->queue.items;
    assert(state->queue.count > 0);
    const candidate front = heap[0];
    const candidate last = heap[--state->queue.count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < state->queue.count; at = child) {
        child += child + 1 < state->queue.count &&
                 compare_candidates(&heap[child + 1], &heap[child]) < 0;
        if (compare_candidates(&heap[child], &last) >= 0)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return front;
}

static sieve_request request_for(const search *state, uint32_t own, double evidence) {
    return (sieve_request){state->all->strands.items,
                           state->all->strands.count,
                           state->all->owner,
                           own,
                           (double)(state->all->timeline->count - state->all->set_aside),
                           evidence,
                           false};
}

/* Label 0 stands for events too long to be symbols. Two single strands meet twice, and the rarer
 * one has the better view. */
static bool is_worth_queueing(const forest *all, uint32_t own, uint32_t partner) {
    const strand *a = &all->strands.items[own];
    const strand *b = &all->strands.items[partner];
    return partner != 0 && b->count >= FEWEST_EVENTS &&
           (!a->is_single ||
            (b->is_single && (a->count != b->count ? a->count < b->count : own < partner)));
}

static void queue_partners(search *state, uint32_t number) {
    const strand *own = &state->all->strands.items[number];
    if (own->count < FEWEST_EVENTS)
        return;
    /* Among very many labels, a weak pair is nearly always chance. */
    const double least =
        own->is_single ? fmax(LEAST_PAIR_EVIDENCE, state->needed - 10) : state->step_cost;
    const sieve_request request = request_for(state, number, least);
    sieve_strand(&state->sieve, own, &request);
    for (const prospect *found = state->sieve.found.items;
         found < PAST(state->sieve.found.items, state->sieve.found.count); found++)
        if (is_worth_queueing(state->all, number, found->partner))
            enqueue(state, (candidate){.evidence = found->evidence,
                                       .strands = {number, found->partner},
                                       .how = found->how});
}

static bool may_join(const axis *timeline, const strand *a, const strand *b, double pairs) {
    const strand *larger = a->nodes != b->nodes  ? (a->nodes > b->nodes ? a : b)
                           : a->count < b->count ? a
                                                 : b;
    if (a->nodes + b->nodes > EPISC_MAX_NODES)
        return false;
    if (count_shared(core_of(a), core_of(b)) == 0)
        return true;
    uint32_t able = larger->count;
    for (uint32_t node = 0; node < b->nodes; node++)
        if (count_shared(core_of(a), (id_span){&b->core[node], 1}) > 0)
            able = (uint32_t)episc_min(able, count_with_label(timeline, larger, b->core[node]));
    return pairs >= REPEAT_SHARE * able && pairs >= MOST * larger->count;
}

static double needed_for(const search *state, const strand *a, const strand *b) {
    return a->is_single && b->is_single
               ? state->needed
               : fmin(state->needed, state->step_cost + log(STEP_ALLOWANCE / state->options.alpha));
}

static void weigh_candidate(search *state, candidate next) {
    const strand *a = &state->all->strands.items[next.strands[0]];
    const strand *b = &state->all->strands.items[next.strands[1]];
    if (!may_join(state->all->timeline, a, b, fmin(a->count, b->count)))
        return;
    const double lift = state->options.least_lift;
    next.found =
        find_best_pairing(&state->all->work, a, b, &next.how,
                          a->is_single && b->is_single ? fmin(lift, CLIMBING_LIFT) : lift, false);
    if (next.found.pairs < lift * next.found.expected) {
        next.how.rung -= next.how.rung > 1;
        next.found = next.found.evidence >= state->needed
                         ? find_best_pairing(&state->all->work, a, b, &next.how, lift, false)
                         : (verdict){0};
    }
    if (next.found.evidence >= needed_for(state, a, b) &&
        may_join(state->all->timeline, a, b, next.found.pairs))
        enqueue(state, (candidate){next.found.evidence,
                                   {next.strands[0], next.strands[1]},
                                   {a->version, b->version},
                                   next.how,
                                   true,
                                   next.found});
}

static strand join_strands(forest *all, const strand *a, const strand *b, pairing how,
                           verdict found) {
    pool *scratch = episc_pool_new(all->memory);
    const id_vector pairs = match_strands(scratch, all->timeline, a, b, how);
    const strand made = pair_up(all, a, b, &pairs, how, found);
    episc_pool_free(scratch);
    return made;
}

static void empty_queue(search *state) {
    forest *all = state->all;
    while (state->queue.count > 0 &&
           state->joins < (size_t)JOINS_PER_LABEL * all->timeline->label_count) {
        candidate next = dequeue(state);
        const strand *a = &all->strands.items[next.strands[0]];
        const strand *b = &all->strands.items[next.strands[1]];
        if (a->count < FEWEST_EVENTS || b->count < FEWEST_EVENTS)
            continue;
        episc_progress(all->memory, "searching: %zu joins made, %zu pairs to try", state->joins,
                       state->queue.count);
        if (!next.is_weighed || next.versions[0] != a->version || next.versions[1] != b->version) {
            weigh_candidate(state, next);
            continue;
        }
        state->joins++;
        queue_partners(state, adopt_strand(all, join_strands(all, a, b, next.how, next.found)));
    }
}

static void search_all_pairs(search *state) {
    const size_t strands = state->all->strands.count;
    for (uint32_t number = 1; number < strands; number++) {
        episc_progress(state->all->memory, "screening: %u of %zu", (unsigned)number, strands - 1);
        queue_partners(state, number);
    }
    empty_queue(state);
}

void grow_forest(forest *all, search_options options) {
    search state = {.all = all,
                    .options = options,
                    .needed = evidence_needed(all->timeline, options.alpha, WAYS),
                    .step_cost =
                        log(count_active_labels(all->timeline) * WAYS * all->timeline->rungs),
                    .sieve = {.memory = all->memory, .timeline = all->timeline}};
    search_all_pairs(&state);
    if (set_bursts_aside(all))
        search_all_pairs(&state);
    bring_bursts_back(all);
}
