#include "host/timed/checking.h"

#include <inttypes.h>

#include "host/job/windows.h"
#include "scan/checker.h"

enum { FIRST_WAITS = 256, NAMES_BEFORE_SWEEPING = 1 << 16, SHOWN_MESSAGE = 160 };

static void append_limit(char *words, size_t size, const episc_timed_set *set, const char *format,
                         uint64_t limit) {
    char digits[64];
    snprintf(digits, sizeof digits, "%s%s",
             set->in_time && limit % EPISC_SECOND && limit > EPISC_SECOND &&
                     limit < 100 * EPISC_SECOND
                 ? episc_limit_number(true, limit).text
                 : episc_limit_digits(set->in_time, limit).text,
             !set->in_time ? " events"
             : limit % EPISC_SECOND && limit > EPISC_SECOND && limit < 100 * EPISC_SECOND ? "s"
                                                                                          : "");
    snprintf(words, size, format, digits);
}

static void word_unexpected(const episc_checking *checking, char *words, size_t size) {
    episc_key_buffer shown;
    const episc_event *event = checking->event;
    const episc_text text =
        event->symbol ? checking->job->set->symbols.text[event->symbol] : event->text;
    size_t kept = (size_t)episc_min(text.size, SHOWN_MESSAGE);
    while (kept < text.size && ((uint8_t)text.bytes[kept] & 0xC0) == 0x80)
        kept++;
    snprintf(words, size, "unexpected \"%.200s%s\"",
             kept ? episc_shown_key(&shown, (episc_text){text.bytes, kept}, EPISC_TABLE) : "",
             kept < text.size ? "..." : "");
}

static void word_exception(const episc_checking *checking, const episc_exception *exception,
                           char *words, size_t size) {
    const episc_timed_set *set = checking->job->timed;
    const episc_rule *rule = &set->rules->rules[exception->rule];
    char limit[96] = "";
    if (rule->limit != EPISC_NO_LIMIT_SET)
        append_limit(limit, sizeof limit, set,
                     rule->form == EPISC_BEFORE ? " in the %s" : " within %s", rule->limit);
    if (rule->form == EPISC_ONLY)
        word_unexpected(checking, words, size);
    else if (rule->form == EPISC_NO)
        snprintf(words, size, "%.900s came%s", rule->a, limit);
    else if (rule->form == EPISC_BEFORE)
        snprintf(words, size, "%.900s with no %.900s%s%s before it", rule->b, rule->a,
                 rule->counts_each ? " of its own" : "", limit);
    else if (exception->count > 1)
        snprintf(words, size, "no %.900s%s for %" PRIu64 " of %.900s", rule->b, limit,
                 exception->count, rule->a);
    else
        snprintf(words, size, "no %.900s%s %s %.900s", rule->b, limit,
                 *limit && !rule->counts_each ? "of"
                 : *limit                     ? "for one"
                                              : "after",
                 rule->a);
}

static void tell_exception(void *context, const episc_exception *exception) {
    const episc_checking *checking = context;
    char reason[2048];
    if (!checking->tell)
        return;
    episc_told_exception told = {*exception, &checking->form, reason};
    const episc_text whole = exception->name.size == EPISC_NAME_SIZE
                                 ? episc_name_of(&checking->long_names, exception->key)
                                 : (episc_text){NULL, 0};
    told.exception.name = whole.bytes ? whole : exception->name;
    word_exception(checking, exception, reason, sizeof reason);
    checking->tell(checking->context, &told);
}

void episc_reserve_waits(episc_checking *checking, size_t waits) {
    pool *old = checking->room;
    const episc_timed_set *set = checking->job->timed;
    if (waits <= checking->waits)
        return;
    checking->waits = waits;
    checking->room = episc_pool_new(checking->job->memory);
    const size_t size = episc_checker_size(set, waits);
    void *space = episc_allocate(checking->room, size, 1);
    checking->checker = old ? episc_checker_move(checking->checker, space, size)
                            : episc_checker_init(set, space, size);
    if (!checking->checker)
        episc_fail_memory(checking->job->memory);
    episc_on_exception(checking->checker, tell_exception, checking);
    if (old)
        episc_pool_free(old);
}

