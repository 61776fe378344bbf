#include "host/timed/watcher.h"

#include <inttypes.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>

#include "episc_rules.h"
#include "episc_timed.h"
#include "host/events/order.h"
#include "host/events/sink.h"
#include "host/job/misfit.h"
#include "host/job/windows.h"
#include "host/timed/growing.h"
#include "host/timed/names.h"
#include "host/timed/state.h"
#include "scan/step.h"

enum { MOST_NAMED_TOTALS = 20, KEYS_BEFORE_FORGETTING = 1 << 16, LONGEST_TOTAL = 170 };

typedef struct {
    episc_sink sink;
    const episc_job *job;
    episc_growing_scanner growing;
    episc_window_list list;
    episc_window_place where;
    episc_state_file *state; /* or NULL */
    uint64_t events;
    uint64_t *occurrences;
    episc_key_names names; /* Windows end at recent events, so only those need names. */
    int64_t last_time;
} watcher;

static void print_line(const watcher *state, const episc_timed_window *window) {
    FILE *out = state->list.record.out;
    const episc_episode *listed = &state->list.set->episodes[window->episode];
    const episc_window_place *where = &state->where;
    episc_key_buffer key;
    if (where->has_times)
        fprintf(out, "%s  ", episc_time_digits(window->end_time, where->clock).text);
    fputs(listed->name ? listed->name : listed->text, out);
    if (where->key.size > 0)
        fprintf(out, "  key %s", episc_shown_key(&key, where->key, EPISC_TABLE));
    if (where->has_times)
        fprintf(out, "  from %s", episc_time_digits(window->start_time, where->clock).text);
    if (window->start > 0)
        fprintf(out, "  events %" PRIu64 " to %" PRIu64, window->start, window->end);
    putc('\n', out);
}

static void on_watched_window(void *context, const episc_timed_window *window) {
    watcher *state = context;
    if (!episc_has_ordinals(state->job->timed))
        state->where.key = episc_name_of(&state->names, window->key);
    state->where.start_time = window->start_time;
    state->where.end_time = window->end_time;
    if (state->list.record.format == EPISC_TABLE)
        print_line(state, window);
    else
        episc_put_window(&state->list,
                         &(episc_window){window->episode, 0, window->start, window->end},
                         &state->where);
}

static void watch_key(watcher *state, const episc_event *event, uint32_t which) {
    const episc_timed_set *set = state->job->timed;
    const uint32_t route = episc_route_of(set, which, event->symbol);
    const episc_steps steps = episc_steps_of(set, &route);
    const bool matters = steps.first != steps.end || !set->in_time;
    const uint64_t key = matters ? episc_key_number(which, event->keys[which]) : 0;
    state->where.key = event->keys[which];
    episc_feed_growing(&state->growing, key, event->time, route);
    if (episc_has_ordinals(set))
        return;
    if (event->time != state->last_time && state->names.texts.count > KEYS_BEFORE_FORGETTING)
        episc_forget_names(&state->names);
    if (matters)
        episc_name_key(&state->names, key, event->keys[which]);
    state->last_time = event->time;
}

static void watch_event(episc_sink *sink, const episc_event *event) {
    watcher *state = (watcher *)sink;
    state->where.has_times = event->form->has_times;
    state->where.clock = event->form->clock;
    state->events++;
    state->occurrences[event->symbol]++;
    for (uint32_t which = 0; which < event->form->key_count; which++)
        if (which == 0 || event->keys[which].size > 0)
            watch_key(state, event, which);
}

bool episc_needs_header(const episc_job *job) {
    struct stat status;
    const episc_format format = job->options.format;
    const bool has_lines = job->live->is_live && fstat(fileno(job->options.out), &status) == 0 &&
                           S_ISREG(status.st_mode) && status.st_size > 0;
    return (format == EPISC_TSV || format == EPISC_CSV) && !has_lines;
}

static void save_watcher(const watcher *state) {
    episc_begin_saving(state->state);
    episc_save_names(state->state, &state->names);
    episc_save_scanner(state->state, state->growing.scanner);
    episc_finish_saving(state->state);
}

static void pause_watcher(episc_sink *sink, episc_pause pause) {
    const watcher *state = (watcher *)sink;
    if (pause.is_quiet)
        episc_timed_peek(state->growing.scanner);
    episc_flush_live(state->job->memory, state->job->options.out, pause.is_quiet);
    if (state->state && episc_is_save_due(state->state, state->events))
        save_watcher(state);
}

static void end_watched(episc_sink *sink) {
    episc_timed_end(((watcher *)sink)->growing.scanner);
}

static void note_totals(const watcher *state) {
    const episc_set *set = state->list.set;
    char lines[MOST_NAMED_TOTALS * LONGEST_TOTAL] = "";
    uint64_t total = 0;
    for (uint32_t i = 0, named = 0; i < set->episode_count; i++) {
        const uint64_t windows = episc_timed_count(state->growing.scanner, i).windows;
        total += windows;
        if (windows > 0 && named++ < MOST_NAMED_TOTALS)
            snprintf(lines + strlen(lines), LONGEST_TOTAL, "\n%12s  %.120s",
                     episc_grouped_digits(windows).text,
                     set->episodes[i].name ? set->episodes[i].name : set->episodes[i].text);
    }
    if (state->events > 0 && !state->state)
        episc_note_unseen(state->job->memory, set, state->occurrences);
    episc_note(state->job->memory, "%s window%s in %s event%s%s", episc_grouped_digits(total).text,
               episc_plural(total), episc_grouped_digits(state->events).text,
               episc_plural(state->events), lines);
}

static void restore_watcher(watcher *state) {
    episc_restore_names(state->state, &state->names);
    episc_reserve_keys(&state->growing, episc_saved_keys(state->state));
    episc_restore_scanner(state->state, state->growing.scanner);
    state->where.has_times = state->job->in_time;
    state->last_time = episc_time_of(state->growing.scanner->now);
}

void episc_watch_job(const episc_job *job, const char *state_path) {
    watcher state = {.sink = {watch_event, pause_watcher, end_watched},
                     .job = job,
                     .growing = episc_new_growing(job->memory, job->timed),
                     .list = {job->set,
                              {.out = job->options.out,
                               .format = job->options.format,
                               .header = episc_needs_header(job),
                               .in_lines = true},
                              true,
                              true,
                              true},
                     .occurrences = POOL_ARRAY(job->memory, uint64_t, job->set->symbols.count + 1),
                     .names = {.memory = job->memory}};
    episc_orderer *order = episc_new_orderer(job->memory, job->paths, job->live, &state.sink);
    episc_timed_on_window(state.growing.scanner, on_watched_window, &state);
    if (job->options.disjoint)
        episc_timed_keep_disjoint(state.growing.scanner);
    if (state.list.record.header)
        episc_put_window(&state.list, &(episc_window){0}, &state.where);
    state.state = state_path ? episc_open_state(job, state_path, "watch", order) : NULL;
    if (state.state && episc_has_saved_state(state.state))
        restore_watcher(&state);
    job->feed(job, order);
    episc_timed_peek(state.growing.scanner);
    episc_flush(job->memory, job->options.out);
    if (state.state)
        save_watcher(&state);
    note_totals(&state);
}
