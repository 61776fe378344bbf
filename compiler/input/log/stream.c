#include "input/log/stream.h"

#include "host/events/sink.h"
#include "host/io/follow.h"
#include "host/io/stream.h"
#include "input/log/replay.h"

#include <inttypes.h>

typedef struct {
    episc_sink sink;
    FILE *out;
    text_buffer lines;
    int version;
    bool in_sequence;
    bool has_news;     /* since it was last quiet */
    episc_clock clock; /* as it was last written */
} stream_writer;

static char escape_for(char byte, bool in_field) {
    if ((uint8_t)byte > '\r')
        return '\0';
    return (char)(byte == '\n'   ? 'n'
                  : byte == '\r' ? 'r'
                  : !in_field    ? '\0'
                  : byte == '\t' ? 't'
                  : byte == '\0' ? '0'
                                 : '\0');
}

static void append_escaped(text_buffer *out, episc_text text, bool in_field) {
    RESERVE(out->memory, out->bytes, 2 * text.size + 1);
    char *next = out->bytes.items + out->bytes.count;
    for (size_t i = 0; i < text.size; i++) {
        const char byte = text.bytes[i];
        /* An accent would compose with the letter of an escape. */
        const bool joins =
            i > 0 && escape_for(text.bytes[i - 1], in_field) && (uint8_t)byte >= 0x80;
        const char letter = escape_for(byte, in_field);
        if (byte == '\\' || letter || (i == 0 && byte == '#') || joins)
            *next++ = '\\';
        *next++ = (char)(letter ? letter : byte);
    }
    out->bytes.count = (size_t)(next - out->bytes.items);
}

void append_stream_line(text_buffer *out, const event_log *log, size_t index) {
    const uint32_t id = log->ids.items[index];
    if (id != EPISC_END_SEQUENCE)
        append_escaped(out, interner_key(log->symbols, id), false);
    PUSH(out->memory, out->bytes, '\n');
}

static void append_timed_fields(stream_writer *writer, const episc_event *event) {
    static const char *const styles[] = {"numbers", "dates", "yearless", "daytime"};
    text_buffer *out = &writer->lines;
    const episc_event_form *form = event->form;
    if (form->has_times &&
        (writer->clock.style != form->clock.style || writer->clock.unit != form->clock.unit))
        append_format(out, EPISC_STREAM_CLOCK "%s %" PRId64 "\n", styles[form->clock.style],
                      form->clock.unit);
    writer->clock = form->has_times ? form->clock : writer->clock;
    append_escaped(out, event->keys[0], true);
    append_string(out, "\t");
    append_string(out, form->has_times ? episc_decimal_digits(event->time, EPISC_SECOND).text : "");
    append_string(out, "\t");
}

static void write_lines(stream_writer *writer) {
    fwrite(buffer_text(&writer->lines).bytes, 1, writer->lines.bytes.count, writer->out);
    clear_buffer(&writer->lines);
}

static void write_event(episc_sink *sink, const episc_event *event) {
    stream_writer *writer = (stream_writer *)sink;
    text_buffer *out = &writer->lines;
    if (writer->version > 1)
        append_timed_fields(writer, event);
    append_escaped(out, event->text, writer->version > 1);
    if (writer->version > 2)
        append_format(out, "\t%" PRIu64, episc_line_of(event->origin));
    for (uint32_t i = 1; writer->version > 2 && i < event->form->key_count; i++) {
        append_string(out, "\t");
        append_escaped(out, event->keys[i], true);
    }
    PUSH(out->memory, out->bytes, '\n');
    writer->in_sequence = writer->has_news = true;
    if (out->bytes.count >= BUFSIZ)
        write_lines(writer);
}

static void pause_stream(episc_sink *sink, episc_pause pause) {
    stream_writer *writer = (stream_writer *)sink;
    append_string(&writer->lines, pause.is_quiet && writer->has_news && writer->version > 1
                                      ? EPISC_STREAM_QUIET "\n"
                                      : "");
    writer->has_news &= !pause.is_quiet;
    write_lines(writer);
    episc_flush_live(writer->lines.memory, writer->out, pause.is_quiet);
}

static void end_stream_sequences(episc_sink *sink) {
    stream_writer *writer = (stream_writer *)sink;
    append_string(&writer->lines, writer->in_sequence ? "\n" : "");
    writer->in_sequence = false;
}

episc_sink *open_stream_sink(pool *memory, FILE *out, const char *reading, int version) {
    stream_writer *writer = POOL_ARRAY(memory, stream_writer, 1);
    *writer = (stream_writer){.sink = {write_event, pause_stream, end_stream_sequences},
                              .out = out,
                              .lines = {.memory = memory},
                              .version = version};
    fprintf(out, EPISC_STREAM_MAGIC "%d\n", version);
    if (reading)
        fprintf(out, EPISC_STREAM_READING "%s\n", reading);
    return &writer->sink;
}

void close_stream_sink(episc_sink *sink) {
    stream_writer *writer = (stream_writer *)sink;
    append_string(&writer->lines, EPISC_STREAM_END "\n");
    write_lines(writer);
}

event_log *open_stream(pool *memory, FILE *out, const char *reading, int version) {
    log_player *player = POOL_ARRAY(memory, log_player, 1);
    *player =
        (log_player){.memory = memory, .sink = open_stream_sink(memory, out, reading, version)};
    return new_drained_log(memory, play_batch, player);
}

void close_stream(event_log *log) {
    drain_log(log);
    close_stream_sink(((log_player *)log->drain_context)->sink);
}
