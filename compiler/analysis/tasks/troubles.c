/* Finds the broken tasks with the real checker, and groups them by how they broke. */

#include <math.h>

#include "analysis/confirm.h"
#include "analysis/tasks/account.h"
#include "host/job/job.h"
#include "host/timed/checking.h"
#include "host/timed/run.h"

enum { QUOTED_LINES = 200 };

typedef struct {
    uint32_t set;
    uint32_t task;
    uint32_t rule;
    uint32_t item;
    int64_t time;
} breach;

typedef struct {
    pool *memory;
    task_account *account;
    id_vector *tasks_by_key[MOST_FOUND_KEYS]; /* by set, and by the key's number in its log */
    VECTOR(breach) breaches;
} inquiry;

static void index_tasks(inquiry *state) {
    for (size_t i = 0; i < state->account->sets.count; i++) {
        const task_set *set = &state->account->sets.items[i];
        state->tasks_by_key[i] =
            POOL_ARRAY(state->memory, id_vector, interner_count(set->log->key_names));
        for (uint32_t number = 0; number < set->tasks.count; number++)
            PUSH(state->memory,
                 state->tasks_by_key[i][row_at(set->log, set->tasks.items[number].first).key],
                 number);
    }
}

/* Of a key's tasks, which are in order, the one that has the line. Data without lines has one task
 * for each key. */
static void place_breach(const task_set *set, const id_vector *tasks, uint64_t line,
                         breach *found) {
    size_t low = 0;
    for (size_t high = tasks->count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(row_at(set->log, set->tasks.items[tasks->items[middle]].first).line <= line ? &low
                                                                                      : &high) =
            middle;
    }
    const task *own = &set->tasks.items[found->task = tasks->items[low]];
    for (found->item = own->end - 1;
         found->item > own->first && row_at(set->log, found->item).line != line;)
        found->item--;
}

static void keep_breach(void *context, const episc_told_exception *told) {
    inquiry *state = context;
    const task_set *set = state->account->habits.items[told->exception.rule].set;
    breach found = {(uint32_t)(set - state->account->sets.items), 0, told->exception.rule, 0,
                    told->exception.time};
    const uint32_t key = episc_interner_find(set->log->key_names, told->exception.name.bytes,
                                             told->exception.name.size);
    if (key == NOT_FOUND || state->tasks_by_key[found.set][key].count == 0)
        return;
    place_breach(set, &state->tasks_by_key[found.set][key], episc_line_of(told->exception.line),
                 &found);
    PUSH(state->memory, state->breaches, found);
}

static void run_checker(inquiry *state) {
    const task_account *account = state->account;
    pool *scratch = episc_pool_new(state->memory);
    const prepared_set prepared = prepare_for_log(scratch, draft_set(scratch, account, WITH_HABITS),
                                                  account->log, account->options, EPISC_NULL_UNSET);
    const program *built = compile_prepared(&prepared);
    episc_job job =
        episc_new_job(scratch, &built->set, &(episc_job_options){0}, account->options->effort);
    episc_make_timed(&job, built->timed);
    episc_checking *checking = episc_new_checking(&job);
    checking->tell = keep_breach;
    checking->context = state;
    replay_log(&(log_player){scratch,
                             &checking->sink,
                             {.memory = scratch, .set = &built->set},
                             .key_names = names_of_keys(prepared.how)},
               account->log);
    episc_pool_free(scratch);
}

static int compare_breaches(const void *left, const void *right) {
    const breach *a = left;
    const breach *b = right;
    return a->set != b->set     ? COMPARE(a->set, b->set)
           : a->item != b->item ? COMPARE(a->item, b->item)
                                : COMPARE(a->rule, b->rule);
}

/* The rules were learned on some of the tasks, and with no limits. Returns those that stay. */
static habit_vector drop_weak_habits(inquiry *state) {
    const habit_vector *habits = &state->account->habits;
    struct {
        uint32_t tasks, last;
        bool is_weak;
    } *counts = episc_allocate(state->memory, habits->count, sizeof *counts);
    habit_vector kept = {0};
    size_t count = 0;
    for (const breach *own = state->breaches.items;
         own < PAST(state->breaches.items, state->breaches.count); own++) {
        counts[own->rule].tasks += counts[own->rule].last != own->task + 1;
        counts[own->rule].last = own->task + 1;
    }
    for (size_t i = 0; i < habits->count; i++) {
        const habit *rule = &habits->items[i];
        counts[i].is_weak =
            rule->form != EPISC_ONLY &&
            counts[i].tasks > 2 * state->account->share * rule->set->having[rule->subject];
        if (!counts[i].is_weak)
            PUSH(state->account->memory, kept, *rule);
    }
    for (size_t i = 0; i < state->breaches.count; i++)
        if (!counts[state->breaches.items[i].rule].is_weak)
            state->breaches.items[count++] = state->breaches.items[i];
    state->breaches.count = count;
    return kept;
}

