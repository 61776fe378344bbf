/* An event stream with keys and times. Its keys may be interleaved, so it is read as rows are. */
#include "host/io/stream.h"
#include "input/read/formats.h"
#include "input/read/rows.h"

static void add_stream_row(row_collector *rows, const episc_stream_reader *stream) {
    const reading *how = rows->in->how;
    field_table *fields = rows->is_live ? NULL : rows->in->log->fields;
    if (stream->key_count <= how->key_count)
        fail_line(rows->in, stream->line,
                  "this stream lacks the keys that follow 'by' in the set; give 'episc events' the "
                  ".ep file too");
    for (uint32_t i = 0; fields && i < how->key_count; i++)
        add_cell(fields, i, stream->keys[i + 1]);
    add_parsed_row(rows,
                   (live_row){stream->event, stream->keys, stream->has_time, stream->time,
                              stream->source_line ? stream->source_line : stream->line},
                   fields ? end_fields(fields) : 0);
}

void read_timed_stream(reader *in) {
    episc_stream_reader stream = {.source = in->cutter.source,
                                  .clock = {.style = EPISC_NUMBERS, .unit = EPISC_SECOND}};
    row_collector *rows = new_collector(in, false, false);
    rows->given_clock = &stream.clock;
    for (episc_text chunk; next_chunk(in, &chunk);) {
        for (size_t at = 0; at < chunk.size;) {
            const episc_line_kind kind =
                episc_read_stream_line(&stream, in->piece.text, chunk.size, &at);
            if (kind == EPISC_EVENT_LINE)
                add_stream_row(rows, &stream);
            else if (kind == EPISC_ENDING_LINE)
                end_group(rows);
        }
    }
    finish_rows(rows);
}
