#include "analysis/log_scan.h"

#include "base/tasks.h"
#include "host/job/supply.h"
#include "input/log/stream.h"
#include "input/log/translation.h"
#include "input/read/load.h"

#include <string.h>

enum { IDS_PER_ROUND = 1 << 20, FEWEST_IDS_PER_THREAD = 1 << 13 };

typedef struct {
    const episc_job *job;
    episc_scan *scan;
    translation names;
    episc_scanner **scanners; /* by thread */

    id_vector ids; /* a run-in, then those that wait to be scanned */
    size_t run_in;
    size_t shares;

    /* For a callback: where the batch's sequences start, and the number of the first. */
    episc_window_callback *callback;
    void *context;
    const event_log *batch;
    VECTOR(size_t) starts;
    uint64_t first_sequence;

    text_buffer piece; /* see note [Shards of a log] */
    uint64_t pieces;
} log_scanner;

static void scan_share(void *context, size_t share) {
    const log_scanner *state = context;
    const size_t waiting = state->ids.count - state->run_in;
    const size_t start = state->run_in + waiting * share / state->shares;
    const size_t end = state->run_in + waiting * (share + 1) / state->shares;
    const size_t before = (size_t)episc_min(start, episc_run_in(state->job->set));
    if (!state->callback)
        episc_resume(state->scanners[share], state->ids.items + start - before, before);
    episc_feed(state->scanners[share], state->ids.items + start, end - start);
}

static void scan_waiting(log_scanner *state, bool is_ours) {
    const episc_job *job = state->job;
    const size_t waiting = state->ids.count - state->run_in;
    if (waiting == 0)
        return;
    state->shares = state->callback ? 1
                                    : (size_t)episc_min(job->effort.threads,
                                                        waiting / FEWEST_IDS_PER_THREAD + 1);
    for (size_t share = 0; share < state->shares; share++)
        if (!state->scanners[share])
            state->scanners[share] = episc_new_scanner(job->memory, job);
    if (is_ours)
        episc_run_tasks(job->memory, job->effort.threads, state->shares, scan_share, state);
    state->run_in = (size_t)episc_min(state->ids.count, episc_run_in(job->set));
    memmove(state->ids.items, state->ids.items + state->ids.count - state->run_in,
            state->run_in * sizeof(uint32_t));
    state->ids.count = state->run_in;
}

/* note [Shards of a log]
 * The format of saved counts defines a log's shards and its digest by its event stream: that is cut
 * into pieces of whole lines, which the shards take in turn. So a job that saves spells the lines
 * out, to measure and hash them. They are never read back. */
static void close_piece(log_scanner *state, size_t size) {
    const episc_job_options *options = &state->job->options;
    text_buffer *piece = &state->piece;
    state->scan->input_digest =
        episc_hash_bytes(state->scan->input_digest, piece->bytes.items, size);
    scan_waiting(state, state->pieces++ % options->shards == options->shard);
    piece->bytes.count -= size;
    memmove(piece->bytes.items, piece->bytes.items + size, piece->bytes.count);
}

static void measure_line(log_scanner *state, size_t size_before) {
    if (state->piece.bytes.count > episc_piece_capacity(state->job->set))
        close_piece(state, size_before);
}

static void close_last_pieces(log_scanner *state) {
    const size_t before = state->piece.bytes.count;
    append_string(&state->piece, EPISC_STREAM_END "\n");
    measure_line(state, before);
    if (state->piece.bytes.count == episc_piece_capacity(state->job->set))
        close_piece(state, state->piece.bytes.count);
    close_piece(state, state->piece.bytes.count);
}

static void keep_sample(episc_sample *sample, const event_log *batch, pool *memory) {
    text_buffer lines = {.memory = memory};
    for (size_t i = 0; i < batch->ids.count && lines.bytes.count < EPISC_SAMPLE_SIZE; i++)
        append_stream_line(&lines, batch, i);
    episc_keep_sample(sample, &(episc_piece){.text = lines.bytes.items, .size = lines.bytes.count},
                      (episc_layout){EPISC_EVENT_STREAM, false});
}

/* A sequence with keys or times lies whole in its batch. */
static void place_window(void *context, const episc_window *window) {
    const log_scanner *state = context;
    const event_log *batch = state->batch;
    episc_window_place *where = &state->scan->place;
    *where = (episc_window_place){.has_times = has_times(batch), .clock = batch->clock};
    if (batch->keys.count > 0 || where->has_times) {
        const size_t start = state->starts.items[window->sequence - state->first_sequence];
        where->key = key_at(batch, start);
        where->start_time = row_at(batch, start + (where->has_times ? window->start - 1 : 0)).time;
        where->end_time = row_at(batch, start + (where->has_times ? window->end - 1 : 0)).time;
    }
    state->callback(state->context, window);
}

static void list_starts(log_scanner *state, const event_log *batch) {
    state->batch = batch;
    state->starts.count = 0;
    PUSH(state->job->memory, state->starts, 0);
    for (size_t i = 0; i < batch->ids.count; i++)
        if (batch->ids.items[i] == EPISC_END_SEQUENCE)
            PUSH(state->job->memory, state->starts, i + 1);
    state->first_sequence = batch->sequences + 2 - state->starts.count;
}

static void take_batch(void *context, const event_log *batch) {
    log_scanner *state = context;
    const episc_job *job = state->job;
    const uint32_t *id_in_set = translate_names(&state->names, batch);
    if (state->callback)
        list_starts(state, batch);
    if (job->sample->size == 0 && batch->ids.count > 0)
        keep_sample(job->sample, batch, job->memory);
    for (size_t i = 0; i < batch->ids.count; i++) {
        const uint32_t id = batch->ids.items[i];
        if (job->options.save) {
            const size_t before = state->piece.bytes.count;
            append_stream_line(&state->piece, batch, i);
            measure_line(state, before);
        } else if (state->ids.count >= IDS_PER_ROUND) {
            scan_waiting(state, true);
        }
        PUSH(job->memory, state->ids, id == EPISC_END_SEQUENCE ? id : id_in_set[id]);
    }
    if (state->callback)
        scan_waiting(state, true);
    if (job->options.list_windows)
        episc_flush(job->memory, job->options.out);
}

void scan_log(const episc_job *job, episc_scan *scan, episc_window_callback *callback,
              void *context) {
    data_files *files = job->context;
    log_scanner state = {.job = job,
                         .scan = scan,
                         .names = {.memory = job->memory, .set = job->set},
                         .scanners = POOL_ARRAY(job->memory, episc_scanner *, job->effort.threads),
                         .callback = callback,
                         .context = context,
                         .piece = {.memory = job->memory}};
    state.scanners[0] = episc_new_scanner(job->memory, job);
    episc_on_window(state.scanners[0], callback ? place_window : NULL, &state);
    append_string(&state.piece, EPISC_STREAM_MAGIC EPISC_STREAM_VERSION "\n");
    scan->input_digest = episc_mix(0, 2 * EPISC_EVENT_STREAM);
    if (files->log && !job->options.save)
        take_batch(&state, files->log);
    else
        read_data(files, new_drained_log(job->memory, take_batch, &state));
    if (job->options.save)
        close_last_pieces(&state);
    scan_waiting(&state, true);
    for (uint32_t thread = 0; thread < job->effort.threads && state.scanners[thread]; thread++)
        episc_tally_add(&scan->tally, state.scanners[thread]);
}
