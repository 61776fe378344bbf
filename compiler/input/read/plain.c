/* The formats that scanners read too, by the runtime's own splitter. */
#include "input/read/formats.h"

typedef struct {
    reader *in;
    const char *counted; /* the lines before this are in in->line */
    bool after_return;
} plain_reader;

static void count_lines(plain_reader *plain, const char *end) {
    reader *in = plain->in;
    for (; plain->counted < end; plain->counted++) {
        in->line += *plain->counted == '\r' || (*plain->counted == '\n' && !plain->after_return);
        plain->after_return = *plain->counted == '\r';
    }
}

static void take_event(void *context, const char *bytes, size_t size) {
    plain_reader *plain = context;
    if (size == 0) {
        end_log_sequence(plain->in->log);
        return;
    }
    if (plain->counted)
        count_lines(plain, bytes);
    add_event(plain->in->log, (episc_text){bytes, size}, plain->in->line);
}

void read_plain(reader *in) {
    const bool wants_lines = in->log->keeps_lines && in->cutter.layout.split != EPISC_EVENT_STREAM;
    in->line = wants_lines;
    for (episc_text chunk; next_chunk(in, &chunk);) {
        plain_reader plain = {in, wants_lines ? chunk.bytes : NULL, false};
        episc_split_text(in->cutter.layout, in->piece.text, chunk.size, take_event, &plain);
        if (wants_lines)
            count_lines(&plain, chunk.bytes + chunk.size);
    }
}