/* How a task broke: the rule that points most closely at the fault, and its longest rare message.
 */
typedef struct {
    uint32_t rule;
    uint32_t kind;
    uint32_t rare;
    uint32_t set;
} manner;

static bool is_among_others(const habit *rule, uint32_t symbol) {
    bool found = false;
    for (uint32_t i = 0; i < rule->count; i++)
        found |= rule->others[i] == symbol;
    return found;
}

static episc_breakage_kind kind_of_breach(const task_account *account, const breach *own) {
    const habit *rule = &account->habits.items[own->rule];
    const task *broken = &rule->set->tasks.items[own->task];
    const uint32_t *ids = rule->set->log->ids.items;
    const bool is_after = rule->form == EPISC_AFTER;
    bool goes_on = !is_after;
    for (uint32_t item = is_after ? own->item + 1 : broken->first;
         item < (is_after ? broken->end : own->item); item++) {
        if (is_among_others(rule, ids[item]))
            return rule->limit > 0 && delay_between(rule->set, is_after ? own->item : item,
                                                    is_after ? item : own->item) > rule->limit
                       ? EPISC_SLOW
                       : EPISC_LACKING;
        goes_on |= ids[item] != rule->subject && !is_rare(rule->set, ids[item], account->share);
    }
    return goes_on ? EPISC_LACKING : EPISC_STOPPED;
}

/* A fault breaks every wait that is open, and the last to open is the nearest. What later steps
 * then lack is only its echo. */
static bool is_closer(const task_account *account, const breach *later, const breach *earlier) {
    const habit *a = &account->habits.items[earlier->rule],
                *b = &account->habits.items[later->rule];
    return b->form == EPISC_AFTER &&
           (a->form != EPISC_AFTER || later->item > earlier->item || b->limit < a->limit);
}

static manner find_manner(const task_account *account, const breach *first, const breach *end,
                          const breach **chosen) {
    manner how = {NOT_FOUND, EPISC_RARE_MESSAGE, 0, first->set};
    *chosen = first;
    for (const breach *own = first; own < end; own++) {
        const habit *rule = &account->habits.items[own->rule];
        const uint32_t symbol = rule->set->log->ids.items[own->item];
        if (rule->form == EPISC_ONLY && interner_key(account->log->symbols, symbol).size >
                                            interner_key(account->log->symbols, how.rare).size)
            how.rare = symbol;
        if (rule->form == EPISC_ONLY ||
            (how.rule != NOT_FOUND && !is_closer(account, own, *chosen)))
            continue;
        how.rule = own->rule;
        how.kind = kind_of_breach(account, own);
        *chosen = own;
    }
    return how;
}

static const char *word_manner(const task_account *account, manner how) {
    const char *const *names = account->names.whole;
    const habit *rule = how.rule == NOT_FOUND ? NULL : &account->habits.items[how.rule];
    text_buffer others = {.memory = account->memory}, words = {.memory = account->memory};
    for (uint32_t i = 0; rule && i < rule->count; i++)
        append_format(&others, "%s%s", i ? " or " : "", names[rule->others[i]]);
    const char *steps = buffer_text(&others).bytes;
    if (rule && how.kind == EPISC_STOPPED)
        append_format(&words, "stopped after %s, with no %s", names[rule->subject], steps);
    else if (rule && how.kind == EPISC_SLOW)
        append_format(&words, "took over %s from %s to %s", episc_duration_digits(rule->limit).text,
                      rule->form == EPISC_AFTER ? names[rule->subject] : steps,
                      rule->form == EPISC_AFTER ? steps : names[rule->subject]);
    else if (rule)
        append_format(&words, "lacked %s %s %s%s", steps,
                      rule->form == EPISC_AFTER ? "after" : "before",
                      rule->counts_each ? "one " : "", names[rule->subject]);
    if (how.rare)
        append_format(&words, "%smet the rare %s", rule ? ", and " : "", names[how.rare]);
    return buffer_text(&words).bytes;
}

