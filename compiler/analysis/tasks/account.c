#include "analysis/tasks/account.h"

#include "input/log/regroup.h"

static void add_tasks(task_account *account, const event_log *keyed, const char *name,
                      bool is_given, bool *is_told) {
    task_set set =
        find_tasks(account->memory, keyed, has_ordered_ties(&account->how->options), is_told);
    set.name = name;
    set.is_given = is_given;
    if (set.stories.count == 0)
        return;
    for (uint32_t symbol = 1; symbol < interner_count(keyed->symbols); symbol++)
        is_told[symbol] |= set.having[symbol] > 0;
    PUSH(account->memory, account->sets, set);
}

/* The same events, with each key as a field, which is what `by` reads. */
static const event_log *with_keys_as_fields(pool *memory, const event_log *log,
                                            const found_keys *keys) {
    event_log *copy = POOL_ARRAY(memory, event_log, 1);
    *copy = *log;
    field_table *fields = copy->fields = new_field_table(memory);
    copy->rows.items = POOL_ARRAY(memory, uint32_t, log->ids.count);
    fields->values = log->fields->values;
    for (size_t i = 0; i < keys->count; i++)
        field_number(fields, text_of(keys->items[i].name));
    for (size_t item = 0; item < log->ids.count; item++) {
        for (uint32_t i = 0; i < keys->count; i++)
            if (keys->items[i].values[item])
                PUSH(memory, fields->cells, (field_cell){i, keys->items[i].values[item] - 1});
        copy->rows.items[item] = end_fields(fields);
    }
    return copy;
}

static episc_log_key survey_key(pool *memory, const event_log *keyed, const char *name,
                                bool is_found) {
    episc_log_key key = {.name = name, .is_found = is_found};
    for (size_t first = 0, end; first < keyed->ids.count; first = end + 1) {
        end = sequence_end(keyed, first);
        key.events += key_at(keyed, first).size ? end - first : 0;
        key.example =
            key.example.size && 2 * first > keyed->ids.count ? key.example : key_at(keyed, first);
    }
    key.example = copy_text(memory, key.example);
    key.values = interner_count(keyed->key_names) - 1;
    return key;
}

static void gather_found_tasks(task_account *account, const found_keys *keys, bool *is_told) {
    const event_log *log = account->log;
    episc_log_key *described = POOL_ARRAY(account->memory, episc_log_key, keys->count);
    account->summary->keys = described;
    for (size_t i = 0; i < keys->count; i++) {
        const size_t before = account->sets.count;
        const event_log *keyed =
            regroup_log(account->memory, log,
                        (regrouping){keys->items[i].values, interner_count(&log->fields->values),
                                     &log->fields->values, 0, log->ids.count});
        add_tasks(account, keyed, keys->items[i].name, false, is_told);
        if (account->sets.count > before)
            described[account->summary->key_count++] =
                survey_key(account->memory, keyed, keys->items[i].name, true);
    }
    if (account->sets.count > 0)
        account->log = with_keys_as_fields(account->memory, log, keys);
}

static const char *name_of_given_key(pool *memory, const episc_columns *key) {
    text_buffer name = {.memory = memory};
    for (size_t i = 0; i < key->count; i++)
        append_format(&name, "%s%s", i ? "+" : "", key->names[i]);
    return key->count ? buffer_text(&name).bytes : "key";
}

/* Keys that are no tasks still keep their events apart. Events that lack the key share one
 * sequence. */
static const event_log *key_by_first(task_account *account, const found_key *key) {
    const event_log *log = account->log;
    uint32_t *values = POOL_ARRAY(account->memory, uint32_t, log->ids.count);
    const uint32_t none = episc_intern(&log->fields->values, "", 0) + 1;
    for (size_t item = 0; item < log->ids.count; item++)
        values[item] = key->values[item] ? key->values[item] : none;
    account->how->options.key = (episc_columns){1, {key->name}};
    return regroup_log(account->memory, log,
                       (regrouping){values, interner_count(&log->fields->values),
                                    &log->fields->values, 0, log->ids.count});
}

