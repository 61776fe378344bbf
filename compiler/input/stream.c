#include "input/stream.h"

#include "app/output.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    FILE *out;
    bool in_sequence;
    uint32_t events;
} stream_writer;

static void flush_stream(void *context) {
    episc_flush_output(((stream_writer *)context)->out);
}

/* An event too long for any symbol stays too long when cut. */
static void write_event(void *context, const char *bytes, size_t size) {
    stream_writer *writer = context;
    FILE *out = writer->out;
    size_t kept = (size_t)episc_min(size, EPISC_MAX_SYMBOL + 4);
    while (kept < size && ((uint8_t)bytes[kept] & 0xC0) == 0x80)
        kept--;
    for (size_t i = 0; i < kept; i++) {
        const char byte = bytes[i];
        /* An accent would compose with the n or r of an escape. */
        const bool joins = i > 0 && episc_is_line_end(bytes[i - 1]) && (uint8_t)byte >= 0x80;
        if (byte == '\\' || episc_is_line_end(byte) || (i == 0 && byte == '#') || joins)
            putc_unlocked('\\', out);
        putc_unlocked(byte == '\n' ? 'n' : byte == '\r' ? 'r' : byte, out);
    }
    if (size > 0 || writer->in_sequence)
        putc_unlocked('\n', out);
    writer->in_sequence = size > 0;
    if (++writer->events % (1u << 20) == 0)
        flush_stream(writer);
}

void write_stream(FILE *out, const reading *how, event_producer *produce, void *context) {
    stream_writer writer = {out, false, 0};
    fputs(EPISC_STREAM_MAGIC EPISC_STREAM_VERSION "\n", out);
    if (how)
        fprintf(out, EPISC_STREAM_READING "%s\n", describe_reading(how));
    produce(context, &(event_sink){write_event, flush_stream, &writer});
    fputs(EPISC_STREAM_END "\n", out);
    flush_stream(&writer);
}

typedef struct {
    event_producer *produce;
    void *context;
    FILE *out;
    pthread_t thread;
} stream_thread;

static void *run_producer(void *argument) {
    const stream_thread *state = argument;
    write_stream(state->out, NULL, state->produce, state->context);
    fclose(state->out);
    return NULL;
}

static size_t read_stream(episc_source *source, char *buffer, size_t size) {
    return episc_read(source->inner, buffer, size);
}

static void join_producer(episc_source *source) {
    pthread_join(((stream_thread *)source->state)->thread, NULL);
}

episc_source *stream_source(event_producer *produce, void *context) {
    static const episc_filter filter = {read_stream, join_producer};
    int ends[2];
    if (pipe(ends) != 0)
        episc_fail("cannot make a pipe: %s", strerror(errno));
    episc_source *source = episc_add_filter(episc_open_descriptor(ends[0], "the input"), &filter,
                                            sizeof(stream_thread));
    stream_thread *state = source->state;
    *state = (stream_thread){.produce = produce, .context = context, .out = fdopen(ends[1], "w")};
    if (!state->out || pthread_create(&state->thread, NULL, run_producer, state) != 0)
        episc_fail_memory();
    return source;
}
