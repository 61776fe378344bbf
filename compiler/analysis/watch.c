#include "analysis/watch.h"

#include "analysis/prepare.h"
#include "host/job/windows.h"
#include "host/timed/growing.h"
#include "input/log/translation.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

enum { MOST_NAMED_TOTALS = 20, KEYS_BEFORE_FORGETTING = 1 << 16 };

typedef struct {
    pool *memory;
    const reading *how;
    episc_growing_scanner growing;
    translation names;
    episc_window_list list;
    episc_window_place where;
    uint64_t events;

    /* The scanner knows a key by a hash. Windows end at recent events, so only those need names. */
    interner hashes;
    VECTOR(episc_text) keys;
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

static void on_window(void *context, const episc_timed_window *window) {
    watcher *state = context;
    state->where.key =
        state->keys.items[episc_interner_find(&state->hashes, &window->key, sizeof window->key)];
    state->where.start_time = window->start_time;
    state->where.end_time = window->end_time;
    if (state->list.record.format == EPISC_TABLE)
        print_line(state, window);
    else
        episc_put_window(&state->list,
                         &(episc_window){window->episode, 0, window->start, window->end},
                         &state->where);
}

static void forget_keys(watcher *state) {
    if (state->hashes.memory)
        episc_pool_free(state->hashes.memory);
    state->hashes = (interner){.memory = episc_pool_new(state->memory)};
    memset(&state->keys, 0, sizeof state->keys);
}

static void remember_key(watcher *state, uint64_t hash, episc_text key) {
    pool *memory = state->hashes.memory;
    if (episc_intern(&state->hashes, &hash, sizeof hash) == state->keys.count)
        PUSH(memory, state->keys,
             (episc_text){episc_pool_copy(memory, key.bytes, key.size), key.size});
}

/* `salt` parts sequences that have the same key, or none. */
static void watch_event(watcher *state, const event_log *log, size_t index, uint32_t symbol,
                        uint64_t salt) {
    const episc_text key = key_at(log, index);
    const int64_t time = row_at(log, index).time;
    const uint64_t hash = episc_hash_bytes(episc_mix(salt, key.size), key.bytes, key.size);
    const bool closes_instant = time != state->last_time || !state->growing.set->in_time;
    if (symbol != EPISC_OTHER)
        remember_key(state, hash, key);
    episc_feed_growing(&state->growing, hash, time, symbol);
    if (closes_instant && state->keys.count > KEYS_BEFORE_FORGETTING) {
        forget_keys(state);
        remember_key(state, hash, key);
    }
    state->last_time = time;
    state->events++;
}

static const uint32_t *start_batch(watcher *state, const event_log *batch) {
    if (state->growing.set->in_time)
        require_times(batch, advice_on_times(state->how));
    if (batch->ids.count > 0 && batch->ids.items[0] != EPISC_END_SEQUENCE)
        state->where = (episc_window_place){.has_times = has_times(batch), .clock = batch->clock};
    return translate_names(&state->names, batch);
}

static void watch_batch(void *context, const event_log *batch) {
    watcher *state = context;
    const uint32_t *id_in_set = start_batch(state, batch);
    for (size_t at = 0; at < batch->ids.count; at++) {
        if (batch->ids.items[at] == EPISC_END_SEQUENCE)
            episc_timed_end(state->growing.scanner);
        else
            watch_event(state, batch, at, id_in_set[batch->ids.items[at]], 0);
    }
    if (batch->is_quiet)
        episc_timed_peek(state->growing.scanner);
    episc_flush(state->memory, state->list.record.out);
}

typedef struct {
    int64_t time;
    uint32_t index;
    uint32_t sequence;
} dated_item;

static int compare_dated(const void *left, const void *right) {
    const dated_item *a = left;
    const dated_item *b = right;
    return a->time != b->time ? COMPARE(a->time, b->time) : COMPARE(a->index, b->index);
}

/* A finished log is grouped by key, and is played back as it happened. */
static void replay_log(watcher *state, const event_log *log) {
    const uint32_t *id_in_set = start_batch(state, log);
    VECTOR(dated_item) items = {0};
    for (uint32_t at = 0, sequence = 0; at < log->ids.count; at++) {
        const uint32_t id = log->ids.items[at];
        sequence += id == EPISC_END_SEQUENCE;
        if (id != EPISC_END_SEQUENCE &&
            (id_in_set[id] != EPISC_OTHER || !state->growing.set->in_time))
            PUSH(state->memory, items, (dated_item){row_at(log, at).time, at, sequence});
    }
    episc_sort(items.items, items.count, sizeof *items.items, compare_dated);
    for (size_t i = 0; i < items.count; i++) {
        watch_event(state, log, items.items[i].index,
                    id_in_set[log->ids.items[items.items[i].index]], items.items[i].sequence);
        episc_check(episc_context_of(state->memory));
    }
    episc_timed_end(state->growing.scanner);
    state->events = log->events;
}

static void note_totals(const watcher *state) {
    const episc_set *set = state->list.set;
    text_buffer lines = {.memory = state->memory};
    uint64_t total = 0;
    for (uint32_t i = 0, named = 0; i < set->episode_count; i++) {
        const uint64_t windows = episc_timed_count(state->growing.scanner, i).windows;
        const episc_text name =
            text_of(set->episodes[i].name ? set->episodes[i].name : set->episodes[i].text);
        total += windows;
        if (windows > 0 && named++ < MOST_NAMED_TOTALS)
            append_format(&lines, "\n%12s  %.*s", episc_grouped_digits(windows).text,
                          (int)episc_min(name.size, 120), name.bytes);
    }
    episc_note(state->memory, "%s window%s in %s event%s%s", episc_grouped_digits(total).text,
               episc_plural(total), episc_grouped_digits(state->events).text,
               episc_plural(state->events), buffer_text(&lines).bytes);
}

static bool has_pipe(const episc_data *data) {
    struct stat status;
    bool found =
        reads_standard_input(data) && fstat(STDIN_FILENO, &status) == 0 && !S_ISREG(status.st_mode);
    for (size_t i = 0; i < data->count; i++)
        found |= stat(data->paths[i], &status) == 0 && !S_ISREG(status.st_mode);
    return found;
}

void watch_data(pool *memory, const catalog *set, const episc_data *data,
                const episc_options *options, episc_format format, FILE *out) {
    reading *how = reading_for(memory, set, options);
    how->expects_log = true;
    if (options->follow || options->late.kind != EPISC_NO_LIMIT || has_pipe(data))
        make_live(how, options);
    const prepared_set prepared = prepare_for(how, set, options, data);
    prepared.set->is_timed = true; /* Nothing is tested, and this null needs no machine or model. */
    prepared.set->null = EPISC_NULL_SLIDE;
    const program *built = compile_prepared(&prepared);
    watcher state = {
        .memory = memory,
        .how = how,
        .growing = episc_new_growing(memory, built->timed),
        .names = {.memory = memory, .set = &built->set},
        .list = {&built->set, {.out = out, .format = format, .in_lines = true}, true, true, true}};
    forget_keys(&state);
    episc_timed_on_window(state.growing.scanner, on_window, &state);
    state.list.record.header = format == EPISC_TSV || format == EPISC_CSV;
    if (state.list.record.header)
        episc_put_window(&state.list, &(episc_window){0}, &state.where);
    if (!how->is_live && (how->uses_times || has_time_column(how)))
        replay_log(&state, load_log(prepared.data, false));
    else
        read_data(prepared.data, new_drained_log(memory, watch_batch, &state));
    episc_flush(memory, out);
    note_totals(&state);
}
