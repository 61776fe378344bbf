#include "input/read/line_by_line.h"

#include "input/raw/released/header.h"
#include "input/read/formats.h"
#include "input/read/pattern.h"
#include "input/read/rows.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_LINE = 65536 };

struct raw_reader {
    reader *first;
    reader *in; /* of the file at hand */
    row_collector *rows;
    line_pattern *pattern; /* or NULL */
    stamp_habit stamps;
    VECTOR(episc_text) names; /* the pattern's groups, and then the header's fields */
    episc_text *values;
    size_t group_count;
    column_vector wanted;
    text_buffer line;
    uint64_t lines_before; /* in the files before */
    row_tally continued;
    row_tally unmatched;
    text_buffer first_host;
    bool has_many_hosts;
    episc_stamp last_full;
};

static text_span all_names(const raw_reader *raw) {
    return (text_span){raw->names.items, raw->names.count};
}

static const wanted_column *column_for(const raw_reader *raw, column_role role) {
    for (size_t i = 0; i < raw->wanted.count; i++)
        if (raw->wanted.items[i].role == role)
            return &raw->wanted.items[i];
    return NULL;
}

static void want_by_default(raw_reader *raw, column_role role, const char *name) {
    if (!column_for(raw, role) && find_column(all_names(raw), name) != NO_COLUMN)
        PUSH(raw->first->memory, raw->wanted, (wanted_column){role, name, NO_COLUMN});
}

static void choose_columns(raw_reader *raw) {
    static const char *const fields[LINE_FIELDS] = {"message", "time", "host",
                                                    "program", "pid",  "level"};
    pool *memory = raw->first->memory;
    const text_span groups = raw->pattern ? names_of_groups(raw->pattern) : (text_span){NULL, 0};
    raw->group_count = groups.count;
    for (size_t i = 0; i < groups.count + LINE_FIELDS; i++)
        PUSH(memory, raw->names,
             i < groups.count ? groups.items[i] : text_of(fields[i - groups.count]));
    raw->values = POOL_ARRAY(memory, episc_text, raw->names.count);
    raw->wanted = wanted_columns(raw->first);
    want_by_default(raw, EVENT_ROLE, "event");
    want_by_default(raw, EVENT_ROLE, "message");
    want_by_default(raw, KEY_ROLE, "key");
    if (raw->stamps.kind != NO_STAMP || find_column(groups, "time") != NO_COLUMN)
        want_by_default(raw, TIME_ROLE, "time");
    for (wanted_column *column = raw->wanted.items;
         column < PAST(raw->wanted.items, raw->wanted.count); column++)
        if ((column->index = find_column(all_names(raw), column->name)) == NO_COLUMN)
            fail_no_column(raw->first, column->name, all_names(raw));
}

raw_reader *start_raw_log(reader *first) {
    const char *pattern = first->how->options.pattern;
    raw_reader *raw = POOL_ARRAY(first->memory, raw_reader, 1);
    const episc_text head = episc_peek(first->cutter.source, EPISC_HEAD_SIZE);
    *raw = (raw_reader){.first = first,
                        .pattern = pattern ? compile_pattern(first->memory, pattern) : NULL,
                        .stamps = usual_stamps(head),
                        .line = {.memory = first->memory},
                        .first_host = {.memory = first->memory}};
    if (first->how->feed && first->how->uses_times && raw->stamps.kind == NO_STAMP && !pattern)
        raw->stamps = (stamp_habit){DATED_STAMP, STAMP_REACH}; /* It began with a banner. */
    choose_columns(raw);
    const wanted_column *time = column_for(raw, TIME_ROLE);
    if (!time)
        episc_note(first->memory,
                   "%s: found no times, so the lines are taken in order; a group (?<time>...) in "
                   "--pattern can point them out",
                   first->name);
    raw->rows = new_collector(first, column_for(raw, KEY_ROLE) != NULL, time != NULL);
    raw->rows->names = all_names(raw);
    raw->rows->cells = (text_span){raw->values, raw->names.count};
    check_key_columns(first, all_names(raw));
    return raw;
}

static void watch_hosts(raw_reader *raw, episc_text host) {
    if (raw->first_host.bytes.count == 0)
        append_bytes(&raw->first_host, host.bytes, host.size);
    raw->has_many_hosts |= host.size > 0 && compare_texts(host, buffer_text(&raw->first_host)) != 0;
}

static void add_line(raw_reader *raw) {
    reading *how = raw->first->how;
    for (size_t i = 0; i < raw->wanted.count; i++) {
        const wanted_column *column = &raw->wanted.items[i];
        const bool is_reduced =
            column->role == EVENT_ROLE &&
            (how->options.templates || text_is(raw->names.items[column->index], "message"));
        const episc_text value = raw->values[column->index];
        add_value(raw->rows, column->role, is_reduced ? event_of_message(how, value) : value);
    }
    watch_hosts(raw, raw->values[raw->group_count + HOST_FIELD]);
    end_row(raw->rows, raw->lines_before + raw->in->line);
}

