#include "analysis/tasks/habits.h"

#include <math.h>

#include "analysis/summary/axis.h"
#include "analysis/tasks/milestones.h"
#include "base/duration.h"
#include "base/rounding.h"
#include "core/episode/episode.h"

/* note [Two directions]
 * `B after A` read forwards is `A before B` read backwards. So all below is written for "after",
 * and runs once on the tasks as they are and once on their mirror images. */

enum { LEARNED_TASKS = 10000 };

typedef uint32_t milestone_set;

typedef struct {
    uint8_t milestone;
    uint32_t item;
} passage;

typedef struct {
    pool *memory;
    const task_set *set;
    milestones marks;
    double share;
    uint64_t tick;
    bool is_mirrored;
    VECTOR(passage) passages; /* task after task */
    id_vector ends;
    /* By milestone. */
    id_vector
        sequels[MOST_MILESTONES]; /* for each task that has it, the set that follows its last */
    milestone_set always[MOST_MILESTONES];
    milestone_set each[MOST_MILESTONES];
    milestone_set companions[MOST_MILESTONES]; /* all its tasks have them, so they are no fork */
} learner;

bool is_rare(const task_set *set, uint32_t symbol, double share) {
    const double tasks = (double)set->tasks.count;
    const uint32_t having = set->having[symbol];
    return !set->is_aside[symbol] &&
           (having < FEWEST_FOR_RULE ? having <= fmax(share, RARE_SHARE) * tasks
                                     : having < fmin(share, RARE_SHARE) * tasks);
}

static void trace_task(learner *state, const task *own) {
    const size_t first = state->passages.count;
    milestone_set later = 0;
    for (uint32_t i = 0; i < own->end - own->first; i++) {
        const uint32_t item = state->is_mirrored ? own->end - 1 - i : own->first + i;
        const uint8_t number = state->marks.numbers[state->set->log->ids.items[item]];
        if (number)
            PUSH(state->memory, state->passages, (passage){(uint8_t)(number - 1), item});
    }
    for (size_t at = state->passages.count; at-- > first;) {
        const uint8_t milestone = state->passages.items[at].milestone;
        if (!(later >> milestone & 1))
            PUSH(state->memory, state->sequels[milestone], later);
        later |= (milestone_set)1 << milestone;
    }
    EACH_NODE (milestone, later)
        state->companions[milestone] &= later;
    PUSH(state->memory, state->ends, (uint32_t)state->passages.count);
}

static size_t count_followed(const learner *state, uint32_t subject, milestone_set others) {
    size_t count = 0;
    for (size_t i = 0; i < state->sequels[subject].count; i++)
        count += (state->sequels[subject].items[i] & others) != 0;
    return count;
}

static bool is_tolerable(const learner *state, uint32_t subject, size_t broken) {
    return (double)broken <= state->share * (double)state->sequels[subject].count;
}

typedef struct {
    size_t broken;
    size_t even;     /* tasks that have as many of the one as of the other */
    size_t repeated; /* and more than one */
    word_vector waits;
} rehearsal;

/* Plays a rule as the checker would, but with no limit. */
static rehearsal rehearse(const learner *state, uint32_t subject, milestone_set others,
                          bool counts_each, bool keeps_waits) {
    rehearsal played = {0};
    for (size_t i = 0, at = 0; i < state->ends.count; i++) {
        uint32_t open = 0, since = 0, seen = 0, answers = 0;
        for (; at < state->ends.items[i]; at++) {
            const passage here = state->passages.items[at];
            if (open > 0 && others >> here.milestone & 1) {
                if (keeps_waits)
                    PUSH(state->memory, played.waits,
                         delay_between(state->set, (uint32_t)episc_min(since, here.item),
                                       (uint32_t)episc_max(since, here.item)));
                open = counts_each ? open - 1 : 0;
                since = state->is_mirrored ? since : here.item;
            }
            since = here.milestone == subject && open == 0 ? here.item : since;
            open += here.milestone == subject;
            seen += here.milestone == subject;
            answers += others >> here.milestone & 1;
        }
        played.broken += open > 0;
        played.even += seen > 0 && seen == answers;
        played.repeated += seen > 1 && seen == answers;
    }
    return played;
}

/* A count that merely stays under another does so by luck. They must agree. */
static bool holds_for_each(const learner *state, uint32_t subject, milestone_set others) {
    const rehearsal played = rehearse(state, subject, others, true, false);
    return (double)played.even >= PHASE_SHARE * (double)state->sequels[subject].count &&
           played.repeated >= FEWEST_FOR_RULE && is_tolerable(state, subject, played.broken);
}

static uint64_t choose_limit(const learner *state, word_vector waits) {
    const double usual = (double)quantile_of(waits.items, waits.count, 0.75);
    const double long_wait = (double)quantile_of(waits.items, waits.count, 0.95);
    const double margin =
        fmin(fmax(pow(long_wait / fmax(usual, (double)state->tick), TAIL_POWER), LEAST_MARGIN),
             MOST_MARGIN);
    const double longest =
        state->share == 0 && waits.count ? 2 * (double)waits.items[waits.count - 1] : 0;
    return round_limit_up(
        (uint64_t)fmin(fmax(fmax(margin * long_wait, longest),
                            fmax(2 * (double)state->tick, (double)SHORTEST_LIMIT)),
                       (double)EPISC_LONGEST_DURATION));
}

static habit make_habit(const learner *state, uint32_t subject, milestone_set others,
                        bool counts_each) {
    habit made = {state->set,
                  state->is_mirrored ? EPISC_BEFORE : EPISC_AFTER,
                  counts_each,
                  state->marks.symbols[subject],
                  0,
                  {0},
                  0};
    EACH_NODE (other, others)
        made.others[made.count++] = state->marks.symbols[other];
    if (state->tick > 0)
        made.limit = choose_limit(state, rehearse(state, subject, others, counts_each, true).waits);
    return made;
}

