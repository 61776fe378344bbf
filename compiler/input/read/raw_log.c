#include "input/read/raw_log.h"

#include <math.h>

#include "base/relay.h"
#include "host/events/raw_pieces.h"
#include "host/events/steady.h"
#include "host/io/rotation.h"
#include "input/log/fields.h"
#include "input/raw/layouts.h"
#include "input/raw/learn.h"
#include "input/raw/shape.h"
#include "input/read/held_text.h"
#include "input/read/learning.h"
#include "input/read/raw_stream.h"
#include "input/read/rows.h"

typedef struct {
    const char *name;
    text_vector pieces;
    episc_source *stream; /* if it is an event stream instead */
} held_file;

typedef struct {
    episc_sink sink;
    reading *how;
    reader *in;
    row_collector *rows;
    episc_clock clock;
    uint64_t *lines_before; /* by file */
    episc_text first_host;
    bool has_many_hosts;
} log_filler;

static held_file *hold_files(pool *memory, data_files *files, text_vector *all) {
    held_file *held = POOL_ARRAY(memory, held_file, files->count);

    for (size_t i = 0; i < files->count; i++) {
        episc_source *source = open_data_file(files, i);
        held[i].name = format_text(memory, "%s", source->name);

        if (episc_is_event_stream(source)) {
            held[i].stream = source;
            continue;
        }
        held[i].pieces = hold_text(memory, source, files->how->threads);
        for (size_t j = 0; j < held[i].pieces.count; j++)
            PUSH(memory, *all, held[i].pieces.items[j]);
        episc_close_source(source);
    }
    return held;
}

typedef struct {
    episc_sink sink;
    shape_census census;
    text_buffer *shapes[EPISC_RELAY_SLOTS];
} shape_counter;

static episc_text shape_in_slot(void *context, size_t slot, episc_text message) {
    shape_counter *counter = context;
    if (!counter->shapes[slot]) {
        pool *memory = episc_pool_new(counter->census.memory);
        counter->shapes[slot] = POOL_ARRAY(memory, text_buffer, 1);
        counter->shapes[slot]->memory = memory;
    }
    shape_message(message, counter->shapes[slot]);
    return buffer_text(counter->shapes[slot]);
}

static void count_shaped(episc_sink *sink, const episc_event *event) {
    count_shape(&((shape_counter *)sink)->census, event->text);
}

static void guess_from_text(reading *how, const char *name, episc_texts pieces) {
    const bool learns = is_learning(how);
    if (how->options.layouts.count == 0) {
        layout_guess guess = {how->memory, name,         how->options.date_order,
                              learns,      how->threads, {0}};
        extend_layouts(&guess, pieces);
        how->options.layouts = (episc_texts){guess.layouts.count, guess.layouts.items};
        options_changed(how);
    }
    if (!learns)
        return;
    pool *scratch = episc_pool_new(how->memory);
    shape_counter counter = {.sink = {.take = count_shaped}, .census = new_census(scratch)};
    episc_raw_feed feed = episc_new_raw_feed(scratch, &tables_of(how)->set, &counter.sink);
    feed.threads = how->threads;
    feed.reshape = shape_in_slot;
    feed.context = &counter;
    feed.lost.count = UINT32_MAX;
    feed.lost.next_note = INFINITY; /* The second pass takes the notes. */
    episc_feed_held(&feed, pieces.items, pieces.count, "learning templates");
    adopt_templates(how, &counter.census);
    episc_pool_free(scratch);
}

static void watch_hosts(log_filler *filler, const episc_raw_feed *feed) {
    const line_tables *tables = filler->how->tables;
    const uint32_t field = episc_interner_find(&tables->fields, "host", 4);
    const episc_text host =
        field == NOT_FOUND ? text_of("") : episc_field_of(feed->reader, field + 1);
    if (host.size > 0 && filler->first_host.size == 0)
        filler->first_host = copy_text(filler->in->memory, host);
    filler->has_many_hosts |= host.size > 0 && compare_texts(host, filler->first_host) != 0;
}

/* Until the sink has it, an event's symbol is its row among the log's fields. */
static void keep_line(episc_raw_feed *feed, const episc_line *line, episc_event *event) {
    log_filler *filler = feed->context;
    reading *how = filler->how;
    field_table *fields = filler->in->log->fields;
    event->text = template_of_line(templater_of(how), line);
    event->symbol = 0;
    if (!filler->has_many_hosts)
        watch_hosts(filler, feed);
    if (!fields)
        return;
    for (size_t i = 0; i < how->key_count; i++)
        add_cell(fields, (uint32_t)i, line->keys[i + 1]);
    for (uint64_t left = how->keeps_fields ? feed->reader->present : 0; left; left &= left - 1)
        add_cell(fields, (uint32_t)__builtin_ctzll(left),
                 feed->reader->fields[__builtin_ctzll(left) + 1]);
    event->symbol = end_fields(fields);
    if (!how->keeps_fields)
        return;
    const bool is_in_line = line->message.bytes >= feed->text.bytes &&
                            line->message.bytes < feed->text.bytes + feed->text.size;
    PUSH(fields->memory, fields->messages,
         is_in_line ? line->message : copy_text(fields->memory, line->message));
    PUSH(fields->memory, fields->lines, feed->text);
}