/* Keeps the names that some wait still has. */
static void sweep_names(episc_checking *checking) {
    const episc_wait_table *waits = &checking->checker->waits;
    episc_key_names kept = {.memory = checking->job->memory};
    for (uint32_t queue = 0; queue < waits->queues; queue++) {
        for (uint32_t record = episc_front_of(waits, queue); record > waits->queues;
             record = waits->records[record].newer) {
            const episc_text name =
                episc_name_of(&checking->long_names, waits->records[record].key);
            if (name.bytes)
                episc_name_key(&kept, waits->records[record].key, name);
        }
    }
    episc_forget_names(&checking->long_names);
    checking->long_names = kept;
    checking->kept_names = kept.texts.count;
}

static void check_key(episc_checking *checking, const episc_event *event, uint32_t which) {
    const episc_text name = event->keys[which];
    const episc_checked_event checked = {
        episc_key_number(which, name),
        event->form->has_times ? event->time : (int64_t)checking->events,
        episc_route_of(checking->job->timed, which, event->symbol), event->origin, name};
    if (name.size > EPISC_NAME_SIZE &&
        checking->long_names.texts.count > NAMES_BEFORE_SWEEPING + 2 * checking->kept_names)
        sweep_names(checking);
    if (name.size > EPISC_NAME_SIZE)
        episc_name_key(&checking->long_names, checked.key, name);
    episc_timed_status status;
    while ((status = episc_checker_feed(checking->checker, &checked)) == EPISC_NO_ROOM)
        episc_reserve_waits(checking, 2 * checking->waits);
    if (status == EPISC_BACKWARDS)
        episc_fail(checking->job->memory,
                   "time runs backwards in the input; 'episc events' puts it in order");
}

/* Under the set's own key. Any other key then does that too. */
static bool only_passes_time(const episc_checking *checking, const episc_event *event) {
    const episc_rules *rules = checking->job->timed->rules;
    return !rules->forbidden && !rules->has_lengths &&
           rules->first_role[event->symbol] == rules->first_role[event->symbol + 1];
}

static void check_event(episc_sink *sink, const episc_event *event) {
    episc_checking *checking = (episc_checking *)sink;
    checking->form = *event->form;
    checking->event = event;
    checking->events++;
    checking->occurrences[event->symbol]++;
    const uint32_t keys = event->form->key_count;
    for (uint32_t which =
             keys > 1 && event->keys[keys - 1].size > 0 && only_passes_time(checking, event);
         which < keys; which++)
        if (which == 0 || event->keys[which].size > 0)
            check_key(checking, event, which);
}

/* A step stamped with its deadline may be written up to a tick later. Half a tick's grace keeps
 * both that, and the promise of an exception within a second. */
static void pause_checking(episc_sink *sink, episc_pause pause) {
    const episc_checking *checking = (episc_checking *)sink;
    if (pause.present != INT64_MIN && checking->job->in_time)
        episc_checker_wait(checking->checker,
                           pause.present -
                               (int64_t)episc_min(checking->job->timed->tick, EPISC_SECOND) / 2);
}

static void end_checking(episc_sink *sink) {
    episc_checker_end(((episc_checking *)sink)->checker);
}

episc_checking *episc_new_checking(const episc_job *job) {
    episc_checking *checking = POOL_ARRAY(job->memory, episc_checking, 1);
    *checking = (episc_checking){
        .sink = {check_event, pause_checking, end_checking},
        .job = job,
        .form = {.has_times = job->in_time, .clock = {.unit = EPISC_SECOND}},
        .occurrences = POOL_ARRAY(job->memory, uint64_t, job->set->symbols.count + 1),
        .long_names = {.memory = job->memory}};
    episc_reserve_waits(checking, FIRST_WAITS);
    return checking;
}
