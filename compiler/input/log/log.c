#include "input/log/log.h"

#include <assert.h>

enum {
    MOST_HELD_EVENTS = 200000000,
    MOST_NAME_MB = 1024,
    BYTES_PER_NAME = 48,
    BATCH_SIZE = 1 << 16,
    DRAINED_NAME_BYTES = 1 << 23
};

static void forget_names(event_log *log) {
    if (log->symbols)
        episc_pool_free(log->symbols->memory);
    pool *names = episc_pool_new(log->memory);
    log->symbols = POOL_ARRAY(names, interner, 2);
    log->key_names = log->symbols + 1;
    log->symbols->memory = log->key_names->memory = names;
    episc_intern(log->symbols, "", 0);
    episc_intern(log->key_names, "\xFF", 1); /* No key is spelled so, while one may be empty. */
    log->name_bytes = 0;
    log->edition++;
}

event_log *new_drained_log(pool *memory, log_drain *drain, void *context) {
    event_log *log = POOL_ARRAY(memory, event_log, 1);
    *log = (event_log){.memory = memory,
                       .clock = {.style = EPISC_NUMBERS, .unit = EPISC_SECOND},
                       .drain = drain,
                       .drain_context = context};
    forget_names(log);
    return log;
}

event_log *new_log(pool *memory) {
    return new_drained_log(memory, NULL, NULL);
}

static _Noreturn void fail_full(const event_log *log) {
    episc_fail(log->memory,
               "mining and HTML reports hold their input in memory, up to %d events and %d MB of "
               "distinct symbols; mine a sample, then run 'episc test' on all of it",
               MOST_HELD_EVENTS, MOST_NAME_MB);
}

static uint32_t number_name(event_log *log, interner *names, episc_text name) {
    const uint32_t known = interner_count(names);
    const uint32_t number = episc_intern(names, name.bytes, name.size);
    log->name_bytes += number == known ? name.size + BYTES_PER_NAME : 0;
    if (!log->drain && log->name_bytes >> 20 >= MOST_NAME_MB)
        fail_full(log);
    return number;
}

/* A batch keeps the start of an event that is too long, for the stream to show. */
uint32_t symbol_in_log(event_log *log, episc_text symbol) {
    assert(symbol.size > 0);
    if (symbol.size > EPISC_MAX_SYMBOL && !log->drain)
        return EPISC_OTHER;
    size_t kept = (size_t)episc_min(symbol.size, EPISC_MAX_SYMBOL + 4);
    while (kept < symbol.size && ((uint8_t)symbol.bytes[kept] & 0xC0) == 0x80)
        kept--;
    return number_name(log, log->symbols, (episc_text){symbol.bytes, kept});
}

uint32_t key_in_log(event_log *log, episc_text key) {
    return number_name(log, log->key_names, key);
}

static uint32_t line_of(const log_row *row) {
    return row->line <= UINT32_MAX ? (uint32_t)row->line : 0;
}

/* Starts a column, with zeros for the items so far, only once a row has something for it. */
#define EXTEND(log, column, rows, added, is_given, value)                                          \
    {                                                                                              \
        bool is_wanted = (log)->column.count > 0;                                                  \
        for (const log_row *row = (rows); !is_wanted && row < (rows) + (added); row++)             \
            is_wanted = (is_given);                                                                \
        while (is_wanted && (log)->column.count < (log)->ids.count)                                \
            PUSH((log)->memory, (log)->column, 0);                                                 \
        RESERVE((log)->memory, (log)->column, is_wanted ? (added) : 0);                            \
        for (const log_row *row = (rows); is_wanted && row < (rows) + (added); row++)              \
            (log)->column.items[(log)->column.count++] = (value);                                  \
    }

