#include "analysis/summary/search.h"

#include "analysis/summary/screening.h"
#include "analysis/summary/tuning.h"
#include "base/tasks.h"

#include <assert.h>
#include <math.h>

enum { MOST_WEIGHED_AHEAD = 1024 };

/* What sliding gave, for these versions of the two strands. */
typedef struct {
    bool is_made;
    bool is_enough;
    uint32_t versions[2];
    pairing how;
    verdict found;
} weighing;

typedef struct {
    double evidence;
    uint32_t strands[2];
    pairing how;
    bool is_weighed; /* its evidence and pairing are those of `last` */
    weighing last;
} candidate;

typedef VECTOR(candidate) candidate_vector;

typedef struct {
    forest *all;
    search_options options;
    double needed;    /* evidence, for a pair of labels */
    double step_cost; /* the logarithm of the choices for one more node */
    candidate_vector queue;
    candidate_vector ahead; /* see note [Weighing ahead] */
    size_t weighed_since_join;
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

/* Label 0 stands for events too long to be symbols. Two single strands meet twice, and the rarer
 * one has the better view. */
static bool is_worth_queueing(const forest *all, uint32_t own, uint32_t partner) {
    const strand *a = &all->strands.items[own];
    const strand *b = &all->strands.items[partner];
    return partner != 0 && b->count >= FEWEST_EVENTS &&
           (!a->is_single ||
            (b->is_single && (a->count != b->count ? a->count < b->count : own < partner)));
}

static void queue_prospects(search *state, uint32_t number, const prospect *found, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (is_worth_queueing(state->all, number, found[i].partner))
            enqueue(state, (candidate){.evidence = found[i].evidence,
                                       .strands = {number, found[i].partner},
                                       .how = found[i].how});
}

static void queue_partners(search *state, uint32_t episode) {
    const strand *own = &state->all->strands.items[episode];
    if (own->count < FEWEST_EVENTS)
        return;
    partner_sieve *sieve = &state->all->searchers[0]->sieve;
    const sieve_request request = request_for(state->all, episode, state->step_cost);
    sieve_strand(sieve, own, &request);
    queue_prospects(state, episode, sieve->found.items, sieve->found.count);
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

static weighing weigh_candidate(const search *state, pairer *work, const candidate *next) {
    const strand *a = &state->all->strands.items[next->strands[0]];
    const strand *b = &state->all->strands.items[next->strands[1]];
    weighing made = {.is_made = true, .versions = {a->version, b->version}, .how = next->how};
    if (!may_join(state->all->timeline, a, b, fmin(a->count, b->count)))
        return made;
    const double lift = state->options.least_lift;
    made.found =
        find_best_pairing(work, a, b, &made.how,
                          a->is_single && b->is_single ? fmin(lift, CLIMBING_LIFT) : lift, false);
    if (made.found.pairs < lift * made.found.expected) {
        made.how.rung -= made.how.rung > 1;
        made.found = made.found.evidence >= state->needed
                         ? find_best_pairing(work, a, b, &made.how, lift, false)
                         : (verdict){0};
    }
    made.is_enough = made.found.evidence >= needed_for(state, a, b) &&
                     may_join(state->all->timeline, a, b, made.found.pairs);
    return made;
}

static bool is_spent(const forest *all, const candidate *next) {
    return all->strands.items[next->strands[0]].count < FEWEST_EVENTS ||
           all->strands.items[next->strands[1]].count < FEWEST_EVENTS;
}

static bool is_current(const forest *all, const candidate *next) {
    return next->last.is_made &&
           next->last.versions[0] == all->strands.items[next->strands[0]].version &&
           next->last.versions[1] == all->strands.items[next->strands[1]].version;
}

static void weigh_one_ahead(void *argument, size_t thread, size_t index) {
    const search *state = argument;
    candidate *next = &state->ahead.items[index];
    if (is_spent(state->all, next) || is_current(state->all, next))
        return;
    next->last = weigh_candidate(state, &state->all->searchers[thread]->work, next);
    next->is_weighed = false;
}

/* note [Weighing ahead]
 * Threads slide the candidates near the front, which keep their places in the queue. A result
 * counts only when its candidate comes to the front with both strands unchanged, so the search goes
 * as it would on one thread. A join spoils some results, so the longer none was made, the more are
 * taken. */
static void weigh_ahead(search *state) {
    const uint32_t threads = state->all->timeline->threads;
    const uint64_t wanted =
        threads == 1 ? 1 : episc_min(threads + state->weighed_since_join, MOST_WEIGHED_AHEAD);
    for (state->ahead.count = 0;
         state->ahead.count < wanted && state->queue.count > 0 &&
         !(state->queue.items->is_weighed && is_current(state->all, state->queue.items));)
        PUSH(state->all->memory, state->ahead, dequeue(state));
    episc_share_tasks(state->all->memory, threads, state->ahead.count, weigh_one_ahead, state);
    state->weighed_since_join += state->ahead.count;
    for (size_t i = 0; i < state->ahead.count; i++)
        enqueue(state, state->ahead.items[i]);
}

static strand join_strands(forest *all, const strand *a, const strand *b, pairing how,
                           verdict found) {
    pool *scratch = episc_pool_new(all->memory);
    const id_vector pairs = match_strands(scratch, all->timeline, a, b, how);
    const strand made = pair_up(all, a, b, &pairs, how, found);
    episc_pool_free(scratch);
    return made;
}

/* Joins the strands of a weighed candidate, and gives any other its true place. */
static void take_front(search *state) {
    forest *all = state->all;
    candidate next = dequeue(state);
    if (is_spent(all, &next) || !next.last.is_enough)
        return;
    if (!next.is_weighed) {
        next.evidence = next.last.found.evidence;
        next.how = next.last.how;
        next.is_weighed = true;
        enqueue(state, next);
        return;
    }
    state->joins++;
    state->weighed_since_join = 0;
    const strand made =
        join_strands(all, &all->strands.items[next.strands[0]],
                     &all->strands.items[next.strands[1]], next.how, next.last.found);
    queue_partners(state, adopt_strand(all, made));
}

static void empty_queue(search *state) {
    const forest *all = state->all;
    while (state->queue.count > 0 &&
           state->joins < (size_t)JOINS_PER_LABEL * all->timeline->label_count) {
        episc_progress(all->memory, "searching: %zu joins made, %zu pairs to try", state->joins,
                       state->queue.count);
        if (is_spent(all, state->queue.items) || is_current(all, state->queue.items))
            take_front(state);
        else
            weigh_ahead(state);
    }
}

static void search_all_pairs(search *state) {
    pool *scratch = episc_pool_new(state->all->memory);
    /* Among very many labels, a weak pair is nearly always chance. */
    const double least[] = {fmax(LEAST_PAIR_EVIDENCE, state->needed - 10), state->step_cost};
    const prospect_vector *found = screen_forest(scratch, state->all, least, false);
    for (uint32_t number = 1; number < state->all->strands.count; number++)
        queue_prospects(state, number, found[number].items, found[number].count);
    episc_pool_free(scratch);
    empty_queue(state);
}

void grow_forest(forest *all, search_options options) {
    search state = {.all = all,
                    .options = options,
                    .needed = evidence_needed(all->timeline, options.alpha, WAYS),
                    .step_cost =
                        log(count_active_labels(all->timeline) * WAYS * all->timeline->rungs)};
    search_all_pairs(&state);
    if (set_bursts_aside(all))
        search_all_pairs(&state);
    bring_bursts_back(all);
}
