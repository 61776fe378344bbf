#include "analysis/summary/sieve.h"

#include <math.h>
#include <string.h>

enum { MOST_INSIDE = 256, FEW_STRANDS = 12, LOOK_AHEAD = 8 };

typedef struct {
    partner_sieve *work;
    const sieve_request *request;
    uint32_t occurrence;
    double all[WAYS][MOST_RUNGS]; /* of every partner together */
} screen_pass;

static void meet(partner_sieve *work, uint32_t partner) {
    const size_t size = (size_t)WAYS * work->timeline->rungs;
    PUSH(work->memory, work->met,
         (met_strand){.partner = partner, .first_count = (uint32_t)work->counts.count});
    RESERVE(work->memory, work->counts, size);
    memset(work->counts.items + work->counts.count, 0, size * sizeof(uint32_t));
    work->counts.count += size;
    work->slot.items[partner] = (uint32_t)work->met.count;
}

/* Ties and what lies inside count under NEAR at rung 0. The other two ways are added to it later.
 */
EPISC_INLINE void count_neighbour(screen_pass *pass, uint32_t partner, pair_way way,
                                  uint32_t rung) {
    partner_sieve *work = pass->work;
    if (!work->slot.items[partner])
        meet(work, partner);
    met_strand *met = &work->met.items[work->slot.items[partner] - 1];
    work->counts.items[met->first_count + way * work->timeline->rungs + rung] +=
        met->seen[way] != pass->occurrence + 1;
    met->seen[way] = pass->occurrence + 1;
}

/* Beyond the strand's own next event, a neighbour would pair with that. */
EPISC_INLINE void look_outward(screen_pass *pass, uint32_t edge, uint32_t room, pair_way way) {
    const axis *timeline = pass->work->timeline;
    const int64_t from = timeline->place[edge];
    const int64_t farthest = reach_of(timeline, timeline->rungs - 1);
    const uint32_t steps = (uint32_t)episc_min(room, timeline->neighbours);
    for (uint32_t step = 1; step <= steps; step++) {
        const uint32_t event = way == AFTER ? edge + step : edge - step;
        const int64_t distance =
            way == AFTER ? timeline->place[event] - from : from - timeline->place[event];
        const uint32_t owner = pass->request->owner[event];
        if ((distance > farthest) | ((owner == pass->request->own) & (distance > 0)))
            return;
        count_neighbour(pass, owner, distance > 0 ? way : NEAR, rung_for(timeline, distance));
    }
}

/* The strand's own events, and those set aside, were counted too, which spares a branch. */
static bool is_partner(const screen_pass *pass, const met_strand *met) {
    return met->partner != 0 && met->partner != pass->request->own;
}

static void add_up_partners(screen_pass *pass) {
    const partner_sieve *work = pass->work;
    const uint32_t rungs = work->timeline->rungs;
    for (const met_strand *met = work->met.items; met < PAST(work->met.items, work->met.count);
         met++)
        for (uint32_t i = 0; is_partner(pass, met) && i < WAYS * rungs; i++)
            pass->all[i / rungs][i % rungs] += work->counts.items[met->first_count + i];
}

static void look_around(screen_pass *pass, const strand *from) {
    const axis *timeline = pass->work->timeline;
    for (uint32_t sequence = 0; pass->occurrence < from->count; pass->occurrence++) {
        /* A rare strand's events lie far apart in memory. */
        const uint32_t ahead =
            members_of(from, (uint32_t)episc_min(pass->occurrence + LOOK_AHEAD, from->count - 1))
                .items[0];
        __builtin_prefetch(timeline->place + ahead);
        __builtin_prefetch(pass->request->owner + ahead);
        const id_span members = members_of(from, pass->occurrence);
        const uint32_t first = members.items[0];
        const uint32_t last = members.items[members.count - 1];
        sequence = sequence_of(timeline, first, sequence);
        look_outward(pass, last, timeline->sequences[sequence + 1].first - 1 - last, AFTER);
        if (pass->request->only_after)
            continue;
        look_outward(pass, first, first - timeline->sequences[sequence].first, BEFORE);
        for (uint32_t event = first + 1, next = 1; event < last && event - first < MOST_INSIDE;
             event++) {
            if (event == members.items[next])
                next++;
            else
                count_neighbour(pass, pass->request->owner[event], NEAR, 0);
        }
    }
}