static const char *format_clock(episc_digits *room, episc_stamp written) {
    snprintf(room->text, sizeof room->text, "%02d:%02d:%02d.%09d", written.hour % 25,
             written.minute % 60, (int)(written.rest / EPISC_SECOND % 61),
             (int)(written.rest % EPISC_SECOND));
    return room->text;
}

/* A log may change between syslog's two stamps in mid-file. The first kind of date then holds. */
static void spell_as_others(raw_reader *raw, stamp *time) {
    const calendar *times = &raw->rows->held->times;
    episc_stamp written;
    episc_stamp_cache cache = {0};
    const char *end = time->text + strlen(time->text);
    const bool is_full =
        episc_read_stamp("%Y-%m-%dT%H:%M:%S%z", time->text, end, &cache, &written) == end;
    raw->last_full = is_full ? written : raw->last_full;
    if (is_full ? times->kind != DATE_WITHOUT_YEAR
                : times->kind != FULL_DATE || !raw->last_full.year ||
                      episc_read_stamp("%b %e %H:%M:%S", time->text, end, &cache, &written) != end)
        return;
    const char *clock = format_clock(&(episc_digits){{0}}, written);
    const int offset = raw->last_full.offset / 60;
    if (is_full)
        snprintf(time->text, sizeof time->text, "%.3s %d %s",
                 &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * (written.month - 1)], written.day,
                 clock);
    else
        snprintf(time->text, sizeof time->text, "%d-%d-%d %.20s%c%02d:%02d",
                 (raw->last_full.year + (written.month + 6 < raw->last_full.month)) % 10000,
                 written.month % 13, written.day % 32, clock, offset < 0 ? '-' : '+',
                 abs(offset) / 60 % 24, abs(offset) % 60);
}

/* A stack trace's lines are indented, or have no time where others do. */
static void read_line(void *context) {
    raw_reader *raw = context;
    const episc_text line = buffer_text(&raw->line);
    const wanted_column *time_column = column_for(raw, TIME_ROLE);
    const bool needs_stamp = time_column && time_column->index >= raw->group_count;
    stamp time = raw->stamps.kind != NO_STAMP ? find_stamp(line, raw->stamps.kind)
                                              : (stamp){NO_STAMP, 0, 0, ""};
    if (time.kind == DATED_STAMP && needs_stamp)
        spell_as_others(raw, &time);
    if (time.start > raw->stamps.reach ||
        (time.kind != NO_STAMP && needs_stamp &&
         !fits_calendar(&raw->rows->held->times, text_of(time.text))))
        time = (stamp){NO_STAMP, 0, 0, ""};
    const bool is_indented = episc_is_space(line.bytes[0]) &&
                             (time.kind == NO_STAMP || time.start > strspn(line.bytes, " \t["));
    if (is_indented || (needs_stamp && time.kind == NO_STAMP)) {
        tally_row(&raw->continued, raw->lines_before + raw->in->line);
    } else if (raw->pattern && !match_pattern(raw->pattern, raw->in, line, raw->values)) {
        tally_row(&raw->unmatched, raw->lines_before + raw->in->line);
    } else {
        split_line(line, &time, raw->values + raw->group_count);
        add_line(raw);
    }
}

void read_raw_lines(raw_reader *raw, reader *in) {
    raw->in = in;
    if (in->how->feed)
        raw->first->name = format_text(raw->first->memory, "%s", in->name);
    else if (in != raw->first)
        join_log_file(in->log, in->name, raw->lines_before);
    for (fragment part; next_fragment(in, &part);) {
        while (part.text.size > 0 && part.text.bytes[0] == '\0')
            part.text = text_after(part.text, 1);
        if (part.starts_line)
            clear_buffer(&raw->line);
        append_bytes(&raw->line, part.text.bytes,
                     (size_t)episc_min(part.text.size, LONGEST_LINE - raw->line.bytes.count));
        if (part.ends_line && raw->line.bytes.count > 0)
            raw->line.bytes.count = episc_make_plain(raw->line.bytes.items, raw->line.bytes.count);
        if (part.ends_line && episc_trim(buffer_text(&raw->line)).size > 0 &&
            !try_row(in, read_line, raw))
            drop_row(raw->rows);
    }
    raw->lines_before += in->how->feed ? 0 : in->line;
}

void finish_raw_log(raw_reader *raw) {
    const reader *in = raw->first;
    note_tally(in, raw->continued, "line", "with no time, or indented, went with the line above");
    note_tally(in, raw->unmatched, "line", "did not match --pattern and gave no event");
    if (raw->has_many_hosts && !raw->rows->keyed)
        episc_note(in->memory,
                   "all lines form one sequence; '--key host' would keep the hosts apart");
    if (raw->rows->keyless.count > 0 && raw->rows->keyless.count == raw->rows->held->stored.count)
        episc_note(in->memory,
                   "no line's header has that key; a named group in --pattern can point it out");
    finish_rows(raw->rows);
    keep_date_order(&raw->rows->held->times, &in->how->options);
}

void read_raw_log(reader *in) {
    raw_reader *raw = start_raw_log(in);
    read_raw_lines(raw, in);
    finish_raw_log(raw);
}
