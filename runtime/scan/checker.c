/* Holds events against expectations. docs/rules.md defines each form. */
#include "scan/checker.h"

enum { MOST_WAITS = 1 << 29, AS_BOTH = EPISC_AS_A | EPISC_AS_B };

static size_t fixed_size(const episc_rules *rules) {
    return 512 + rules->rule_count * (sizeof(episc_rule_counts) + 2 * sizeof(uint32_t));
}

size_t episc_checker_size(const episc_timed_set *set, size_t waits) {
    const episc_rules *rules = set->rules;
    return fixed_size(rules) + episc_wait_table_size(waits, rules->queue_count + EPISC_OWN_QUEUES) +
           (rules->forbidden ? episc_timed_size(rules->forbidden, waits) : 0);
}

static void raise_exception(const episc_checker *checker, episc_exception exception) {
    checker->counts[exception.rule].exceptions++;
    if (checker->callback)
        checker->callback(checker->context, &exception);
}

static void raise_for(const episc_checker *checker, const episc_wait *wait, uint32_t rule,
                      uint64_t stamp) {
    raise_exception(checker, (episc_exception){rule,
                                               wait->key,
                                               {wait->name, wait->name_size},
                                               episc_time_of(stamp),
                                               wait->line,
                                               wait->count});
}

static void raise_at_event(const episc_checker *checker, uint32_t rule) {
    const episc_checked_event *event = checker->event;
    raise_exception(checker,
                    (episc_exception){rule, event->key, event->name, event->time, event->line, 0});
}

static void on_forbidden_window(void *context, const episc_timed_window *window) {
    const episc_checker *checker = context;
    const uint32_t rule = checker->rule_of_episode[window->episode];
    if (episc_has_ordinals(checker->rules->forbidden))
        raise_at_event(checker, rule);
    else
        raise_for(checker,
                  &checker->waits.records[episc_find_wait(
                      &checker->waits, window->key, checker->rules->rule_count + EPISC_MARK_QUEUE)],
                  rule, episc_stamp_of(window->end_time));
}

static void index_rules(const episc_checker *checker, const episc_checker *old) {
    for (uint32_t i = 0, episodes = 0; i < checker->rules->rule_count; i++) {
        const episc_rule *rule = &checker->rules->rules[i];
        checker->counts[i] = old ? old->counts[i] : (episc_rule_counts){0, 0, 0};
        if (rule->form == EPISC_NO)
            checker->rule_of_episode[episodes++] = i;
        else if (rule->form != EPISC_ONLY)
            checker->rule_of_queue[rule->queue] = i;
    }
}

static episc_checker *lay_out_checker(const episc_timed_set *set, void *memory, size_t size,
                                      const episc_checker *old) {
    const episc_rules *rules = set->rules;
    if (set->format > EPISC_TIMED_FORMAT || !rules || !memory || size < episc_checker_size(set, 1))
        return NULL;
    const size_t least = episc_checker_size(set, 0);
    const size_t waits =
        (size_t)episc_min((size - least) / (episc_checker_size(set, 1) - least), MOST_WAITS);
    const uint32_t queues = rules->queue_count + EPISC_OWN_QUEUES;
    if (old && waits + queues < old->waits.capacity)
        return NULL;
    episc_checker *checker = (void *)((char *)memory + (-(uintptr_t)memory & 63));
    *checker = old ? *old : (episc_checker){.set = set, .rules = rules, .next_due = UINT64_MAX};
    checker->counts = (episc_rule_counts *)(checker + 1);
    checker->rule_of_episode = (uint32_t *)(checker->counts + rules->rule_count);
    checker->rule_of_queue = checker->rule_of_episode + rules->rule_count;
    char *table = (char *)(checker->rule_of_queue + rules->rule_count);
    checker->waits = episc_new_wait_table(table, waits, queues, old ? &old->waits : NULL);
    index_rules(checker, old);
    if (!rules->forbidden)
        return checker;
    char *rest = table + episc_wait_table_size(waits, queues);
    const size_t left = episc_timed_size(rules->forbidden, waits);
    checker->forbidden = old ? episc_timed_move(old->forbidden, rest, left)
                             : episc_timed_init(rules->forbidden, rest, left);
    episc_timed_keep_disjoint(checker->forbidden);
    episc_timed_on_window(checker->forbidden, on_forbidden_window, checker);
    return checker;
}

episc_checker *episc_checker_init(const episc_timed_set *set, void *memory, size_t size) {
    return lay_out_checker(set, memory, size, NULL);
}

