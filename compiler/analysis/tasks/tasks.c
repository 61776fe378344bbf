#include "analysis/tasks/tasks.h"

#include <math.h>

#include "analysis/tasks/tuning.h"

/* Bounds on the work of telling whether a group moves on. */
enum { TRIED_TASKS = 100, TRIED_SYMBOLS = 64 };

typedef struct {
    pool *memory;
    task_set *set;
    uint32_t *marks; /* by symbol */
    size_t several;  /* tasks with more than one symbol */
} grouper;

/* Where each of the first task's symbols first and last comes in another. Returns their number. */
static uint32_t locate_symbols(const grouper *state, const task *own, uint32_t count,
                               uint32_t *firsts, uint32_t *lasts) {
    const bool numbers = count == 0;
    memset(firsts, 0xFF, TRIED_SYMBOLS * sizeof *firsts);
    for (uint32_t item = own->first; item < own->end; item++) {
        uint32_t *mark = &state->marks[state->set->log->ids.items[item]];
        if (numbers && !*mark && count < TRIED_SYMBOLS)
            *mark = ++count;
        if (!*mark)
            continue;
        firsts[*mark - 1] = (uint32_t)episc_min(firsts[*mark - 1], item);
        lasts[*mark - 1] = item;
    }
    return count;
}

static bool moves_on(const grouper *state, const id_vector *group) {
    const size_t stride = group->count / TRIED_TASKS + 1;
    uint8_t obeying[TRIED_SYMBOLS][TRIED_SYMBOLS] = {{0}};
    uint32_t firsts[TRIED_SYMBOLS], lasts[TRIED_SYMBOLS] = {0}, count = 0;
    uint64_t tried = 0, events = 0;
    for (size_t i = 0; i < group->count; i += stride, tried++) {
        const task *own = &state->set->tasks.items[group->items[i]];
        count = locate_symbols(state, own, count, firsts, lasts);
        events += own->end - own->first;
        for (uint32_t a = 0; a < count; a++)
            for (uint32_t b = 0; b < count; b++)
                if (firsts[b] != UINT32_MAX && comes_before(state->set, lasts[a], firsts[b]))
                    obeying[a][b]++;
    }
    const task *first = &state->set->tasks.items[group->items[0]];
    for (uint32_t item = first->first; item < first->end; item++)
        state->marks[state->set->log->ids.items[item]] = 0;
    uint64_t firm = 0;
    for (uint32_t a = 0; a < count; a++)
        for (uint32_t b = 0; b < count; b++)
            firm += obeying[a][b] >= PHASE_SHARE * (double)tried;
    if (!state->set->is_reused)
        return firm > 0;
    return (double)(2 * firm) >= CYCLE_ORDER * count * (count - 1) &&
           (count == TRIED_SYMBOLS || (double)(count * tried) >= CYCLE_FIT * (double)events);
}

static int compare_groups(const void *left, const void *right) {
    const id_vector *a = left;
    const id_vector *b = right;
    return a->count != b->count ? COMPARE(b->count, a->count) : COMPARE(a->items[0], b->items[0]);
}

/* Lists every group as a story. Tasks of one symbol are in none. */
static void group_by_symbols(grouper *state) {
    task_set *set = state->set;
    interner digests = {.memory = episc_pool_new(state->memory)};
    const uint32_t symbols = interner_count(set->log->symbols);
    set->having = POOL_ARRAY(state->memory, uint32_t, symbols);
    for (uint32_t number = 0; number < set->tasks.count; number++) {
        uint64_t digest = 0;
        int64_t kinds = 0;
        for (uint32_t item = set->tasks.items[number].first; item < set->tasks.items[number].end;
             item++) {
            const uint32_t symbol = set->log->ids.items[item];
            if (state->marks[symbol] == number + 1)
                continue;
            state->marks[symbol] = number + 1;
            set->having[symbol]++;
            digest += episc_mix(1, symbol);
            kinds += symbol
                         ? 1
                         : -(int64_t)symbols; /* An event too long to be a symbol can be no step. */
        }
        if (kinds < 2)
            continue;
        const uint32_t group = episc_intern(&digests, &digest, sizeof digest);
        if (group == set->stories.count)
            PUSH(state->memory, set->stories, (id_vector){0});
        PUSH(state->memory, set->stories.items[group], number);
        state->several++;
    }
    memset(state->marks, 0, symbols * sizeof *state->marks);
    episc_pool_free(digests.memory);
}

