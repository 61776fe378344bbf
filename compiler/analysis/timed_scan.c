/* Hands a log to the counter of a timed set. */
#include "analysis/log_scan.h"
#include "host/timed/count.h"
#include "input/log/translation.h"

typedef struct {
    const episc_job *job;
    episc_scan *scan;
    episc_timed_counter *counter;
    translation names;
} timed_scanner;

static void count_batch(void *context, const event_log *batch) {
    timed_scanner *state = context;
    const uint32_t *id_in_set = translate_names(&state->names, batch);
    if (state->job->in_time)
        require_times(batch, advice_on_times(((const data_files *)state->job->context)->how));
    const int64_t *times = has_times(batch) ? batch->times.items : NULL;
    state->scan->place.has_times = times != NULL;
    state->scan->place.clock = batch->clock;
    for (size_t at = 0; at < batch->ids.count; at++) {
        const size_t end = sequence_end(batch, at);
        for (const uint32_t sequence =
                 end > at ? episc_sequence_for(state->counter, key_at(batch, at)) : 0;
             at < end; at++)
            episc_count_event(state->counter, sequence, times ? times[at] : 0,
                              id_in_set[batch->ids.items[at]]);
        if (end < batch->ids.count)
            episc_end_sequences(state->counter);
    }
    episc_pause_counting(state->counter, false);
}

void scan_timed_log(const episc_job *job, episc_scan *scan, episc_window_callback *callback,
                    void *context) {
    data_files *files = job->context;
    timed_scanner state = {job,
                           scan,
                           episc_new_counter(job, job->timed, scan, callback, context),
                           {.memory = job->memory, .set = job->set}};
    if (files->log)
        count_batch(&state, files->log);
    else
        read_data(files, new_drained_log(job->memory, count_batch, &state));
    episc_finish_counting(state.counter);
}