/* The real pairs are a sixteenth of what the slide test expects. */
static double guess_evidence(double pairs, double by_chance) {
    const double expected = pairs / EPISC_SHIFTS + by_chance;
    return pairs <= expected
               ? 0
               : fmin(poisson_evidence(pairs, expected) + pairs * pairs / (pairs + 16 * by_chance),
                      pairs * log(EPISC_SHIFTS));
}

static prospect best_prospect(const screen_pass *pass, const strand *from, const met_strand *met) {
    const axis *timeline = pass->work->timeline;
    const strand *other = &pass->request->strands[met->partner];
    const uint32_t *counts = pass->work->counts.items + met->first_count;
    const double share =
        (double)other->count / fmax(pass->request->events - (double)from->count * from->nodes, 1);
    const double rate =
        (double)other->count / (double)timeline->sequences[timeline->sequence_count].start;
    prospect best = {met->partner, {NEAR, 0}, 0};
    double pairs[WAYS] = {0};
    double all[WAYS] = {0};
    for (uint32_t rung = 0; rung < timeline->rungs; rung++) {
        for (pair_way way = 0; way < WAYS; way++) {
            pairs[way] += counts[way * timeline->rungs + rung];
            all[way] += pass->all[way][rung];
        }
        for (pair_way way = 0; way < (pass->request->only_after ? BEFORE : WAYS); way++) {
            const double found =
                fmin(way == NEAR ? pairs[AFTER] + pairs[BEFORE] + pairs[NEAR] : pairs[way],
                     fmin(from->count, other->count));
            const double width = (double)(way == NEAR ? 2 * reach_of(timeline, rung) + 1 +
                                                            from->mean_span + other->mean_span
                                                      : reach_of(timeline, rung));
            const double by_share =
                share * (way == NEAR ? all[AFTER] + all[BEFORE] + all[NEAR] : all[way]);
            const double by_rate = 3 * rate * width * from->count;
            const double evidence = found * log(EPISC_SHIFTS) > best.evidence
                                        ? guess_evidence(found, fmin(by_share, by_rate))
                                        : 0;
            if (evidence > best.evidence)
                best = (prospect){met->partner, {way, rung}, evidence};
        }
    }
    return best;
}

static uint32_t total_met(const partner_sieve *work, const met_strand *met) {
    uint32_t total = 0;
    for (uint32_t i = 0; i < WAYS * work->timeline->rungs; i++)
        total += work->counts.items[met->first_count + i];
    return total;
}

void sieve_strand(partner_sieve *work, const strand *from, const sieve_request *request) {
    while (work->slot.count < request->strand_count)
        PUSH(work->memory, work->slot, 0);
    work->met.count = work->counts.count = work->found.count = 0;
    screen_pass pass = {.work = work, .request = request};
    look_around(&pass, from);
    add_up_partners(&pass);
    for (const met_strand *met = work->met.items; met < PAST(work->met.items, work->met.count);
         met++) {
        work->slot.items[met->partner] = 0;
        if (!is_partner(&pass, met) || total_met(work, met) * log(EPISC_SHIFTS) < request->evidence)
            continue;
        prospect found = best_prospect(&pass, from, met);
        /* Among a few labels, all that is met may belong together, and a share says nothing. */
        if (work->timeline->label_count <= FEW_STRANDS && found.evidence < request->evidence)
            found = (prospect){met->partner,
                               found.evidence > 0 ? found.how
                                                  : (pairing){AFTER, work->timeline->rungs > 1},
                               request->evidence};
        if (found.evidence >= request->evidence)
            PUSH(work->memory, work->found, found);
    }
}