episc_checker *episc_checker_move(const episc_checker *checker, void *memory, size_t size) {
    return lay_out_checker(checker->set, memory, size, checker);
}

void episc_on_exception(episc_checker *checker, episc_exception_callback *callback, void *context) {
    checker->callback = callback;
    checker->context = context;
}

episc_rule_counts episc_checker_count(const episc_checker *checker, uint32_t rule) {
    return checker->counts[rule];
}

/* ---- One event under one rule. `present` is a stamp, or its place among the key's events. ---- */

EPISC_INLINE void set_deadline(episc_checker *checker, uint32_t record, uint64_t present) {
    episc_wait *wait = &checker->waits.records[record];
    const episc_rule *rule = &checker->rules->rules[wait->rule];
    wait->deadline = present + episc_min(rule->limit, UINT64_MAX - present);
    episc_join_queue(&checker->waits, rule->queue, record);
    if (rule->form == EPISC_AFTER && checker->set->in_time)
        checker->next_due = episc_min(checker->next_due, wait->deadline);
}

/* An A that is too old for a `before` says nothing, so it stays until its room is wanted. */
EPISC_INLINE void drop_stale(episc_checker *checker, uint32_t queue) {
    for (uint32_t front; checker->set->in_time &&
                         (front = episc_front_of(&checker->waits, queue)) != 0 &&
                         checker->waits.records[front].deadline < checker->now;)
        episc_free_wait(&checker->waits, front);
}

static void miss_earlier_step(const episc_checker *checker, const episc_checked_event *event,
                              uint32_t index, uint64_t present) {
    const uint64_t limit = checker->rules->rules[index].limit;
    if (limit != EPISC_NO_LIMIT_SET &&
        present - (checker->set->in_time ? checker->first : 1) < limit)
        checker->counts[index].undecided++;
    else
        raise_exception(checker, (episc_exception){index, event->key, event->name, event->time,
                                                   event->line, 0});
}

/* Returns the wait that is open afterwards, or 0. */
EPISC_INLINE uint32_t act_as_b(episc_checker *checker, const episc_checked_event *event,
                               uint32_t index, uint32_t record, uint64_t present) {
    const episc_rule *rule = &checker->rules->rules[index];
    checker->counts[index].chances += rule->form == EPISC_BEFORE;
    if (!record && rule->form == EPISC_BEFORE)
        miss_earlier_step(checker, event, index, present);
    if (!record || (rule->form == EPISC_BEFORE && !rule->counts_each))
        return record;
    if (--checker->waits.records[record].count == 0) {
        episc_free_wait(&checker->waits, record);
        return 0;
    }
    if (rule->form == EPISC_AFTER)
        set_deadline(checker, record, present);
    return record;
}

EPISC_INLINE void act_as_a(episc_checker *checker, const episc_checked_event *event, uint32_t index,
                           uint32_t record, uint64_t present) {
    const episc_rule *rule = &checker->rules->rules[index];
    const bool opens = !record;
    if (opens)
        episc_file_wait(&checker->waits, record = episc_new_wait(&checker->waits, event, index));
    checker->waits.records[record].count += opens || rule->counts_each;
    checker->counts[index].chances += rule->form == EPISC_AFTER && (opens || rule->counts_each);
    if (opens || rule->form == EPISC_BEFORE)
        set_deadline(checker, record, present);
    if (opens && rule->form == EPISC_BEFORE)
        drop_stale(checker, rule->queue);
}

EPISC_INLINE void play_role(episc_checker *checker, const episc_checked_event *event, uint32_t role,
                            uint64_t present) {
    uint32_t record = episc_find_wait(&checker->waits, event->key, role / 4);
    if (record && checker->waits.records[record].deadline < present) {
        episc_free_wait(&checker->waits, record);
        record = 0;
    }
    if (role & EPISC_AS_B)
        record = act_as_b(checker, event, role / 4, record, present);
    if (role & EPISC_AS_A)
        act_as_a(checker, event, role / 4, record, present);
}

/* ---- The passing of time ---- */

/* Tied events get the benefit of the doubt. Each leaves its record free for the wait that it opens.
 */
