#include "input/read/rows.h"

#include <inttypes.h>

#include "input/log/fields.h"
#include "input/read/columns.h"
#include "input/read/sorted_rows.h"

static held_rows *new_held_rows(pool *memory, const reader *in, bool keyed, bool timed) {
    held_rows *held = POOL_ARRAY(memory, held_rows, 1);
    *held = (held_rows){.memory = memory,
                        .how = in->how,
                        .log = in->log,
                        .times = new_calendar(memory, in->name, &in->how->options),
                        .timed = timed,
                        .counters_may_be_clocks = true,
                        .key_prefix = keyed ? 0 : sizeof(uint64_t),
                        .events = {.memory = memory},
                        .keys = {.memory = memory}};
    held->times.needs_spans = in->how->uses_times;
    return held;
}

field_table *fields_of_log(const reading *how, event_log *log) {
    if (log->fields || (how->key_count == 0 && !how->keeps_fields))
        return log->fields;
    log->fields = new_field_table(how->memory);
    for (size_t i = 0; i < how->key_count; i++)
        field_number(log->fields, text_of(how->keys[i].name));
    return log->fields;
}

row_collector *new_collector(reader *in, bool keyed, bool timed) {
    const episc_input_format format = in->how->options.format;
    row_collector *rows = POOL_ARRAY(in->memory, row_collector, 1);
    *rows = (row_collector){
        .in = in,
        .keyed = keyed,
        .has_clean_values = format == EPISC_INPUT_CSV || format == EPISC_INPUT_LOG,

        .held = new_held_rows(in->memory, in, keyed, timed),
        .is_live = in->how->feed && format != EPISC_INPUT_XES && format != EPISC_INPUT_SPMF};
    for (column_role role = 0; role < ROLES; role++)
        rows->values[role].memory = in->memory;
    for (size_t i = 0; i < EPISC_MAX_KEYS; i++)
        rows->keys[i].memory = in->memory;
    if (!rows->is_live)
        fields_of_log(in->how, in->log);
    return rows;
}

/* Escapes in JSON and XML can spell decomposed text, so values are cleaned again here. */
void add_value(row_collector *rows, column_role role, episc_text value) {
    static const char joiner[ROLES] = {'+', '\0', ' '};
    if (rows->parts[role]++ > 0)
        append_bytes(&rows->values[role], &joiner[role], 1);
    const size_t before = rows->values[role].bytes.count;
    rows->last_time_part = role == TIME_ROLE ? before : rows->last_time_part;
    value = role == TIME_ROLE ? episc_trim(value) : value;
    if (rows->has_clean_values)
        append_bytes(&rows->values[role], value.bytes, value.size);
    else
        append_clean(&rows->values[role], value);
    rows->has_event |=
        role == EVENT_ROLE && rows->values[role].bytes.count > before && episc_trim(value).size > 0;
    rows->has_key |= role == KEY_ROLE && value.size > 0;
}

enum { LONGEST_ID = 200 };

static bool may_hold_key(const row_collector *rows, episc_text name) {
    const episc_input_options *options = &rows->in->how->options;
    const text_span column = {&name, 1};
    bool is_free = name.size > 0;
    for (size_t i = 0; i < options->event.count + options->time.count; i++)
        is_free &=
            find_column(column, i < options->event.count
                                    ? options->event.names[i]
                                    : options->time.names[i - options->event.count]) == NO_COLUMN;
    return is_free;
}

static episc_text field_of_row(const row_collector *rows, episc_text name) {
    const episc_text captured = captured_value(rows->in->how->reducer, name);
    const size_t column = captured.bytes ? NO_COLUMN : find_heading(rows->names, name.bytes);
    return column < rows->cells.count ? rows->cells.items[column] : captured;
}

/* Empty if the row lacks one of its fields. */
static episc_text key_of_row(row_collector *rows, size_t which) {
    const episc_texts fields = rows->in->how->keys[which].fields;
    text_buffer *key = &rows->keys[which];
    clear_buffer(key);
    for (size_t i = 0; i < fields.count; i++) {
        const episc_text value = field_of_row(rows, fields.items[i]);
        if (value.size == 0)
            return text_of("");
        append_bytes(key, "", i > 0);
        append_clean(key, value);
    }
    return buffer_text(key);
}

