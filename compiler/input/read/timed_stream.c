/* An event stream with keys and times. Its keys may be interleaved, so it is read as rows are. */
#include "host/io/stream.h"
#include "input/read/formats.h"
#include "input/read/rows.h"

void read_timed_stream(reader *in) {
    episc_stream_reader stream = {.source = in->cutter.source,
                                  .clock = {EPISC_NUMBERS, EPISC_SECOND}};
    row_collector *rows = new_collector(in, false, false);
    rows->given_clock = &stream.clock;
    for (episc_text chunk; next_chunk(in, &chunk);) {
        for (size_t at = 0; at < chunk.size;) {
            const episc_line_kind kind =
                episc_read_stream_line(&stream, in->piece.text, chunk.size, &at);
            if (kind == EPISC_EVENT_LINE)
                add_parsed_row(rows, (live_row){stream.event, stream.key, stream.has_time,
                                                stream.time, stream.line});
            else if (kind == EPISC_ENDING_LINE)
                end_group(rows);
        }
    }
    finish_rows(rows);
}