static void play_ties(episc_checker *checker) {
    static const uint32_t turns[] = {EPISC_AS_A, AS_BOTH, EPISC_AS_B};
    const uint32_t queue = checker->rules->queue_count + EPISC_TIED_QUEUE;
    for (size_t turn = 0; turn < EPISC_LENGTH(turns); turn++) {
        for (uint32_t record = episc_front_of(&checker->waits, queue);
             record > checker->waits.queues;) {
            const episc_wait tied = checker->waits.records[record];
            if (tied.count == turns[turn]) {
                episc_free_wait(&checker->waits, record);
                play_role(checker,
                          &(episc_checked_event){tied.key,
                                                 episc_time_of(checker->now),
                                                 0,
                                                 tied.line,
                                                 {tied.name, tied.name_size}},
                          4 * tied.rule + turns[turn], checker->now);
            }
            record = tied.newer;
        }
    }
}

static void empty_own_queue(episc_checker *checker, uint32_t which) {
    for (uint32_t front;
         (front = episc_front_of(&checker->waits, checker->rules->queue_count + which)) != 0;)
        episc_free_wait(&checker->waits, front);
}

/* Of the `after` rules; with `is_endless`, of those with no limit. Returns 0 if there is none. */
static uint32_t earliest_wait(const episc_checker *checker, bool is_endless) {
    const episc_wait *records = checker->waits.records;
    uint32_t best = 0;
    for (uint32_t queue = 0; queue < checker->rules->queue_count; queue++) {
        const episc_rule *rule = &checker->rules->rules[checker->rule_of_queue[queue]];
        const uint32_t front =
            rule->form == EPISC_AFTER && is_endless == (rule->limit == EPISC_NO_LIMIT_SET)
                ? episc_front_of(&checker->waits, queue)
                : 0;
        if (front && (!best || records[front].deadline < records[best].deadline ||
                      (records[front].deadline == records[best].deadline &&
                       records[front].line < records[best].line)))
            best = front;
    }
    return best;
}

static void expire_before(episc_checker *checker, uint64_t stamp) {
    while (checker->next_due < stamp) {
        const uint32_t record = earliest_wait(checker, false);
        const episc_wait *wait = &checker->waits.records[record];
        checker->next_due = record ? wait->deadline : UINT64_MAX;
        if (checker->next_due >= stamp)
            return;
        raise_for(checker, wait, wait->rule, wait->deadline);
        episc_free_wait(&checker->waits, record);
    }
}

static void advance_to(episc_checker *checker, int64_t time) {
    if (checker->forbidden && !episc_has_ordinals(checker->rules->forbidden)) {
        episc_timed_feed(checker->forbidden, 0, time, EPISC_OTHER);
        empty_own_queue(checker, EPISC_MARK_QUEUE);
    }
    if (!checker->rules->ties_in_order)
        play_ties(checker);
    expire_before(checker, episc_stamp_of(time));
    checker->now = episc_stamp_of(time);
}

/* Under limits in events, each key has a clock of its own. Returns the event's place. */
static uint64_t count_place(episc_checker *checker, const episc_checked_event *event) {
    const episc_rules *rules = checker->rules;
    uint32_t counter =
        episc_find_wait(&checker->waits, event->key, rules->rule_count + EPISC_PLACE_QUEUE);
    if (!counter) {
        counter = episc_new_wait(&checker->waits, event, rules->rule_count + EPISC_PLACE_QUEUE);
        episc_file_wait(&checker->waits, counter);
        episc_join_queue(&checker->waits, rules->queue_count + EPISC_PLACE_QUEUE, counter);
    }
    const uint64_t place = ++checker->waits.records[counter].count;
    for (uint32_t i = 0; i < rules->rule_count; i++) {
        const uint32_t record = rules->rules[i].form == EPISC_AFTER
                                    ? episc_find_wait(&checker->waits, event->key, i)
                                    : 0;
        if (!record || checker->waits.records[record].deadline >= place)
            continue;
        raise_for(checker, &checker->waits.records[record], i, checker->now);
        episc_free_wait(&checker->waits, record);
    }
    return place;
}

/* ---- Feeding ---- */

static bool make_room(episc_checker *checker, uint32_t wanted) {
    for (uint32_t queue = 0;
         queue < checker->rules->queue_count && episc_room_for_waits(&checker->waits) < wanted;
         queue++)
        drop_stale(checker, queue);
    return episc_room_for_waits(&checker->waits) >= wanted;
}

