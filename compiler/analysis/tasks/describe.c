/* A story's figures, as a finding. */

#include <math.h>

#include "analysis/confirm.h"
#include "analysis/summary/axis.h"
#include "analysis/summary/findings.h"
#include "analysis/tasks/account.h"
#include "base/rounding.h"
#include "input/log/regroup.h"

enum { MEASURED_TASKS = 1000 };

static const task *follower_of(const story *told, size_t index) {
    return &told->set->tasks.items[told->followers.items[index]];
}

episc_limit limit_of_story(const story *told) {
    const bool in_time = has_times(told->set->log);
    uint64_t longest = 1;
    for (size_t i = 0; i < told->followers.count; i++) {
        const task *own = follower_of(told, i);
        longest = episc_max(longest, in_time ? delay_between(told->set, own->first, own->end - 1)
                                             : own->end - own->first);
    }
    return in_time
               ? (episc_limit){EPISC_IN_TIME, round_limit_up(episc_max(longest, SHORTEST_LIMIT))}
               : (episc_limit){EPISC_IN_EVENTS, episc_min(longest, EPISC_MAX_WINDOW)};
}

static void measure_spans(pool *scratch, const task_account *account, const story *told,
                          episc_finding *found) {
    const event_log *log = told->set->log;

    uint64_t *spans = POOL_ARRAY(scratch, uint64_t, told->followers.count);
    for (size_t i = 0; i < told->followers.count; i++) {
        const task *own = follower_of(told, i);

        spans[i] = delay_between(told->set, own->first, own->end - 1) + !has_times(log);
        found->periods[period_of(account->summary, log, own->first)]++;
        found->keys += i == 0 || row_at(log, own->first).key !=
                                     row_at(log, follower_of(told, i - 1)->first).key;
    }
    found->typical_span = quantile_of(spans, told->followers.count, 0.5);
    found->within = has_times(log) ? round_duration_up(spans[told->followers.count - 1])
                                   : spans[told->followers.count - 1];
}

/* Where the steps lie in some of the tasks. */
typedef struct {
    const story *told;
    size_t count;
    uint32_t (*items)[EPISC_MAX_NODES];
    uint64_t *delays;
} step_survey;

static uint64_t usual_delay(const step_survey *survey, size_t from, size_t to) {
    for (size_t i = 0; i < survey->count; i++)
        survey->delays[i] =
            delay_between(survey->told->set, survey->items[i][from], survey->items[i][to]);
    return quantile_of(survey->delays, survey->count, 0.5);
}

static void measure_steps(pool *memory, const step_survey *survey, episc_finding *found) {
    const story *told = survey->told;
    episc_turn *turns = POOL_ARRAY(memory, episc_turn, told->order.count);
    episc_text *nodes = POOL_ARRAY(memory, episc_text, told->order.count);
    VECTOR(episc_step) steps = {0};
    for (uint32_t node = 0; node < told->order.count; node++) {
        const story_step *step = &told->steps[node];
        nodes[node] = interner_key(told->set->log->symbols, step->symbol);
        turns[node] =
            (episc_turn){step->fewest, step->most, node ? usual_delay(survey, node - 1, node) : 0,
                         node > 0 && !(told->order.before[node] & only_node(node - 1)),
                         told->set->having[step->symbol]};
        EACH_NODE (earlier, covered_nodes(&told->order, node))
            PUSH(memory, steps,
                 (episc_step){(uint32_t)earlier, node, usual_delay(survey, earlier, node)});
    }
    found->node_count = told->order.count;
    found->nodes = nodes;
    found->turns = turns;
    found->steps = steps.items;
    found->step_count = steps.count;
}

episc_finding describe_story(const task_account *account, const story *told) {
    pool *memory = account->memory, *scratch = episc_pool_new(memory);
    const size_t tasks = told->followers.count;
    step_survey survey = {told, (size_t)episc_min(tasks, MEASURED_TASKS),
                          episc_allocate(scratch, MEASURED_TASKS, sizeof *survey.items),
                          POOL_ARRAY(scratch, uint64_t, MEASURED_TASKS)};
    text_buffer text = {.memory = memory};
    append_story(&text, told, account->names.whole);
    episc_finding found = {.episode = buffer_text(&text).bytes,
                           .occurrences = tasks,
                           .by = told->set->name,
                           .is_shuffled = true,
                           .share = (double)tasks / (double)told->set->tasks.count,
                           .omitted = told->omitted,
                           .example_count = EPISC_MOST_EXAMPLES};
    for (size_t i = 0; i < survey.count; i++)
        locate_steps(told, follower_of(told, i * tasks / survey.count), survey.items[i]);
    for (size_t i = 0; i < EPISC_MOST_EXAMPLES; i++)
        found.examples[i] =
            quote_items(memory, told->set->log,
                        survey.items[i * survey.count / EPISC_MOST_EXAMPLES], told->order.count);
    measure_spans(scratch, account, told, &found);
    measure_steps(memory, &survey, &found);
    episc_pool_free(scratch);
    return found;
}

/* The first tasks of each story of one key. */
static const event_log *sample_tasks(pool *memory, const task_account *account,
                                     const task_set *set) {
    uint32_t *is_kept = POOL_ARRAY(memory, uint32_t, set->log->ids.count);
    for (const story *told = account->stories.items;
         told < PAST(account->stories.items, account->stories.count); told++)
        for (size_t i = 0; told->set == set && i < episc_min(told->followers.count, TESTED_TASKS);
             i++)
            for (uint32_t item = follower_of(told, i)->first; item < follower_of(told, i)->end;
                 item++)
                is_kept[item] = 1;
    return filter_log(memory, set->log, is_kept);
}

static void test_stories(task_account *account, task_set *set) {
    pool *scratch = episc_pool_new(account->memory);
    task_account part = *account;
    const bool was_given = set->is_given;
    part.stories.items = NULL;
    part.stories.count = part.stories.capacity = 0;
    part.findings.items = NULL;
    part.findings.count = part.findings.capacity = 0;
    for (size_t i = 0; i < account->stories.count; i++)
        if (account->stories.items[i].set == set) {
            PUSH(scratch, part.stories, account->stories.items[i]);
            PUSH(scratch, part.findings, account->findings.items[i]);
        }
    set->is_given = true; /* The sample's sequences are its keys. */
    const episc_verdict tested =
        part.stories.count ? test_quietly(scratch, draft_set(scratch, &part, WITH_STORIES),
                                          sample_tasks(scratch, account, set), account->options,
                                          account->summary->alpha, EPISC_NULL_UNSET)
                           : (episc_verdict){0};
    set->is_given = was_given;
    for (size_t i = 0, row = 0; tested.results && i < account->stories.count; i++) {
        episc_finding *found = &account->findings.items[i];
        if (account->stories.items[i].set != set)
            continue;
        found->by_chance = (double)found->occurrences / fmax(tested.slides[row].lift, 1);
        found->log10_p = tested.slides[row].log_p / log(10);
        found->caveat =
            tested.results[row++].significant ? EPISC_NO_CAVEAT : EPISC_UNCONFIRMED_CAVEAT;
    }
    episc_pool_free(scratch);
}

void confirm_stories(task_account *account) {
    for (size_t i = 0; i < account->sets.count; i++)
        test_stories(account, &account->sets.items[i]);
}