EPISC_INLINE void add_items(event_log *log, const log_row *items, size_t count) {
    if (log->ids.count + count > MOST_HELD_EVENTS)
        fail_full(log);
    EXTEND(log, keys, items, count, row->key != 0, row->key)
    EXTEND(log, times, items, count, row->has_time, row->time)
    EXTEND(log, lines, items, count, log->keeps_lines && line_of(row) != 0, line_of(row))
    EXTEND(log, rows, items, count, row->row != 0, row->row)
    EXTEND(log, ids, items, count, true, row->id)
}

EPISC_INLINE void add_events(event_log *log, const log_row *rows, size_t count) {
    add_items(log, rows, count);
    for (const log_row *row = rows; row < rows + count; row++) {
        assert(row->id < interner_count(log->symbols) && row->key < interner_count(log->key_names));
        log->timed_events += row->has_time;
    }
    log->events += count;
    log->in_sequence |= count > 0;
}

void add_row(event_log *log, log_row row) {
    add_events(log, &row, 1);
}

void add_rows(event_log *log, const log_row *rows, size_t count) {
    add_events(log, rows, count);
}

log_row row_at(const event_log *log, size_t index) {
    return (log_row){.id = log->ids.items[index],
                     .key = log->keys.count ? log->keys.items[index] : 0,
                     .line = log->lines.count ? log->lines.items[index] : 0,
                     .has_time = has_times(log),
                     .time = log->times.count ? log->times.items[index] : 0,
                     .row = log->rows.count ? log->rows.items[index] : 0};
}

void require_times(const event_log *log, const char *advice) {
    if (log->timed_events < log->events)
        episc_fail(log->memory, "the limits are durations, but %s has events with no time; %s",
                   log->files.count ? log->files.items[log->files.count - 1].name : "the data",
                   advice);
}

void drain_log(event_log *log) {
    if (!log->drain)
        return;
    if (log->needs_times)
        require_times(log, log->needs_times);
    log->drain(log->drain_context, log);
    log->ids.count = log->keys.count = log->times.count = log->lines.count = log->rows.count = 0;
    size_t first = log->files.count;
    while (first > 0 && log->files.items[--first].lines_before > 0)
        continue;
    for (size_t i = first; i < log->files.count; i++)
        log->files.items[i - first] =
            (log_file){0, log->files.items[i].name, log->files.items[i].lines_before};
    log->files.count -= first;
    if (log->name_bytes > DRAINED_NAME_BYTES)
        forget_names(log);
}

static void drain_if_full(event_log *log) {
    if (log->drain && (log->ids.count >= BATCH_SIZE || log->name_bytes > DRAINED_NAME_BYTES))
        drain_log(log);
}

void add_event_with_fields(event_log *log, episc_text symbol, uint64_t line, uint32_t row) {
    add_row(log, (log_row){.id = symbol_in_log(log, symbol), .line = line, .row = row});
    drain_if_full(log);
}

void add_event(event_log *log, episc_text symbol, uint64_t line) {
    add_event_with_fields(log, symbol, line, 0);
}

void end_log_sequence(event_log *log) {
    if (!log->in_sequence)
        return;
    add_items(log, &(log_row){.id = EPISC_END_SEQUENCE}, 1);
    log->sequences++;
    log->in_sequence = false;
    drain_if_full(log);
}

void start_log_file(event_log *log, const char *name) {
    const char *copy = episc_pool_copy(log->memory, name, text_of(name).size);
    PUSH(log->memory, log->files, (log_file){log->ids.count, copy, 0});
}

void join_log_file(event_log *log, const char *name, uint64_t lines_before) {
    const size_t first = log->files.items[log->files.count - 1].first;
    start_log_file(log, name);
    log->files.items[log->files.count - 1].first = first;
    log->files.items[log->files.count - 1].lines_before = lines_before;
}

static log_file find_file(const event_log *log, size_t index, uint64_t line) {
    size_t file = log->files.count - 1;
    while (file > 0 &&
           (log->files.items[file].first > index || (log->files.items[file].lines_before >= line &&
                                                     log->files.items[file].lines_before > 0)))
        file--;
    return log->files.items[file];
}

