#include "input/log/stream.h"

#include "host/io/stream.h"

#include <inttypes.h>

typedef struct {
    FILE *out;
    text_buffer lines;
    bool is_timed;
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

static void append_timed_line(stream_writer *writer, const event_log *log, size_t index) {
    static const char *const styles[] = {"numbers", "dates", "yearless", "daytime"};
    text_buffer *out = &writer->lines;
    const log_row row = row_at(log, index);
    if (row.id == EPISC_END_SEQUENCE) {
        append_string(out, "\n");
        return;
    }
    if (row.has_time &&
        (writer->clock.style != log->clock.style || writer->clock.unit != log->clock.unit))
        append_format(out, EPISC_STREAM_CLOCK "%s %" PRId64 "\n", styles[log->clock.style],
                      log->clock.unit);
    writer->clock = row.has_time ? log->clock : writer->clock;
    append_escaped(out, key_at(log, index), true);
    append_string(out, "\t");
    append_string(out, row.has_time ? episc_decimal_digits(row.time, EPISC_SECOND).text : "");
    append_string(out, "\t");
    append_escaped(out, interner_key(log->symbols, row.id), true);
    append_string(out, "\n");
}

static void write_batch(void *context, const event_log *batch) {
    stream_writer *writer = context;
    for (size_t i = 0; i < batch->ids.count; i++) {
        if (writer->is_timed)
            append_timed_line(writer, batch, i);
        else
            append_stream_line(&writer->lines, batch, i);
        if (writer->lines.bytes.count < BUFSIZ && i + 1 < batch->ids.count)
            continue;
        fwrite(writer->lines.bytes.items, 1, writer->lines.bytes.count, writer->out);
        clear_buffer(&writer->lines);
    }
    if (writer->is_timed && batch->is_quiet)
        fputs(EPISC_STREAM_QUIET "\n", writer->out);
    episc_flush(batch->memory, writer->out);
}

event_log *open_stream(pool *memory, FILE *out, const char *reading, bool is_timed) {
    stream_writer *writer = POOL_ARRAY(memory, stream_writer, 1);
    *writer = (stream_writer){.out = out, .lines = {.memory = memory}, .is_timed = is_timed};
    fprintf(out, EPISC_STREAM_MAGIC "%s\n",
            is_timed ? EPISC_TIMED_STREAM_VERSION : EPISC_STREAM_VERSION);
    if (reading)
        fprintf(out, EPISC_STREAM_READING "%s\n", reading);
    return new_drained_log(memory, write_batch, writer);
}

void close_stream(event_log *log) {
    drain_log(log);
    fputs(EPISC_STREAM_END "\n", ((stream_writer *)log->drain_context)->out);
}
