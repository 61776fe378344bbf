#include "log/stream.h"

typedef struct {
    FILE *out;
    text_buffer lines;
} stream_writer;

static void append_escaped(text_buffer *out, episc_text text) {
    RESERVE(out->memory, out->bytes, 2 * text.size + 1);
    char *next = out->bytes.items + out->bytes.count;
    for (size_t i = 0; i < text.size; i++) {
        const char byte = text.bytes[i];
        /* An accent would compose with the n or r of an escape. */
        const bool joins = i > 0 && episc_is_line_end(text.bytes[i - 1]) && (uint8_t)byte >= 0x80;
        if (byte == '\\' || episc_is_line_end(byte) || (i == 0 && byte == '#') || joins)
            *next++ = '\\';
        *next++ = (char)(byte == '\n' ? 'n' : byte == '\r' ? 'r' : byte);
    }
    out->bytes.count = (size_t)(next - out->bytes.items);
}

void append_stream_line(text_buffer *out, const event_log *log, size_t index) {
    const uint32_t id = log->ids.items[index];
    if (id != EPISC_END_SEQUENCE)
        append_escaped(out, interner_key(log->symbols, id));
    PUSH(out->memory, out->bytes, '\n');
}

static void write_batch(void *context, const event_log *batch) {
    stream_writer *writer = context;
    for (size_t i = 0; i < batch->ids.count; i++) {
        append_stream_line(&writer->lines, batch, i);
        if (writer->lines.bytes.count < BUFSIZ && i + 1 < batch->ids.count)
            continue;
        fwrite(writer->lines.bytes.items, 1, writer->lines.bytes.count, writer->out);
        clear_buffer(&writer->lines);
    }
    episc_flush(batch->memory, writer->out);
}

event_log *open_stream(pool *memory, FILE *out, const char *reading) {
    stream_writer *writer = POOL_ARRAY(memory, stream_writer, 1);
    *writer = (stream_writer){out, {.memory = memory}};
    fputs(EPISC_STREAM_MAGIC EPISC_STREAM_VERSION "\n", out);
    if (reading)
        fprintf(out, EPISC_STREAM_READING "%s\n", reading);
    return new_drained_log(memory, write_batch, writer);
}

void close_stream(event_log *log) {
    drain_log(log);
    fputs(EPISC_STREAM_END "\n", ((stream_writer *)log->drain_context)->out);
}