log_file find_joined_file(const event_log *log, uint64_t line) {
    return find_file(log, SIZE_MAX, line);
}

void rename_symbols(event_log *log, episc_text (*rename)(void *context, episc_text symbol),
                    void *context) {
    interner *old = log->symbols;
    uint32_t *ids = POOL_ARRAY(old->memory, uint32_t, interner_count(old));
    log->symbols = POOL_ARRAY(old->memory, interner, 1);
    log->symbols->memory = old->memory;
    episc_intern(log->symbols, "", 0);
    for (uint32_t id = 1; id < interner_count(old); id++) {
        const episc_text name = rename(context, interner_key(old, id));
        ids[id] = episc_intern(log->symbols, name.bytes, name.size);
    }
    for (uint32_t *id = log->ids.items; id < PAST(log->ids.items, log->ids.count); id++)
        *id = *id == EPISC_END_SEQUENCE ? *id : ids[*id];
}

void append_log(event_log *log, const event_log *other) {
    static const char too_long[EPISC_MAX_SYMBOL + 1];
    log->clock = other->clock;
    log->fields = other->fields;
    log->tied_events += other->tied_events;
    for (size_t i = 0, file = 0; i < other->ids.count; i++) {
        for (; file < other->files.count && other->files.items[file].first == i; file++) {
            const log_file own = other->files.items[file];
            if (own.lines_before > 0)
                join_log_file(log, own.name, own.lines_before);
            else
                start_log_file(log, own.name);
        }
        log_row row = row_at(other, i);
        if (row.id == EPISC_END_SEQUENCE) {
            end_log_sequence(log);
            continue;
        }
        row.id = symbol_in_log(log, row.id ? interner_key(other->symbols, row.id)
                                           : (episc_text){too_long, sizeof too_long});
        row.key = row.key ? key_in_log(log, key_at(other, i)) : 0;
        add_row(log, row);
    }
}

size_t sequence_end(const event_log *log, size_t index) {
    while (index < log->ids.count && log->ids.items[index] != EPISC_END_SEQUENCE)
        index++;
    return index;
}

episc_text key_at(const event_log *log, size_t index) {
    const uint32_t key = log->keys.count ? log->keys.items[index] : 0;
    return key ? interner_key(log->key_names, key) : (episc_text){NULL, 0};
}

const char *describe_log(pool *memory, const event_log *log) {
    return format_text(memory, "%s event%s in %s sequence%s",
                       episc_grouped_digits(log->events).text, episc_plural(log->events),
                       episc_grouped_digits(log->sequences).text, episc_plural(log->sequences));
}

const char *describe_place(pool *memory, const event_log *log, size_t index) {
    const log_row row = row_at(log, index);
    text_buffer place = {.memory = memory};
    if (row.key)
        append_format(&place, ", key %.*s", BRIEF(key_at(log, index)));
    if (row.has_time)
        append_format(&place, log->clock.style == EPISC_NUMBERS ? ", time %s" : ", %s",
                      episc_time_digits(row.time, log->clock).text);
    if (row.line)
        append_format(&place, ", line %s", episc_grouped_digits(line_at(log, index)).text);
    if (row.line && log->files.count > 1)
        append_format(&place, " of %s", base_name(find_file(log, index, row.line).name));
    return buffer_text(&place).bytes + episc_min(place.bytes.count, 2);
}

size_t first_from_time(const event_log *log, size_t first, size_t end, int64_t time) {
    while (first < end) {
        const size_t middle = first + (end - first) / 2;
        if (log->times.items[middle] < time)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

uint32_t line_at(const event_log *log, size_t index) {
    const uint64_t line = row_at(log, index).line;
    return (uint32_t)(line && log->files.count ? line - find_file(log, index, line).lines_before
                                               : line);
}
