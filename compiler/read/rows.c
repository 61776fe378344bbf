#include "read/rows.h"

#include "base/random.h"

#include <assert.h>
#include <inttypes.h>

enum { MOST_STORED_ROWS = 50000000, COMMON_TIES_PERCENT = 5 };

row_collector *new_collector(reader *in, bool keyed, bool timed) {
    row_collector *rows = POOL_ARRAY(in->memory, row_collector, 1);
    *rows =
        (row_collector){.in = in,
                        .keyed = keyed,
                        .timed = timed,
                        .times = new_calendar(in->memory, in->name, in->how->options.date_order)};
    rows->events.memory = rows->keys.memory = in->memory;
    for (column_role role = 0; role < ROLES; role++)
        rows->values[role].memory = in->memory;
    return rows;
}

/* Escapes in JSON and XML can spell decomposed text, so values are cleaned again here. */
void add_value(row_collector *rows, column_role role, episc_text value) {
    static const char joiner[ROLES] = {'+', '\0', ' '};
    if (rows->parts[role]++ > 0)
        append_bytes(&rows->values[role], &joiner[role], 1);
    const size_t before = rows->values[role].bytes.count;
    append_clean(&rows->values[role], role == TIME_ROLE ? episc_trim(value) : value);
    rows->has_event |=
        role == EVENT_ROLE && rows->values[role].bytes.count > before && episc_trim(value).size > 0;
    rows->has_key |= role == KEY_ROLE && value.size > 0;
}

static void store_row(row_collector *rows, episc_text event, uint64_t line) {
    if (rows->stored.count == MOST_STORED_ROWS)
        fail_line(rows->in, line, "at most %d rows of a file can be sorted; split it by key",
                  MOST_STORED_ROWS);
    if (rows->keyed && !rows->has_key)
        rows->first_keyless = rows->keyless++ ? rows->first_keyless : line;
    const episc_text key = rows->keyed
                               ? buffer_text(&rows->values[KEY_ROLE])
                               : (episc_text){(const char *)&rows->group, sizeof rows->group};
    stored_row row = {.event = episc_intern(&rows->events, event.bytes, event.size),
                      .key = episc_intern(&rows->keys, key.bytes, key.size)};
    if (rows->timed)
        row.time = read_time(&rows->times, episc_trim(buffer_text(&rows->values[TIME_ROLE])), line);
    PUSH(rows->in->memory, rows->stored, row);
    if (rows->in->log->keeps_lines)
        PUSH(rows->in->memory, rows->lines, line <= UINT32_MAX ? (uint32_t)line : 0);
}

void end_row(row_collector *rows, uint64_t line) {
    const episc_text event = buffer_text(&rows->values[EVENT_ROLE]);
    text_buffer *time = &rows->values[TIME_ROLE];
    while (time->bytes.count > 0 && time->bytes.items[time->bytes.count - 1] == ' ')
        time->bytes.count--;
    if (!rows->has_event)
        rows->first_skipped = rows->skipped++ ? rows->first_skipped : line;
    else if (rows->keyed || rows->timed)
        store_row(rows, event, line);
    else
        add_event(rows->in->log, event, line);
    for (column_role role = 0; role < ROLES; role++) {
        clear_buffer(&rows->values[role]);
        rows->parts[role] = 0;
    }
    rows->has_event = rows->has_key = false;
}

void end_group(row_collector *rows) {
    rows->group++;
    if (!rows->keyed && !rows->timed)
        end_log_sequence(rows->in->log);
}

typedef struct {
    int64_t whole;
    uint32_t nanos;
    uint32_t rank; /* among ties */
    uint32_t row;
} timed_event;

typedef struct {
    VECTOR(timed_event) events;
    bool shuffles;
    uint64_t random;
    uint64_t tied;
} sequence_sorter;

static bool is_tie(const timed_event *a, const timed_event *b) {
    return a->whole == b->whole && a->nanos == b->nanos;
}

static int compare_times(const void *left, const void *right) {
    const timed_event *a = left;
    const timed_event *b = right;
    if (is_tie(a, b))
        return COMPARE(a->rank, b->rank);
    return a->whole != b->whole ? COMPARE(a->whole, b->whole) : COMPARE(a->nanos, b->nanos);
}

static void order_by_time(sequence_sorter *sorter) {
    timed_event *events = sorter->events.items;
    const size_t count = sorter->events.count;
    bool sorted = true;
    for (size_t i = 1; i < count && sorted; i++)
        sorted = compare_times(&events[i - 1], &events[i]) < 0;
    if (!sorted)
        episc_sort(events, count, sizeof *events, compare_times);
    for (size_t i = 1, first = 0; i < count; i++) {
        first = is_tie(&events[first], &events[i]) ? first : i;
        sorter->tied += (size_t)(i > first) + (i == first + 1);
        if (sorter->shuffles && i > first) {
            timed_event *other = &events[first + random_below(&sorter->random, i - first + 1)];
            const uint32_t row = other->row;
            other->row = events[i].row;
            events[i].row = row;
        }
    }
}