static void find_symbols_aside(pool *memory, task_set *set) {
    const uint32_t *ids = set->log->ids.items;
    const uint32_t symbols = interner_count(set->log->symbols);
    bool *is_step = POOL_ARRAY(memory, bool, symbols);
    set->is_aside = memset(POOL_ARRAY(memory, bool, symbols), true, symbols);
    for (size_t story = 0; story < set->stories.count; story++) {
        const task *first = &set->tasks.items[set->stories.items[story].items[0]];
        for (uint32_t item = first->first; item < first->end; item++)
            is_step[ids[item]] = true;
    }
    for (const task *own = set->tasks.items; own < PAST(set->tasks.items, set->tasks.count);
         own++) {
        bool has_step = false;
        for (uint32_t item = own->first; !has_step && item < own->end; item++)
            has_step = is_step[ids[item]];
        for (uint32_t item = own->first; has_step && item < own->end; item++)
            set->is_aside[ids[item]] = false;
    }
}

static void find_stories(pool *memory, task_set *set) {
    grouper state = {memory, set, POOL_ARRAY(memory, uint32_t, interner_count(set->log->symbols)),
                     0};
    size_t kept = 0, covered = 0;
    group_by_symbols(&state);
    for (size_t i = 0; i < set->stories.count; i++) {
        const id_vector group = set->stories.items[i];
        if (group.count < FEWEST_IN_STORY ||
            (double)group.count < STORY_SHARE * (double)state.several || !moves_on(&state, &group))
            continue;
        set->stories.items[kept++] = group;
        covered += group.count;
    }
    /* Keys that mostly have one line are values, of which some meet by chance. */
    set->stories.count =
        (double)covered >=
                    TASK_COVERAGE * (double)(set->is_reused ? set->tasks.count : state.several) &&
                4 * state.several >= set->tasks.count
            ? kept
            : 0;
    episc_sort(set->stories.items, set->stories.count, sizeof(id_vector), compare_groups);
    for (uint32_t story = 0; story < set->stories.count; story++)
        for (size_t i = 0; i < set->stories.items[story].count; i++)
            set->tasks.items[set->stories.items[story].items[i]].story = story + 1;
    find_symbols_aside(memory, set);
}

/* The symbol with which a key's cycles begin: the one that nearly all its sequences start with; or
 * else the common one that it waits for longest, as a worker idles between tasks. */
static uint32_t find_opener(pool *memory, const task_set *whole) {
    const event_log *log = whole->log;
    const uint32_t symbols = interner_count(log->symbols);
    struct {
        uint32_t starts, events;
        double waits;
    } *facts = episc_allocate(memory, symbols, sizeof *facts);
    uint32_t usual = 0, awaited = 0, most = 0;
    for (const task *own = whole->tasks.items; own < PAST(whole->tasks.items, whole->tasks.count);
         own++) {
        facts[log->ids.items[own->first]].starts++;
        for (uint32_t item = own->first + 1; item < own->end; item++) {
            most = (uint32_t)episc_max(most, ++facts[log->ids.items[item]].events);
            facts[log->ids.items[item]].waits +=
                log1p((double)delay_between(whole, item - 1, item) / 1e6);
        }
    }
    for (uint32_t symbol = 1; symbol < symbols; symbol++) {
        usual = facts[symbol].starts > facts[usual].starts ? symbol : usual;
        if (facts[symbol].events > most / 4 &&
            (!awaited || facts[symbol].waits / facts[symbol].events >
                             facts[awaited].waits / facts[awaited].events))
            awaited = symbol;
    }
    return !has_times(log) || (whole->tasks.count >= FEWEST_IN_STORY &&
                               facts[usual].starts >= TASK_COVERAGE * (double)whole->tasks.count)
               ? usual
               : awaited;
}

static task_set cut_into_cycles(pool *memory, const task_set *whole) {
    const uint32_t opener = find_opener(memory, whole);
    const uint32_t *ids = whole->log->ids.items;
    task_set set = {whole->log, .ties_in_order = whole->ties_in_order, .is_reused = true};
    for (const task *own = whole->tasks.items; own < PAST(whole->tasks.items, whole->tasks.count);
         own++)
        for (uint32_t first = own->first, end = first + 1; end <= own->end; end++)
            if (end == own->end || ids[end] == opener) {
                PUSH(memory, set.tasks, (task){.first = first, .end = end});
                first = end;
            }
    if (set.tasks.count >= 2 * whole->tasks.count)
        find_stories(memory, &set);
    return set;
}

task_set find_tasks(pool *memory, const event_log *log, bool ties_in_order, const bool *is_told) {
    task_set set = {log, .ties_in_order = ties_in_order};
    for (size_t first = 0, end; first < log->ids.count; first = end + 1) {
        bool is_new = !is_told;
        end = sequence_end(log, first);
        for (size_t item = first; !is_new && item < end; item++)
            is_new = !is_told[log->ids.items[item]];
        if (is_new)
            PUSH(memory, set.tasks, (task){.first = (uint32_t)first, .end = (uint32_t)end});
    }
    find_stories(memory, &set);
    return set.stories.count > 0 ? set : cut_into_cycles(memory, &set);
}
