#include "host/timed/feed.h"

#include <string.h>

#include "episc_rules.h"
#include "host/events/inputs.h"
#include "host/events/raw_pieces.h"
#include "host/io/stream.h"

/* One source of text or of a stream. */
typedef struct {
    const episc_job *job;
    episc_sink *sink;
    size_t file;
    episc_piece piece;
    episc_stream_reader stream;
    episc_event_form *form;
} text_feed;

static _Noreturn void fail_untimed(const episc_job *job, const episc_source *source) {
    episc_fail(job->memory,
               "%s has no times, but the set's limits are durations. Use a pipe:\n    episc events "
               "%s DATA | SCANNER",
               source->name, job->set->source);
}

static _Noreturn void fail_keyless(const episc_job *job, const episc_source *source) {
    episc_fail(job->memory,
               "%s lacks the keys that follow 'by' in the set. Use a pipe:\n    episc events %s "
               "DATA | SCANNER",
               source->name, job->set->source);
}

static void take_word(void *context, const char *bytes, size_t size) {
    const text_feed *text = context;
    if (size == 0) {
        text->sink->end(text->sink);
        return;
    }
    if (text->job->in_time)
        fail_untimed(text->job, text->stream.source);
    if (text->form->key_count > 1)
        fail_keyless(text->job, text->stream.source);
    text->sink->take(text->sink,
                     &(episc_event){text->form,
                                    0,
                                    episc_origin(text->file, 0, text->stream.line),
                                    episc_find_padded(&text->job->set->symbols, bytes, size),
                                    false,
                                    {bytes, size},
                                    text->stream.keys});
}

/* A line at a time, so that each event knows its own. */
static void take_words(text_feed *text, episc_layout layout) {
    char *end = text->piece.text + text->piece.size;
    for (char *at = text->piece.text; (at = memchr(at, '\r', (size_t)(end - at))) != NULL; at++)
        *at = at + 1 < end && at[1] == '\n' ? '\r' : '\n';
    for (char *at = text->piece.text, *next; at < end; at = next) {
        char *feed = memchr(at, '\n', (size_t)(end - at));
        next = feed ? feed + 1 : end;
        episc_split_text(layout, at, (size_t)(next - at), take_word, text);
        text->stream.line += feed != NULL;
    }
}

static void take_stream_event(const text_feed *text) {
    const episc_stream_reader *stream = &text->stream;
    if (text->job->in_time && !stream->has_time)
        fail_untimed(text->job, stream->source);
    if (stream->key_count < text->form->key_count)
        fail_keyless(text->job, stream->source);
    text->form->has_times = stream->has_time;
    text->form->clock = stream->clock;
    text->sink->take(
        text->sink,
        &(episc_event){
            text->form, stream->time,
            episc_origin(text->file, 0, stream->source_line ? stream->source_line : stream->line),
            episc_symbol(text->job->set, stream->event.bytes, stream->event.size), false,
            stream->event, stream->keys});
}

static void take_stream_lines(text_feed *text) {
    for (size_t at = 0; at < text->piece.size;) {
        const episc_line_kind kind =
            episc_read_stream_line(&text->stream, text->piece.text, text->piece.size, &at);
        if (kind == EPISC_EVENT_LINE)
            take_stream_event(text);
        else if (kind == EPISC_ENDING_LINE)
            text->sink->end(text->sink);
        else if (kind == EPISC_QUIET_LINE)
            episc_rest_sink(text->sink);
    }
}

static void feed_text(const episc_job *job, const episc_input *input, episc_source *source,
                      size_t file) {
    const size_t capacity = 4 * (size_t)EPISC_SMALLEST_PIECE;
    episc_cutter cutter = episc_new_cutter(source, job->layout, capacity);
    const bool is_timed = episc_is_timed_stream(source);
    text_feed text = {.job = job,
                      .sink = input->sink,
                      .file = file,
                      .piece = episc_new_piece(source->memory, capacity),
                      .stream = {.source = source,
                                 .line = !is_timed,
                                 .clock = {.unit = EPISC_SECOND},
                                 .keys = {{"", 0}}},
                      .form = POOL_ARRAY(input->memory, episc_event_form, 1)};
    *text.form = (episc_event_form){
        .clock = text.stream.clock,
        .key_count = job->timed && job->timed->rules ? job->timed->rules->key_count : 1};
    cutter.eager = job->live->is_live;
    while (episc_take_piece(&cutter, &text.piece)) {
        episc_clean_piece(&text.piece, cutter.layout.split);
        episc_note_legacy_piece(&cutter, &text.piece);
        if (!is_timed)
            episc_keep_sample(job->sample, &text.piece, cutter.layout);
        if (is_timed)
            take_stream_lines(&text);
        else
            take_words(&text, cutter.layout);
        input->sink->pause(input->sink, (episc_pause){false, INT64_MIN});
    }
}

static void feed_input(void *context, const episc_input *input) {
    const episc_job *job = context;
    episc_raw_feed *raw = POOL_ARRAY(input->memory, episc_raw_feed, 1);
    for (size_t file = input->first; file < input->end; file++) {
        episc_source *source = job->open(job, file);
        episc_when_quiet(source, episc_rest_sink, input->sink);
        if (job->lines && !raw->reader) {
            *raw = episc_new_raw_feed(input->memory, job->lines, input->sink);
            raw->needs_times = job->in_time;
            raw->threads = job->live->is_live ? 1 : job->effort.threads;
        }
        if (job->lines && !episc_is_event_stream(source))
            episc_feed_raw(raw, source, file);
        else
            feed_text(job, input, source, file);
        episc_close_source(source);
    }
}

void episc_feed_sources(const episc_job *job, episc_orderer *order) {
    episc_read_inputs(
        job->memory,
        &(episc_inputs){job->paths, job->path_count, job->lines != NULL, feed_input, (void *)job},
        order);
}

void episc_feed_job(const episc_job *job, episc_sink *sink) {
    job->feed(job, episc_new_orderer(job->memory, job->paths, job->live, sink));
}