static void mark_event(episc_checker *checker, const episc_checked_event *event) {
    const episc_rules *rules = checker->rules;
    uint32_t mark =
        episc_find_wait(&checker->waits, event->key, rules->rule_count + EPISC_MARK_QUEUE);
    if (mark)
        episc_free_wait(&checker->waits, mark);
    mark = episc_new_wait(&checker->waits, event, rules->rule_count + EPISC_MARK_QUEUE);
    episc_file_wait(&checker->waits, mark);
    episc_join_queue(&checker->waits, rules->queue_count + EPISC_MARK_QUEUE, mark);
}

static void take_role(episc_checker *checker, const episc_checked_event *event, uint32_t role,
                      uint64_t present) {
    const episc_rules *rules = checker->rules;
    const episc_rule_form form = rules->rules[role / 4].form;
    if (form == EPISC_NO || form == EPISC_ONLY) {
        checker->counts[role / 4].chances++;
        if (form == EPISC_ONLY && role % 4)
            raise_at_event(checker, role / 4);
        if (form == EPISC_NO && !episc_has_ordinals(rules->forbidden))
            mark_event(checker, event);
    } else if (rules->ties_in_order || rules->has_lengths) {
        play_role(checker, event, role, present);
    } else {
        const uint32_t record = episc_new_wait(&checker->waits, event, role / 4);
        checker->waits.records[record].count = role % 4;
        episc_join_queue(&checker->waits, rules->queue_count + EPISC_TIED_QUEUE, record);
    }
}

episc_timed_status episc_checker_feed(episc_checker *checker, const episc_checked_event *event) {
    const episc_rules *rules = checker->rules;
    const uint64_t now = episc_stamp_of(event->time);
    if (now < checker->now && checker->set->in_time)
        return EPISC_BACKWARDS;
    checker->first = checker->has_begun ? checker->first : now;
    checker->has_begun = true;
    if (now != checker->now)
        advance_to(checker, event->time);
    const uint32_t route = event->route < episc_routes(checker->set) ? event->route : EPISC_OTHER;
    const uint32_t first = rules->first_role[route];
    const uint32_t end = rules->first_role[route + 1];
    checker->event = event;
    if (!make_room(checker, end - first + rules->has_lengths) ||
        (checker->forbidden &&
         episc_timed_feed(checker->forbidden, event->key, event->time, route) == EPISC_NO_ROOM))
        return EPISC_NO_ROOM;
    const uint64_t present = rules->has_lengths ? count_place(checker, event) : now;
    for (uint32_t i = first; i < end; i++)
        take_role(checker, event, rules->roles[i], present);
    return EPISC_TAKEN;
}

episc_timed_status episc_checker_feed_line(episc_checker *checker, const episc_line *line,
                                           uint64_t number) {
    const int64_t time = !line->has_time
                             ? (int64_t)number
                             : episc_time_of(episc_max(episc_stamp_of(line->time), checker->now));
    for (; checker->next_key < checker->rules->key_count; checker->next_key++) {
        const uint32_t which = checker->next_key;
        if (which > 0 && line->keys[which].size == 0)
            continue;
        const episc_checked_event event = {episc_key_number(which, line->keys[which]), time,
                                           episc_route_of(checker->set, which, line->symbol),
                                           number, line->keys[which]};
        if (episc_checker_feed(checker, &event) == EPISC_NO_ROOM)
            return EPISC_NO_ROOM;
    }
    checker->next_key = 0;
    return EPISC_TAKEN;
}

void episc_checker_wait(episc_checker *checker, int64_t time) {
    if (episc_stamp_of(time) <= checker->now)
        return;
    if (checker->forbidden)
        episc_timed_peek(checker->forbidden);
    play_ties(checker);
    expire_before(checker, episc_stamp_of(time));
}

void episc_checker_end(episc_checker *checker) {
    if (checker->forbidden)
        episc_timed_end(checker->forbidden);
    play_ties(checker);
    for (uint32_t record; (record = earliest_wait(checker, true)) != 0;
         episc_free_wait(&checker->waits, record))
        raise_for(checker, &checker->waits.records[record], checker->waits.records[record].rule,
                  checker->now);
    for (uint32_t queue = 0; queue < checker->waits.queues; queue++) {
        for (uint32_t front; (front = episc_front_of(&checker->waits, queue)) != 0;
             episc_free_wait(&checker->waits, front)) {
            const uint32_t rule = checker->waits.records[front].rule;
            if (rule < checker->rules->rule_count &&
                checker->rules->rules[rule].form == EPISC_AFTER)
                checker->counts[rule].undecided++;
        }
    }
    checker->has_begun = false;
    checker->now = 0;
    checker->next_due = UINT64_MAX;
}