static void fill_row(episc_sink *sink, const episc_event *event) {
    log_filler *filler = (log_filler *)sink;
    const uint64_t line =
        filler->lines_before[episc_file_of(event->origin)] + episc_line_of(event->origin);
    filler->clock = event->form->clock;
    if (filler->how->options.key.count > 0 && event->keys[0].size == 0)
        tally_row(&filler->rows->keyless, line);
    add_parsed_row(filler->rows,
                   (live_row){event->text, event->keys, event->form->has_times, event->time, line},
                   event->symbol);
}

static void end_filled(episc_sink *sink) {
    end_group(((log_filler *)sink)->rows);
}

static void note_reading(const log_filler *filler, const episc_raw_feed *feed) {
    const reading *how = filler->how;
    if (!feed->form.has_times && feed->events > 0)
        episc_note(how->memory,
                   "%s: found no times, so the lines are taken in order; <*time> in a set's "
                   "`line`, or a group (?<time>...) in --pattern, can point them out",
                   filler->in->name);
    if (filler->has_many_hosts && how->options.key.count + how->key_count == 0 &&
        !how->keeps_fields)
        episc_note(how->memory,
                   "all lines form one sequence; '--key host' would keep the hosts apart");
}

/* Reads one log, which may be several rotated files. */
static void fill_log(data_files *files, const held_file *held, size_t first, size_t end,
                     event_log *log) {
    reading *how = files->how;
    pool *scratch = episc_pool_new(how->memory);
    reader in = {.memory = scratch, .how = how, .name = held[first].name, .log = log};
    log_filler filler = {{fill_row, NULL, end_filled},
                         how,
                         &in,
                         new_collector(&in, false, false),
                         {.unit = EPISC_SECOND},
                         POOL_ARRAY(scratch, uint64_t, end + 1),
                         {"", 0},
                         false};
    episc_raw_feed feed =
        episc_new_raw_feed(scratch, &tables_of(how)->set,
                           episc_new_steadier(scratch, files->paths, true, &filler.sink));
    feed.threads = how->threads;
    feed.complete = keep_line;
    feed.context = &filler;
    filler.rows->given_clock = &filler.clock;
    for (size_t i = first; i < end; i++) {
        if (i == first)
            start_log_file(log, held[i].name);
        else
            join_log_file(log, held[i].name, filler.lines_before[i]);
        episc_start_raw_file(&feed, held[i].name, i);
        episc_feed_held(&feed, held[i].pieces.items, held[i].pieces.count,
                        format_text(scratch, "matching %.60s", held[i].name));
        episc_finish_raw_file(&feed);
        filler.lines_before[i + 1] = filler.lines_before[i] + episc_line_of(feed.origin);
    }
    feed.sink->end(feed.sink);
    note_reading(&filler, &feed);
    finish_rows(filler.rows);
    episc_pool_free(scratch);
}

void read_raw_files(data_files *files, event_log *log) {
    reading *how = files->how;
    pool *text = episc_pool_new(how->memory);
    text_vector pieces = {0};
    const held_file *held = hold_files(text, files, &pieces);
    const bool learns = is_learning(how);
    guess_from_text(how, held->name, (episc_texts){pieces.count, pieces.items});
    if (how->options.layouts.count > 0)
        check_raw_fields(how, held->name);
    if (how->keeps_fields) {
        field_table *fields = fields_of_log(how, log);
        PUSH(fields->memory, fields->messages, text_of(""));
        PUSH(fields->memory, fields->lines, text_of(""));
        for (uint32_t i = 0; i < interner_count(&tables_of(how)->fields); i++)
            field_number(fields, interner_key(&how->tables->fields, i));
    }
    for (size_t first = 0, end = 0; first < files->count; first = end) {
        const size_t last = episc_end_of_log(files->paths, files->count, first);
        for (end = first + 1; end < last && !held[first].stream && !held[end].stream;)
            end++;
        if (held[first].stream)
            read_source(how, held[first].stream, log);
        else
            fill_log(files, held, first, end, log);
    }
    if (learns && !log->drain)
        drop_unused_templates(how, log);
    if (!how->keeps_fields)
        episc_pool_free(text);
}