static void quote_task(const task_account *account, const breach *own, episc_broken_task *told) {
    const task_set *set = &account->sets.items[own->set];
    const task *broken = &set->tasks.items[own->task];
    const uint32_t first =
        (uint32_t)episc_max(broken->first + QUOTED_LINES / 2, own->item) - QUOTED_LINES / 2;
    told->line_count = (size_t)episc_min(broken->end - first, QUOTED_LINES);
    episc_task_line *lines = POOL_ARRAY(account->memory, episc_task_line, told->line_count);
    for (uint32_t i = 0; i < told->line_count; i++) {
        const log_row row = row_at(set->log, first + i);
        const field_table *fields = set->log->fields;
        const episc_text symbol = interner_key(set->log->symbols, row.id);
        lines[i] = (episc_task_line){
            line_at(set->log, first + i),
            row.time,
            symbol,
            fields && row.row < fields->lines.count ? fields->lines.items[row.row] : symbol,
            first + i == own->item,
            is_rare(set, row.id, account->share)};
    }
    told->lines = lines;
}

typedef struct {
    episc_breakage trouble;
    VECTOR(episc_broken_task) tasks;
} trouble_draft;

static int compare_troubles(const void *left, const void *right) {
    const trouble_draft *a = left;
    const trouble_draft *b = right;
    return a->tasks.count != b->tasks.count ? COMPARE(b->tasks.count, a->tasks.count)
                                            : strcmp(a->trouble.reason, b->trouble.reason);
}

static void publish_troubles(const task_account *account, trouble_draft *drafts, size_t count) {
    episc_breakage *troubles = POOL_ARRAY(account->memory, episc_breakage, count + 1);
    episc_sort(drafts, count, sizeof *drafts, compare_troubles);
    for (size_t i = 0; i < count; i++) {
        troubles[i] = drafts[i].trouble;
        troubles[i].tasks = drafts[i].tasks.items;
        troubles[i].task_count = drafts[i].tasks.count;
        account->summary->broken_tasks += drafts[i].tasks.count;
    }
    account->summary->troubles = troubles;
    account->summary->trouble_count = count;
}

static void group_breaches(const inquiry *state) {
    task_account *account = state->account;
    interner manners = {.memory = state->memory};
    VECTOR(trouble_draft) drafts = {0};
    const breach *past = PAST(state->breaches.items, state->breaches.count), *chosen;
    for (const breach *first = state->breaches.items, *end = first; first < past; first = end) {
        const task_set *set = &account->sets.items[first->set];
        while (end < past && end->set == first->set && end->task == first->task)
            end++;
        const manner how = find_manner(account, first, end, &chosen);
        const uint32_t number = episc_intern(&manners, &how, sizeof how);
        if (number >= drafts.count)
            PUSH(state->memory, drafts,
                 (trouble_draft){.trouble = {.kind = (episc_breakage_kind)how.kind,
                                             .by = set->name,
                                             .reason = word_manner(account, how)}});
        episc_broken_task told = {.key = key_at(set->log, chosen->item),
                                  .time = chosen->time,
                                  .line = line_at(set->log, chosen->item)};
        if (drafts.items[number].tasks.count < EPISC_MOST_EXAMPLES)
            quote_task(account, chosen, &told);
        PUSH(account->memory, drafts.items[number].tasks, told);
        set->tasks.items[first->task].is_broken = true;
    }
    publish_troubles(account, drafts.items, drafts.count);
}

void find_troubles(task_account *account) {
    inquiry state = {.memory = episc_pool_new(account->memory), .account = account};
    episc_progress(account->memory, "checking the tasks");
    index_tasks(&state);
    run_checker(&state);
    episc_sort(state.breaches.items, state.breaches.count, sizeof(breach), compare_breaches);
    const habit_vector kept = drop_weak_habits(&state);
    group_breaches(&state);
    account->habits = kept;
    episc_pool_free(state.memory);
}

/* The steps that the task has, less a little for each that it lacks. */
static double likeness_of(const episc_finding *found, const episc_broken_task *broken) {
    double likeness = 0;
    for (uint32_t node = 0; node < found->node_count; node++) {
        bool has_it = false;
        for (size_t i = 0; i < broken->line_count; i++)
            has_it |= compare_texts(broken->lines[i].symbol, found->nodes[node]) == 0;
        likeness += has_it ? 1 : -1.0 / EPISC_MAX_NODES;
    }
    return likeness;
}

void match_troubles(const task_account *account) {
    for (size_t i = 0; i < account->summary->trouble_count; i++) {
        episc_breakage *trouble = (episc_breakage *)&account->summary->troubles[i];
        double most = 0;
        for (size_t j = 0; j < account->stories.count; j++) {
            const episc_finding *found = &account->findings.items[j];
            const double likeness =
                found->by == trouble->by ? likeness_of(found, trouble->tasks) : 0;
            trouble->story = likeness > most ? found : trouble->story;
            most = fmax(most, likeness);
        }
    }
}