static void note_ties(const row_collector *rows, const sequence_sorter *sorter) {
    const uint64_t percent = sorter->tied * 100 / episc_max(rows->stored.count, 1);
    const char *advice =
        percent < COMMON_TIES_PERCENT
            ? ""
            : ", which can pass for a finding; check results with --shuffle-ties SEED";

    rows->in->log->tied_events += sorter->shuffles ? 0 : sorter->tied;
    if (sorter->tied > 0)
        episc_note(rows->in->memory,
                   "%s: %s of %s events (%" PRIu64
                   "%%) tie in time with another of their sequence; %s%s",
                   rows->in->name, episc_grouped_digits(sorter->tied).text,
                   episc_grouped_digits(rows->stored.count).text, percent,
                   sorter->shuffles ? "they are shuffled" : "they keep the file's order",
                   sorter->shuffles ? "" : advice);
}

static void note_gaps(const row_collector *rows) {
    if (rows->skipped > 0)
        episc_note(rows->in->memory,
                   "%s: skipped %s row%s with an empty event, the first on line %" PRIu64,
                   rows->in->name, episc_grouped_digits(rows->skipped).text,
                   episc_plural(rows->skipped), rows->first_skipped);
    if (rows->keyless > 0)
        episc_note(rows->in->memory,
                   "%s: %s row%s with no key, the first on line %" PRIu64
                   ", went into one sequence",
                   rows->in->name, episc_grouped_digits(rows->keyless).text,
                   episc_plural(rows->keyless), rows->first_keyless);
}

/* A counting sort. Returns the rows' numbers, and leaves ends[key] at the end of each key's. */
static const uint32_t *group_by_key(const row_collector *rows, uint32_t *ends) {
    uint32_t *order = POOL_ARRAY(rows->in->memory, uint32_t, rows->stored.count);
    for (size_t i = 0; i < rows->stored.count; i++)
        ends[rows->stored.items[i].key + 1]++;
    for (uint32_t key = 0; key < interner_count(&rows->keys); key++)
        ends[key + 1] += ends[key];
    for (uint32_t i = 0; i < rows->stored.count; i++)
        order[ends[rows->stored.items[i].key]++] = i;
    assert(ends[interner_count(&rows->keys)] == rows->stored.count);
    return order;
}

/* The log's id for one of our events, looked up once for each edition of its names. */
typedef struct {
    uint32_t id;
    uint32_t edition;
} known_id;

static void add_sequence(row_collector *rows, const sequence_sorter *sorter, uint32_t key,
                         known_id *known) {
    event_log *log = rows->in->log;
    log_row added = {.key = rows->keyed ? key_in_log(log, interner_key(&rows->keys, key)) : 0};
    for (size_t i = 0; i < sorter->events.count; i++) {
        const timed_event *next = &sorter->events.items[i];
        const uint32_t event = rows->stored.items[next->row].event;
        if (known[event].edition != log->edition)
            known[event] =
                (known_id){symbol_in_log(log, interner_key(&rows->events, event)), log->edition};
        added.id = known[event].id;
        added.line = rows->lines.count ? rows->lines.items[next->row] : 0;
        added.has_time =
            rows->timed && to_nanoseconds(&rows->times, next->whole, next->nanos, &added.time);
        add_row(log, added);
    }
    end_log_sequence(log);
}

void finish_rows(row_collector *rows) {
    reader *in = rows->in;
    const episc_seed seed = in->how->options.shuffle_ties;
    sequence_sorter sorter = {.shuffles = seed.is_given, .random = seed.value};
    settle_calendar(&rows->times);
    if (rows->timed && rows->stored.count > 0)
        in->log->clock =
            clock_of(&rows->times, rows->stored.items[rows->stored.count / 2].time.whole);
    known_id *known = POOL_ARRAY(in->memory, known_id, interner_count(&rows->events));
    uint32_t *ends = POOL_ARRAY(in->memory, uint32_t, interner_count(&rows->keys) + 1);
    const uint32_t *order = group_by_key(rows, ends);
    for (uint32_t key = 0, at = 0; key < interner_count(&rows->keys); key++) {
        for (sorter.events.count = 0; at < ends[key]; at++) {
            const stored_row *row = &rows->stored.items[order[at]];
            PUSH(in->memory, sorter.events,
                 (timed_event){settled_whole(&rows->times, row->time), row->time.nanos, at,
                               order[at]});
        }
        if (rows->timed)
            order_by_time(&sorter);
        add_sequence(rows, &sorter, key, known);
    }
    note_ties(rows, &sorter);
    note_gaps(rows);
}
