#include "analysis/summary/forest.h"

#include "analysis/summary/bursts.h"
#include "analysis/summary/tuning.h"
#include "base/ids.h"
#include "base/tasks.h"

#include <assert.h>
#include <math.h>

static searcher *new_searcher(pool *memory, const axis *timeline) {
    searcher *made = POOL_ARRAY(memory, searcher, 1);
    made->work.memory = made->work.pulse.memory = made->sieve.memory = memory;
    made->work.timeline = made->work.pulse.timeline = made->sieve.timeline = timeline;
    return made;
}

forest plant_forest(pool *memory, const axis *timeline) {
    forest all = {.memory = memory,
                  .timeline = timeline,
                  .owner = POOL_ARRAY(memory, uint32_t, timeline->count),
                  .tally = POOL_ARRAY(memory, uint32_t, timeline->label_count),
                  .cores = {.memory = memory},
                  .burst_rungs = find_burst_rungs(memory, timeline),
                  .searchers = POOL_ARRAY(memory, searcher *, timeline->threads)};
    for (uint32_t thread = 0; thread < timeline->threads; thread++)
        all.searchers[thread] = new_searcher(episc_pool_new(memory), timeline);
    for (uint32_t event = 0; event < timeline->count; event++)
        all.owner[event] = timeline->label[event];
    for (uint32_t label = 0; label < timeline->label_count; label++)
        PUSH(memory, all.strands, single_strand(memory, timeline, label, NULL));
    return all;
}

sieve_request request_for(const forest *all, uint32_t own, double evidence) {
    return (sieve_request){.strands = all->strands.items,
                           .strand_count = all->strands.count,
                           .owner = all->owner,
                           .own = own,
                           .events = (double)(all->timeline->count - all->set_aside),
                           .evidence = evidence};
}

static bool goes_along(const strand *parent, size_t pairs) {
    return !parent->is_single && (double)pairs >= MOST * parent->count;
}

static void add_unpaired(draft *sketch, const strand *parent, const id_vector *pairs, size_t side) {
    bool *is_paired = POOL_ARRAY(sketch->memory, bool, parent->count);
    for (size_t i = side; i < pairs->count; i += 2)
        is_paired[pairs->items[i]] = true;
    for (uint32_t index = 0; index < parent->count; index++)
        if (!is_paired[index])
            add_occurrence(sketch, members_of(parent, index), (id_span){NULL, 0});
}

strand pair_up(forest *all, const strand *a, const strand *b, const id_vector *pairs, pairing how,
               verdict found) {
    const strand *parents[] = {a, b};
    assert(pairs->count % 2 == 0 && pairs->count / 2 <= episc_min(a->count, b->count));
    const size_t count = pairs->count / 2;
    draft sketch = {.memory = episc_pool_new(all->memory)};
    for (size_t i = 0; i < count; i++)
        add_occurrence(&sketch, members_of(a, pairs->items[2 * i]),
                       members_of(b, pairs->items[2 * i + 1]));
    for (size_t side = 0; side < 2; side++)
        if (goes_along(parents[side], count))
            add_unpaired(&sketch, parents[side], pairs, side);
    strand made = finish_strand(all->memory, all->timeline, &sketch, all->tally);
    /* A label follows itself in any burst, so a repeat is no news of its own. */
    const bool repeats = count_shared(core_of(a), core_of(b)) > 0;
    const strand *larger = parents[b->nodes > a->nodes];
    made.last_join = repeats ? larger->last_join : found;
    made.chance =
        repeats ? fmin(larger->chance, found.pairs) * made.count / larger->count : found.expected;
    made.reach = (int64_t)episc_max((uint64_t)reach_of(all->timeline, how.rung),
                                    episc_max((uint64_t)a->reach, (uint64_t)b->reach));
    made.keeps_time = survives_far_slide(&all->searchers[0]->work, a, b, how, pairs, found);
    for (size_t side = 0; side < 2; side++)
        made.keeps_time |= parents[side]->keeps_time && goes_along(parents[side], count);
    return made;
}

static void give_events(forest *all, const strand *from, uint32_t number) {
    for (uint32_t i = 0; i < from->first_member[from->count]; i++) {
        const uint32_t event = from->members[i];
        const uint32_t label = all->timeline->label[event];
        if (all->owner[event] == label && !all->tally[label]++)
            PUSH(all->memory, all->stale, label);
        assert(event < all->timeline->count && number < all->strands.count);
        all->owner[event] = number;
    }
    for (size_t i = 0; i < all->stale.count; i++)
        all->tally[all->stale.items[i]] = 0;
}

/* Its figures stay, and its occurrences change. */
static void replace_strand(strand *old, strand fresh) {
    episc_pool_free(old->memory);
    fresh.version = old->version + 1;
    fresh.last_join = old->last_join;
    fresh.chance = old->chance;
    fresh.reach = old->reach;
    fresh.keeps_time = old->keeps_time;
    *old = fresh;
}