void find_log_tasks(task_account *account, bool seeks_keys) {
    bool *is_told = POOL_ARRAY(account->memory, bool, interner_count(account->log->symbols));
    const bool is_keyed = interner_count(account->log->key_names) > 1;
    const found_keys keys = seeks_keys && !is_keyed && account->log->fields
                                ? find_keys(account->memory, account->how, account->log)
                                : (found_keys){0};
    const char *name = keys.count ? keys.items[0].name
                                  : name_of_given_key(account->memory, &account->how->options.key);
    account->summary->sought_keys = seeks_keys && !is_keyed && account->log->fields;
    if (keys.count > 0)
        gather_found_tasks(account, &keys, is_told);
    if (keys.count > 0 ? account->sets.count > 0 : !is_keyed)
        return;
    if (is_keyed)
        add_tasks(account, account->log, name, true, is_told);
    else
        account->log = key_by_first(account, &keys.items[0]);
    episc_log_key *key = POOL_ARRAY(account->memory, episc_log_key, 1);
    *key = survey_key(account->memory, account->log, name, !is_keyed);
    account->summary->keys = key;
    account->summary->key_count = 1;
}

static void name_steps(task_account *account) {
    const uint32_t count = interner_count(account->log->symbols);
    bool *is_wanted = POOL_ARRAY(account->memory, bool, count);
    for (const task_set *set = account->sets.items;
         set < PAST(account->sets.items, account->sets.count); set++)
        for (uint32_t symbol = 1; symbol < count; symbol++)
            is_wanted[symbol] |= !set->is_aside[symbol] && !is_rare(set, symbol, account->share);
    account->names = name_symbols(account->memory, account->log->symbols, is_wanted);
}

/* A worker's cycles get expectations only where no id names the tasks themselves, or each fault
 * would be told twice. */
static void learn_all_habits(task_account *account) {
    bool has_own_ids = false;
    for (size_t i = 0; i < account->sets.count; i++)
        has_own_ids |= !account->sets.items[i].is_reused;
    for (const task_set *set = account->sets.items;
         set < PAST(account->sets.items, account->sets.count); set++)
        if (!set->is_reused || !has_own_ids)
            learn_habits(account->memory, set, account->share, account->tick, &account->habits);
}

void tell_stories(task_account *account) {
    name_steps(account);
    learn_all_habits(account);
    find_troubles(account);
    for (const task_set *set = account->sets.items;
         set < PAST(account->sets.items, account->sets.count); set++) {
        account->summary->tasks += set->tasks.count;
        for (size_t i = 0; i < set->stories.count; i++) {
            const story told = read_story(account->memory, set, &set->stories.items[i]);
            if (told.followers.count < FEWEST_IN_STORY)
                continue;
            const episc_finding found = describe_story(account, &told);
            PUSH(account->memory, account->stories, told);
            PUSH(account->memory, account->findings, found);
        }
    }
    account->summary->story_count = account->stories.count;
    confirm_stories(account);
}

const event_log *find_untold_events(const task_account *account, double *told_share) {
    const event_log *log = account->log;
    bool *is_told = POOL_ARRAY(account->memory, bool, interner_count(log->symbols));
    uint32_t *is_kept = POOL_ARRAY(account->memory, uint32_t, log->ids.count);
    uint64_t left = 0;
    for (const story *told = account->stories.items;
         told < PAST(account->stories.items, account->stories.count); told++) {
        const task *first = &told->set->tasks.items[told->followers.items[0]];
        for (uint32_t item = first->first; item < first->end; item++)
            is_told[told->set->log->ids.items[item]] = true;
    }
    for (size_t item = 0; item < log->ids.count; item++)
        left += is_kept[item] =
            log->ids.items[item] != EPISC_END_SEQUENCE && !is_told[log->ids.items[item]];
    *told_share = 1 - (double)left / (double)log->events;
    return *told_share < WELL_EXPLAINED ? filter_log(account->memory, log, is_kept) : NULL;
}