uint32_t keep_fields(row_collector *rows) {
    const reading *how = rows->in->how;
    field_table *fields = rows->in->log->fields;
    if (!fields)
        return 0;
    for (size_t i = 0; i < how->key_count; i++)
        add_cell(fields, (uint32_t)i, key_of_row(rows, i));
    for (size_t i = 0;
         how->keeps_fields &&
         i < episc_min(episc_min(rows->names.count, rows->cells.count), EPISC_MAX_FIELDS);
         i++)
        if (rows->cells.items[i].size <= LONGEST_ID && may_hold_key(rows, rows->names.items[i]))
            add_cell(fields, field_number(fields, rows->names.items[i]), rows->cells.items[i]);
    return end_fields(fields);
}

void pass_live_row(row_collector *rows, episc_text event, const episc_text *keys, moment time,
                   uint64_t line) {
    calendar *times = &rows->held->times;
    live_row row = {event, keys, rows->held->timed, 0, line};
    if (row.has_time) {
        time = settle_live_time(times, time, line);
        const episc_clock clock = clock_of(times, time.whole, true);
        if (!to_nanoseconds(times, time.whole, time.nanos, &row.time))
            fail_out_of_range(times, line);
        if (rows->in->log->timed_events++ == 0)
            rows->in->log->clock = clock;
    }
    add_live_row(rows->in->how->feed, row, rows->in->log->clock);
}

static void pass_row_at_hand(row_collector *rows, episc_text event, moment time, uint64_t line) {
    episc_text keys[EPISC_MAX_KEYS];
    keys[0] = buffer_text(&rows->values[KEY_ROLE]);
    for (size_t i = 0; i < rows->in->how->key_count; i++)
        keys[i + 1] = key_of_row(rows, i);
    pass_live_row(rows, event, keys, time, line);
}

/* Of several time columns, a last one of digits after a whole date only breaks ties, unless it
 * turns out to be a clock. Returns it, and leaves the rest. */
static episc_text cut_counter(row_collector *rows) {
    text_buffer *time = &rows->values[TIME_ROLE];
    const size_t start = rows->last_time_part;
    const episc_text whole = buffer_text(time);
    const episc_text last = {whole.bytes + start, whole.size > start ? whole.size - start : 0};
    if (start < 2 || last.size == 0 || last.size > 18 || count_digits(last.bytes) != last.size)
        return text_of("");
    moment value;
    time_clues clues;
    time->bytes.count = start - 1;
    const time_kind kind = parse_time(buffer_text(time), &value, &clues);
    rows->held->counters_may_be_clocks &= !clues.has_clock;
    if ((kind == FULL_DATE && clues.has_day) || kind == TIME_OF_DAY ||
        (kind == PLAIN_NUMBER && (value.nanos > 0 || last.size > 9)))
        return last;
    time->bytes.items[start - 1] = ' ';
    time->bytes.count = whole.size;
    return text_of("");
}

static void store_row(row_collector *rows, episc_text event, uint64_t line) {
    held_rows *held = rows->held;
    const episc_text counter = held->timed ? cut_counter(rows) : text_of("");
    const episc_text written = episc_trim(buffer_text(&rows->values[TIME_ROLE]));
    if (held->timed && rows->in->how->options.skip_bad_times &&
        !fits_calendar(&held->times, written)) {
        tally_row(&rows->timeless, line);
        return;
    }
    if (rows->keyed && !rows->has_key)
        tally_row(&rows->keyless, line);
    moment time = held->timed ? read_time(&held->times, written, line) : (moment){0};
    if (rows->is_live) {
        time.whole +=
            held->counters_may_be_clocks && counter.size > 3 ? clock_in_counter(counter) : 0;
        pass_row_at_hand(rows, event, time, line);
        return;
    }
    hold_row(held, event,
             rows->keyed ? buffer_text(&rows->values[KEY_ROLE])
                         : (episc_text){(const char *)&rows->group, sizeof rows->group},
             time, line);
    hold_fields(held, keep_fields(rows));
    if (counter.size > 0)
        hold_counter(held, take_digits(&(const char *){counter.bytes}, counter.size), counter.size);
}

