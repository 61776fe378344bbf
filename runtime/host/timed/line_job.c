#include "host/timed/line_job.h"

#include <string.h>

#include "base/interner.h"
#include "host/events/sink.h"
#include "host/io/rotation.h"
#include "host/timed/feed.h"

typedef struct {
    id_vector ids;
    VECTOR(int64_t) times; /* only if windows are called back */
} key_events;

typedef struct {
    episc_sink sink;
    const episc_job *job;
    episc_scan *scan;
    episc_scanner *scanner;
    episc_window_callback *callback;
    void *context;
    interner keys;
    VECTOR(key_events) sequences;
    const key_events *at_hand;
    uint64_t closed;
} line_scan;

static void place_line_window(void *context, const episc_window *window) {
    const line_scan *state = context;
    state->scan->place.start_time = state->at_hand->times.items[window->start - 1];
    state->scan->place.end_time = state->at_hand->times.items[window->end - 1];
    state->callback(state->context, window);
}

static void gather_event(episc_sink *sink, const episc_event *event) {
    line_scan *state = (line_scan *)sink;
    if (!state->keys.memory)
        state->keys.memory = episc_pool_new(state->job->memory);
    pool *memory = state->keys.memory;
    const uint32_t key = episc_intern(&state->keys, event->keys[0].bytes, event->keys[0].size);
    if (key == state->sequences.count)
        PUSH(memory, state->sequences, (key_events){0});
    PUSH(memory, state->sequences.items[key].ids, event->symbol);
    if (state->callback)
        PUSH(memory, state->sequences.items[key].times, event->time);
    state->scan->place.has_times = event->form->has_times;
    state->scan->place.clock = event->form->clock;
    state->scan->input_digest =
        episc_mix(state->scan->input_digest, (state->closed + key) << 24 ^ event->symbol);
}

static void ignore_pause(episc_sink *sink, episc_pause pause) {
    (void)sink;
    (void)pause;
}

/* Shards take the sequences in turn. */
static void scan_gathered(episc_sink *sink) {
    line_scan *state = (line_scan *)sink;
    const episc_job_options *options = &state->job->options;
    for (uint32_t key = 0; key < state->sequences.count; key++) {
        if (state->closed++ % options->shards != options->shard)
            continue;
        state->at_hand = &state->sequences.items[key];
        state->scan->place.key = interner_key(&state->keys, key);
        episc_feed(state->scanner, state->at_hand->ids.items, state->at_hand->ids.count);
        episc_end_sequence(state->scanner);
    }
    if (state->keys.memory)
        episc_pool_free(state->keys.memory);
    state->keys = (interner){0};
    memset(&state->sequences, 0, sizeof state->sequences);
}

static void scan_lines(const episc_job *job, episc_scan *scan, episc_window_callback *callback,
                       void *context) {
    line_scan state = {.sink = {gather_event, ignore_pause, scan_gathered},
                       .job = job,
                       .scan = scan,
                       .scanner = episc_new_scanner(job->memory, job),
                       .callback = callback,
                       .context = context};
    episc_on_window(state.scanner, callback ? place_line_window : NULL, &state);
    episc_feed_job(job, &state.sink);
    episc_tally_add(&scan->tally, state.scanner);
}

void episc_make_line_job(episc_job *job, const episc_line_set *lines) {
    job->lines = lines;
    job->feed = episc_feed_sources;
    job->scan = scan_lines;
    job->paths = episc_order_rotated(job->memory, job->paths, job->path_count);
}