/* Keeps the occurrences that have lost no event to another strand. */
static void shrink_strand(forest *all, uint32_t number) {
    strand *old = &all->strands.items[number];
    draft sketch = {.memory = episc_pool_new(all->memory)};
    for (uint32_t index = 0; index < old->count; index++) {
        const id_span members = members_of(old, index);
        bool is_whole = true;
        for (size_t i = 0; i < members.count; i++)
            is_whole &= all->owner[members.items[i]] == number;
        if (is_whole)
            add_occurrence(&sketch, members, (id_span){NULL, 0});
    }
    for (uint32_t i = 0; i < old->first_member[old->count]; i++) {
        const uint32_t event = old->members[i];
        all->owner[event] =
            all->owner[event] == number ? all->timeline->label[event] : all->owner[event];
    }
    for (uint32_t node = 0; node < old->nodes; node++)
        PUSH(all->memory, all->stale, old->core[node]);
    replace_strand(old, finish_strand(all->memory, all->timeline, &sketch, all->tally));
    give_events(all, old, number);
}

static void refresh_single(void *argument, size_t index) {
    forest *all = argument;
    const uint32_t label = all->stale.items[index];
    if (index == 0 || label != all->stale.items[index - 1])
        replace_strand(&all->strands.items[label],
                       single_strand(all->memory, all->timeline, label, all->owner));
}

static void refresh_singles(forest *all) {
    sort_ids(all->stale.items, all->stale.count);
    episc_run_tasks(all->memory, all->timeline->threads, all->stale.count, refresh_single, all);
    all->stale.count = 0;
}

static uint32_t insert_strand(forest *all, strand fresh) {
    const uint32_t number = (uint32_t)all->strands.count;
    id_vector losers = {0};
    for (uint32_t i = 0; i < fresh.first_member[fresh.count]; i++) {
        const uint32_t old = all->owner[fresh.members[i]];
        bool is_new = old >= all->timeline->label_count;
        for (size_t j = 0; is_new && j < losers.count; j++)
            is_new = losers.items[j] != old;
        if (is_new)
            PUSH(fresh.memory, losers, old);
    }
    PUSH(all->memory, all->strands, fresh);
    give_events(all, &fresh, number);
    for (size_t i = 0; i < losers.count; i++)
        shrink_strand(all, losers.items[i]);
    return number;
}

/* The larger one's join stands for both. */
static strand unite_strands(forest *all, const strand *a, const strand *b) {
    draft sketch = {.memory = episc_pool_new(all->memory)};
    for (uint32_t index = 0; index < a->count + b->count; index++)
        add_occurrence(&sketch,
                       index < a->count ? members_of(a, index) : members_of(b, index - a->count),
                       (id_span){NULL, 0});
    strand made = finish_strand(all->memory, all->timeline, &sketch, all->tally);
    const strand *larger = a->count >= b->count ? a : b;
    made.last_join = larger->last_join;
    made.keeps_time = larger->keeps_time;
    made.chance = fmin(a->chance, a->count) + fmin(b->chance, b->count);
    made.reach = a->reach > b->reach ? a->reach : b->reach;
    return made;
}

uint32_t adopt_strand(forest *all, strand fresh) {
    uint32_t number = insert_strand(all, fresh);
    const uint32_t core = episc_intern(&all->cores, fresh.core, fresh.nodes * sizeof *fresh.core);
    if (core == all->strand_of_core.count)
        PUSH(all->memory, all->strand_of_core, number);
    const strand *twin = &all->strands.items[all->strand_of_core.items[core]];
    if (twin != &all->strands.items[number] && twin->nodes == fresh.nodes &&
        count_shared(core_of(twin), core_of(&fresh)) == fresh.nodes)
        number = insert_strand(all, unite_strands(all, twin, &fresh));
    all->strand_of_core.items[core] = number;
    refresh_singles(all);
    return number;
}

bool set_bursts_aside(forest *all) {
    const axis *timeline = all->timeline;
    pool *scratch = episc_pool_new(all->memory);
    bool *is_in_burst = POOL_ARRAY(scratch, bool, timeline->count);
    for (uint32_t label = 1; label < timeline->label_count; label++) {
        const id_span events = events_of_label(timeline, label);
        size_t moved = 0;
        mark_bursts(timeline, label, all->burst_rungs[label], is_in_burst);
        for (size_t i = 0; i < events.count; i++) {
            const bool moves = is_in_burst[events.items[i]] && all->owner[events.items[i]] == label;
            all->owner[events.items[i]] = moves ? 0 : all->owner[events.items[i]];
            moved += moves;
        }
        all->set_aside += moved;
        if (moved > 0)
            PUSH(all->memory, all->stale, label);
    }
    episc_pool_free(scratch);
    const bool has_bursts = all->stale.count > 0;
    refresh_singles(all);
    return has_bursts;
}

void bring_bursts_back(forest *all) {
    for (uint32_t event = 0; event < all->timeline->count; event++)
        all->owner[event] = all->owner[event] ? all->owner[event] : all->timeline->label[event];
}