void add_parsed_row(row_collector *rows, live_row row, uint32_t fields) {
    if (rows->is_live) {
        add_live_row(rows->in->how->feed, row, *rows->given_clock);
        return;
    }
    held_rows *held = rows->held;
    text_buffer *key = &rows->values[KEY_ROLE];
    clear_buffer(key);
    append_bytes(key, &rows->group, sizeof rows->group);
    append_bytes(key, row.keys->bytes, row.keys->size);
    held->timed |= row.has_time;
    held->hides_times |= !row.has_time;
    held->times.kind = PLAIN_NUMBER;
    held->times.unit = 1;
    hold_row(held, row.event, buffer_text(key), (moment){.whole = row.has_time ? row.time : 0},
             row.line);
    hold_fields(held, fields);
}

void drop_row(row_collector *rows) {
    for (column_role role = 0; role < ROLES; role++) {
        clear_buffer(&rows->values[role]);
        rows->parts[role] = 0;
    }
    rows->has_event = rows->has_key = false;
}

void end_row(row_collector *rows, uint64_t line) {
    episc_text event = buffer_text(&rows->values[EVENT_ROLE]);
    if (rows->in->how->options.templates && rows->in->how->options.format != EPISC_INPUT_LOG &&
        rows->has_event)
        event = event_of_message(rows->in->how, event);
    for (size_t i = 0; rows->in->how->reducer && i < rows->in->how->options.key.count; i++) {
        const char *name = rows->in->how->options.key.names[i];
        const episc_text value = captured_value(rows->in->how->reducer, text_of(name));
        if (is_captured(rows->in->how, name))
            add_value(rows, KEY_ROLE, value.bytes ? value : text_of(""));
    }
    text_buffer *time = &rows->values[TIME_ROLE];
    while (time->bytes.count > 0 && time->bytes.items[time->bytes.count - 1] == ' ')
        time->bytes.count--;
    if (!rows->has_event || event.size == 0)
        tally_row(&rows->eventless, line);
    else if (rows->keyed || rows->held->timed || rows->is_live || rows->is_fork)
        store_row(rows, event, line);
    else
        add_event_with_fields(rows->in->log, event, line, keep_fields(rows));
    drop_row(rows);
}

void end_group(row_collector *rows) {
    rows->group++;
    if (rows->is_live)
        rows->in->how->feed->player.sink->end(rows->in->how->feed->player.sink);
    else if (rows->held->stored.count == 0)
        end_log_sequence(rows->in->log);
}

void note_tally(const reader *in, row_tally tally, const char *kind, const char *what) {
    if (tally.count == 0)
        return;
    const log_file file = in->how->feed || in->log->files.count == 0
                              ? (log_file){0, in->name, 0}
                              : find_joined_file(in->log, tally.first);
    episc_note(in->memory, "%s: %s %s%s %s, the first on line %" PRIu64, file.name,
               episc_grouped_digits(tally.count).text, kind, episc_plural(tally.count), what,
               tally.first - file.lines_before);
}

static void note_gaps(const row_collector *rows) {
    note_tally(rows->in, rows->timeless, "row", "had no usable time and gave no event");
    if (rows->eventless.count > 0)
        episc_note(rows->in->memory,
                   "%s: skipped %s row%s with an empty event, the first on line %" PRIu64,
                   rows->in->name, episc_grouped_digits(rows->eventless.count).text,
                   episc_plural(rows->eventless.count), rows->eventless.first);
    if (rows->keyless.count > 0)
        episc_note(rows->in->memory,
                   "%s: %s row%s with no key, the first on line %" PRIu64
                   ", went into one sequence",
                   rows->in->name, episc_grouped_digits(rows->keyless.count).text,
                   episc_plural(rows->keyless.count), rows->keyless.first);
}

void finish_rows(row_collector *rows) {
    if (!rows->is_live) {
        settle_rows(rows->held, rows->given_clock);
        sort_rows_into_log(rows->held);
    }
    note_gaps(rows);
}

row_collector *collector_for(reader *in) {
    return new_collector(in, in->how->options.key.count > 0, in->how->options.time.count > 0);
}
