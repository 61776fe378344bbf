#include "host/timed/run.h"

#include "host/io/stream.h"
#include "host/job/run.h"
#include "host/timed/count.h"
#include "host/timed/resampled.h"

#include <string.h>

static uint64_t digest_timing(const episc_timed_set *set, bool slides) {
    uint64_t digest =
        episc_mix(set->tick, 8u + 4u * set->in_time + 2u * set->ties_in_order + slides);
    for (uint32_t episode = 0; episode < set->set->episode_count; episode++)
        digest = episc_mix(digest, set->limits[episode]);
    return digest;
}

void episc_make_timed(episc_job *job, const episc_timed_set *set) {
    episc_job_options *options = &job->options;
    if (options->null == EPISC_NULL_UNSET)
        options->null = set->slides ? EPISC_NULL_SLIDE : EPISC_NULL_INDEPENDENT;
    const bool slides = options->null == EPISC_NULL_SLIDE;
    if (set->in_time && !slides)
        episc_fail_usage(job->memory, "the independent null counts events, but this set's limits "
                                      "are durations; use --null slide");
    if (slides && (options->histogram || options->test.side == EPISC_TWO_SIDED))
        episc_fail_usage(job->memory,
                         "%s goes with the independent null, as the slide test counts windows and "
                         "does not measure them; episc's --format html shows their spans",
                         options->histogram ? "--histogram" : "--side two");
    if (!options->has_min_windows && !set->has_min_windows)
        options->test.min_windows = slides ? 1 : EPISC_DEFAULT_MIN_WINDOWS;
    job->window = slides ? set->window : job->window;
    job->null = slides ? episc_resampled_null() : job->null;
    job->scan = episc_scan_timed_text;
    job->timed = set;
    job->limits = set->limits;
    job->in_time = set->in_time;
    job->timed_digest = digest_timing(set, slides);
}

typedef struct {
    const episc_job *job;
    episc_scan *scan;
    episc_timed_counter *counter;
    episc_piece piece;
    uint32_t *ids;
    episc_stream_reader stream;
} timed_text;

static _Noreturn void fail_untimed(const episc_job *job, const episc_source *source) {
    episc_fail(job->memory,
               "%s has no times, but the set's limits are durations. Use a pipe:\n    episc events "
               "%s DATA | SCANNER",
               source->name, job->set->source);
}

static void take_ids(timed_text *text, episc_layout layout) {
    const size_t count = episc_split_ids(&text->job->set->symbols, layout, EPISC_SCALAR,
                                         text->piece.text, text->piece.size, text->ids);
    for (size_t i = 0; i < count; i++) {
        if (text->ids[i] == EPISC_END_SEQUENCE)
            episc_end_sequences(text->counter);
        else if (text->job->in_time)
            fail_untimed(text->job, text->stream.source);
        else
            episc_count_event(text->counter, episc_sequence_for(text->counter, text_of("")), 0,
                              text->ids[i]);
    }
}

static void take_stream_lines(timed_text *text) {
    episc_stream_reader *stream = &text->stream;
    for (size_t at = 0; at < text->piece.size;) {
        const episc_line_kind kind =
            episc_read_stream_line(stream, text->piece.text, text->piece.size, &at);
        if (kind == EPISC_ENDING_LINE)
            episc_end_sequences(text->counter);
        else if (kind == EPISC_QUIET_LINE)
            episc_pause_counting(text->counter, true);
        if (kind != EPISC_EVENT_LINE)
            continue;
        if (text->job->in_time && !stream->has_time)
            fail_untimed(text->job, stream->source);
        text->scan->place.has_times = stream->has_time;
        text->scan->place.clock = stream->clock;
        episc_count_event(text->counter, episc_sequence_for(text->counter, stream->key),
                          stream->time,
                          episc_symbol(text->job->set, stream->event.bytes, stream->event.size));
    }
}

static void scan_timed_source(timed_text *text, episc_source *source) {
    episc_cutter cutter = episc_new_cutter(source, text->job->layout, text->piece.capacity);
    cutter.eager = text->job->options.list_windows;
    text->stream = (episc_stream_reader){.source = source, .clock = {EPISC_NUMBERS, EPISC_SECOND}};
    text->piece.legacy = text->scan->place.has_times = false;
    while (!cutter.finished) {
        episc_cut_piece(&cutter, &text->piece);
        episc_clean_piece(&text->piece, cutter.layout.split);
        if (text->scan->sample_size == 0 && !episc_is_timed_stream(source)) {
            text->scan->sample_size = (size_t)episc_min(text->piece.size, EPISC_SAMPLE_SIZE);
            memcpy(text->scan->sample, text->piece.text, text->scan->sample_size);
            text->scan->sample_layout = cutter.layout;
        }
        if (episc_is_timed_stream(source))
            take_stream_lines(text);
        else
            take_ids(text, cutter.layout);
        episc_pause_counting(text->counter, false);
    }
    episc_end_sequences(text->counter);
    if (text->piece.legacy)
        episc_note_legacy(source->memory, source->name);
}

void episc_scan_timed_text(const episc_job *job, episc_scan *scan, episc_window_callback *callback,
                           void *context) {
    timed_text text = {.job = job,
                       .scan = scan,
                       .counter = episc_new_counter(job, job->timed, scan, callback, context),
                       .piece = episc_new_piece(job->memory, 4 * (size_t)EPISC_SMALLEST_PIECE)};
    text.ids = POOL_ARRAY(job->memory, uint32_t, text.piece.capacity + 1);
    for (size_t i = 0; i < job->path_count; i++) {
        episc_source *source = job->open(job, i);
        scan_timed_source(&text, source);
        episc_close_source(source);
    }
    episc_finish_counting(text.counter);
}