/* Those that two others do not imply. */
static milestone_set find_direct(const milestone_set *rules, uint32_t subject) {
    milestone_set direct = rules[subject];
    EACH_NODE (between, rules[subject])
        direct &= ~rules[between];
    return direct;
}

/* Where the way forks: a few steps, of which one always comes, though none does alone. They are
 * taken greedily, the commonest and then the nearest first. */
static milestone_set find_alternatives(const learner *state, uint32_t subject) {
    milestone_set chosen = 0;
    const size_t tasks = state->sequels[subject].count;
    size_t covered = 0;
    while (count_nodes(chosen) < MOST_ALTERNATIVES &&
           !is_tolerable(state, subject, 4 * (tasks - covered))) {
        size_t most = covered + FEWEST_FOR_RULE - 1;
        milestone_set best = chosen;
        for (uint32_t i = 0; i < state->marks.count; i++) {
            const uint32_t other = state->is_mirrored ? state->marks.count - 1 - i : i;
            const milestone_set more = chosen | (milestone_set)1 << other;
            const size_t count = (state->always[subject] | state->companions[subject]) >> other & 1
                                     ? 0
                                     : count_followed(state, subject, more);
            if (count > most) {
                most = count;
                best = more;
            }
        }
        if (best == chosen)
            break;
        chosen = best;
        covered = most;
    }
    return count_nodes(chosen) > 1 && is_tolerable(state, subject, tasks - covered) ? chosen : 0;
}

/* A step that always follows, and is itself always followed by one of them, has the rule already.
 */
static bool is_implied(const learner *state, uint32_t subject, milestone_set others) {
    EACH_NODE (between, state->always[subject])
        if (is_tolerable(state, (uint32_t)between,
                         state->sequels[between].count -
                             count_followed(state, (uint32_t)between, others)))
            return true;
    return false;
}

static void learn_direction(pool *memory, learner *state, const id_vector *tasks,
                            habit_vector *habits) {
    memset(state->companions, 0xFF, sizeof state->companions);
    for (size_t i = 0; i < tasks->count; i++)
        trace_task(state, &state->set->tasks.items[tasks->items[i]]);
    for (uint32_t subject = 0; subject < state->marks.count; subject++)
        for (milestone_set other = 1; other >> state->marks.count == 0; other *= 2) {
            if (!is_tolerable(state, subject,
                              state->sequels[subject].count -
                                  count_followed(state, subject, other)))
                continue;
            state->always[subject] |= other;
            state->each[subject] |= holds_for_each(state, subject, other) ? other : 0;
        }
    for (uint32_t subject = 0; subject < state->marks.count; subject++) {
        const milestone_set counted = find_direct(state->each, subject);
        const milestone_set alternatives = find_alternatives(state, subject);
        EACH_NODE (other, counted | (find_direct(state->always, subject) & ~state->each[subject]))
            PUSH(memory, *habits,
                 make_habit(state, subject, (milestone_set)1 << other, counted >> other & 1));
        if (alternatives && !is_implied(state, subject, alternatives))
            PUSH(memory, *habits,
                 make_habit(state, subject, alternatives,
                            holds_for_each(state, subject, alternatives)));
    }
}

/* Tasks at the log's two ends may be cut off, and teach nothing, unless most tasks are there. */
static id_vector choose_teachers(pool *memory, const task_set *set) {
    const int64_t *times = set->log->times.items;
    word_vector spans = {0};
    id_vector all = {0}, inner = {0};
    int64_t start = INT64_MAX, end = INT64_MIN;
    for (uint32_t i = 0; i < set->tasks.count;
         i += (uint32_t)(set->tasks.count / LEARNED_TASKS + 1))
        PUSH(memory, all, i);
    for (const task *own = set->tasks.items;
         has_times(set->log) && own < PAST(set->tasks.items, set->tasks.count); own++) {
        PUSH(memory, spans, delay_between(set, own->first, own->end - 1));
        start = times[own->first] < start ? times[own->first] : start;
        end = times[own->end - 1] > end ? times[own->end - 1] : end;
    }
    const uint64_t reach = quantile_of(spans.items, spans.count, 0.95);
    for (size_t i = 0; spans.count > 0 && i < all.count; i++) {
        const task *own = &set->tasks.items[all.items[i]];
        if (own->story || ((uint64_t)times[own->first] - (uint64_t)start > reach &&
                           (uint64_t)end - (uint64_t)times[own->end - 1] > reach))
            PUSH(memory, inner, all.items[i]);
    }
    return 2 * inner.count > all.count ? inner : all;
}

void learn_habits(pool *memory, const task_set *set, double share, uint64_t tick,
                  habit_vector *habits) {
    pool *scratch = episc_pool_new(memory);
    const id_vector tasks = choose_teachers(scratch, set);
    const size_t before = habits->count;
    for (uint32_t most = MOST_MILESTONES;
         most == MOST_MILESTONES || habits->count - before > MOST_HABITS;) {
        const milestones marks = choose_milestones(scratch, set, &tasks, most);
        habits->count = before;
        for (int is_mirrored = 0; is_mirrored < 2; is_mirrored++)
            learn_direction(
                memory, &(learner){scratch, set, marks, share, tick, .is_mirrored = is_mirrored},
                &tasks, habits);
        most = marks.count > 2 ? marks.count - 2 : 0;
    }
    PUSH(memory, *habits, (habit){.set = set, .form = EPISC_ONLY});
    episc_pool_free(scratch);
}
