#include "input/read/held_rows.h"

#include "base/random.h"
#include "host/events/steady.h"
#include "input/time/number.h"

#include <assert.h>
#include <inttypes.h>

enum { COMMON_TIES_PERCENT = 5, LOOK_AHEAD = 24 };

void hold_numbered_row(held_rows *held, stored_row row, uint64_t line) {
    if (held->stored.count == MOST_STORED_ROWS)
        episc_fail(held->memory,
                   "%s:%" PRIu64 ": at most %d rows of a file can be sorted; split it by key",
                   held->times.name, line, MOST_STORED_ROWS);

    assert(row.event < interner_count(&held->events) && row.key < interner_count(&held->keys));
    PUSH(held->memory, held->stored, row);
    if (held->log->keeps_lines || held->how->uses_times)
        PUSH(held->memory, held->lines, line <= UINT32_MAX ? (uint32_t)line : 0);
}

void hold_row(held_rows *held, episc_text event, episc_text key, moment time, uint64_t line) {
    hold_numbered_row(held,
                      (stored_row){time, episc_intern(&held->events, event.bytes, event.size),
                                   episc_intern(&held->keys, key.bytes, key.size)},
                      line);
}

/* Negative if it is no clock. */
static int64_t as_clock(int64_t number, size_t digits) {
    number *= digits <= 2 ? 10000 : digits <= 4 ? 100 : 1;
    const bool fits =
        digits <= 6 && number / 10000 < 24 && number / 100 % 100 < 60 && number % 100 < 60;
    return fits ? number / 10000 * 3600 + number / 100 % 100 * 60 + number % 100 : -1;
}

int64_t clock_in_counter(episc_text digits) {
    const int64_t seconds = as_clock(take_digits(&digits.bytes, digits.size), digits.size);
    return seconds < 0 ? 0 : seconds;
}

void hold_counter(held_rows *held, episc_text digits) {
    while (held->counters.count + 1 < held->stored.count)
        PUSH(held->memory, held->counters, 0);
    held->counter_digits = (size_t)episc_max(held->counter_digits, digits.size);
    const int64_t counter = take_digits(&digits.bytes, digits.size);
    PUSH(held->memory, held->counters, counter);
}

static void settle_counters(held_rows *held) {
    bool are_clocks = held->counters_may_be_clocks;
    for (size_t i = 0; are_clocks && i < held->counters.count; i++)
        are_clocks = as_clock(held->counters.items[i], held->counter_digits) >= 0;
    if (!are_clocks && held->counters.count > 0 && held->how->uses_times &&
        !has_ordered_ties(&held->how->options))
        episc_note(held->memory,
                   "%s: the last --time column only orders events of one instant, and limits in "
                   "time take those as unordered; '--ties file' makes that order count",
                   held->times.name);
    for (size_t i = 0; are_clocks && i < held->counters.count; i++)
        held->stored.items[i].time.whole += as_clock(held->counters.items[i], held->counter_digits);
}

static void settle_packed_dates(held_rows *held) {
    calendar *times = &held->times;
    bool are_dates =
        times->kind == PLAIN_NUMBER && times->needs_spans && !times->unit && !held->hides_times;
    moment date;
    for (size_t i = 0; are_dates && i < held->stored.count; i++)
        are_dates = as_packed_date(held->stored.items[i].time, &date);
    if (!are_dates)
        return;
    for (size_t i = 0; i < held->stored.count; i++)
        as_packed_date(held->stored.items[i].time, &held->stored.items[i].time);
    times->kind = FULL_DATE;
    episc_note(held->memory,
               "%s: the times are read as dates, year first; --time-unit makes them plain numbers",
               times->name);
}

/* A file that has each key's rows together starts its years anew with each. */
static void settle_times(held_rows *held) {
    stored_row *rows = held->stored.items;
    const size_t count = held->stored.count;
    calendar *times = &held->times;
    settle_calendar(times);
    settle_counters(held);
    settle_packed_dates(held);
    bool is_grouped = times->kind == DATE_WITHOUT_YEAR;
    for (size_t i = 1; is_grouped && i < count; i++)
        is_grouped = rows[i].key >= rows[i - 1].key;
    const bool is_open =
        interner_count(&times->open_dates) > 0 || times->decimal_mark || times->kind == TIME_OF_DAY;
    for (int pass = times->kind != DATE_WITHOUT_YEAR; is_open && pass < 2; pass++) {
        for (size_t i = 0; i < count; i++) {
            if (i == 0 || (is_grouped && rows[i].key != rows[i - 1].key))
                restart_years(&times->years);
            if (pass == 0)
                survey_time(times, rows[i].time);
            else
                rows[i].time = settle_time(times, rows[i].time);
        }
    }
}

typedef struct {
    int64_t whole;
    int64_t counter;
    uint32_t nanos;
    uint32_t rank; /* among ties */
    uint32_t event;
    uint32_t line;
    uint32_t fields;
} timed_event;

typedef struct {
    VECTOR(timed_event) events;
    bool shuffles;
    uint64_t random;
    uint64_t tied;
} sequence_sorter;

static bool is_tie(const timed_event *a, const timed_event *b) {
    return a->whole == b->whole && a->nanos == b->nanos && a->counter == b->counter;
}

static int compare_times(const void *left, const void *right) {
    const timed_event *a = left;
    const timed_event *b = right;
    if (is_tie(a, b))
        return COMPARE(a->rank, b->rank);
    if (a->whole != b->whole)
        return COMPARE(a->whole, b->whole);
    return a->nanos != b->nanos ? COMPARE(a->nanos, b->nanos) : COMPARE(a->counter, b->counter);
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
            const timed_event moved = *other;
            *other = events[i];
            events[i] = moved;
        }
    }
}

static void note_ties(const held_rows *held, const sequence_sorter *sorter) {
    const uint64_t percent = sorter->tied * 100 / episc_max(held->stored.count, 1);
    const char *advice =
        percent < COMMON_TIES_PERCENT
            ? ""
            : ", which can pass for a finding; check results with --shuffle-ties SEED";

    held->log->tied_events += sorter->shuffles ? 0 : sorter->tied;
    if (sorter->tied > 0 && !held->how->uses_times && held->how->options.format != EPISC_INPUT_LOG)
        episc_note(held->memory,
                   "%s: %s of %s events (%" PRIu64
                   "%%) tie in time with another of their sequence; %s%s",
                   held->times.name, episc_grouped_digits(sorter->tied).text,
                   episc_grouped_digits(held->stored.count).text, percent,
                   sorter->shuffles ? "they are shuffled" : "they keep the file's order",
                   sorter->shuffles ? "" : advice);
}

/* A counting sort. Returns the rows' numbers, and leaves ends[key] at the end of each key's. */
static const uint32_t *group_by_key(const held_rows *held, uint32_t *ends) {
    uint32_t *order = POOL_ARRAY(held->memory, uint32_t, held->stored.count);
    for (size_t i = 0; i < held->stored.count; i++)
        ends[held->stored.items[i].key + 1]++;
    for (uint32_t key = 0; key < interner_count(&held->keys); key++)
        ends[key + 1] += ends[key];
    for (uint32_t i = 0; i < held->stored.count; i++)
        order[ends[held->stored.items[i].key]++] = i;
    assert(ends[interner_count(&held->keys)] == held->stored.count);
    return order;
}

/* The log's id for one of our events, looked up once for each edition of its names. */
typedef struct {
    uint32_t id;
    uint32_t edition;
} known_id;

static void add_sequence(held_rows *held, const sequence_sorter *sorter, uint32_t key,
                         known_id *known) {
    event_log *log = held->log;
    const episc_text name = interner_key(&held->keys, key);
    const bool has_key = name.size > held->key_prefix;
    log_row added = {.key = has_key ? key_in_log(log, (episc_text){name.bytes + held->key_prefix,
                                                                   name.size - held->key_prefix})
                                    : 0};
    for (const timed_event *next = sorter->events.items;
         next < PAST(sorter->events.items, sorter->events.count); next++) {
        const uint32_t event = next->event;
        if (known[event].edition != log->edition)
            known[event] =
                (known_id){symbol_in_log(log, interner_key(&held->events, event)), log->edition};
        added.id = known[event].id;
        added.line = next->line;
        added.row = next->fields;
        added.has_time = held->timed && !held->hides_times &&
                         to_nanoseconds(&held->times, next->whole, next->nanos, &added.time);
        if (!added.has_time && held->timed && !held->hides_times && held->how->uses_times)
            fail_out_of_range(&held->times, added.line);
        add_row(log, added);
    }
    end_log_sequence(log);
}

/* A key's rows lie all over memory, so they are asked for well ahead. */
static void gather_rows(const held_rows *held, const uint32_t *order, uint32_t first, uint32_t end,
                        sequence_sorter *sorter) {
    const uint32_t *lines = held->lines.items;
    sorter->events.count = 0;
    RESERVE(held->memory, sorter->events, end - first);
    sorter->events.count = end - first;
    for (uint32_t at = first; at < end; at++) {
        const uint32_t ahead = order[episc_min(at + LOOK_AHEAD, held->stored.count - 1)];
        __builtin_prefetch(&held->stored.items[ahead]);
        __builtin_prefetch(&held->stored.items[ahead].key);
        if (lines)
            __builtin_prefetch(&lines[ahead]);
        const uint32_t number = order[at];
        const stored_row *row = &held->stored.items[number];
        sorter->events.items[at - first] =
            (timed_event){row->time.whole,
                          number < held->counters.count ? held->counters.items[number] : 0,
                          row->time.nanos,
                          at,
                          row->event,
                          lines ? lines[number] : 0,
                          held->fields.count ? held->fields.items[number] : 0};
    }
}

typedef struct {
    episc_sink sink;
    held_rows *held;
} time_mender;

static void mend_time(episc_sink *sink, const episc_event *event) {
    held_rows *held = ((time_mender *)sink)->held;
    moment *time = &held->stored.items[event->symbol].time;
    int64_t old = 0;
    to_nanoseconds(&held->times, time->whole, time->nanos, &old);
    const int64_t nanos = time->nanos + (event->time - old) % EPISC_SECOND + EPISC_SECOND;
    time->whole += (event->time - old) / EPISC_SECOND + nanos / EPISC_SECOND - 1;
    set_nanos(time, nanos % EPISC_SECOND);
    held->log->clock = event->form->clock;
}

static void go_on(episc_sink *sink) {
    (void)sink;
}

/* A raw log's lines are in order, so its clock is kept steady as it is when the log is live. */
static void steady_times(held_rows *held) {
    time_mender mender = {{mend_time, NULL, go_on}, held};
    const episc_event_form form = {true, held->log->clock, 0};
    episc_sink *sink = episc_new_steadier(held->memory, &held->times.name, true, &mender.sink);
    if (held->times.kind == PLAIN_NUMBER && held->times.unit != EPISC_SECOND)
        return;
    for (uint32_t i = 0; i < held->stored.count; i++) {
        episc_event event = {
            .form = &form, .origin = i < held->lines.count ? held->lines.items[i] : 0, .symbol = i};
        if (to_nanoseconds(&held->times, held->stored.items[i].time.whole,
                           held->stored.items[i].time.nanos, &event.time))
            sink->take(sink, &event);
    }
    sink->end(sink);
}

void release_rows(held_rows *held, const episc_clock *clock) {
    const episc_seed seed = held->how->options.shuffle_ties;
    sequence_sorter sorter = {.shuffles = seed.is_given, .random = seed.value};
    settle_times(held);
    if (held->timed && held->stored.count > 0)
        held->log->clock =
            clock ? *clock
                  : clock_of(&held->times, held->stored.items[held->stored.count / 2].time.whole,
                             held->how->uses_times);
    if (!clock && held->timed && held->how->options.format == EPISC_INPUT_LOG)
        steady_times(held);
    known_id *known = POOL_ARRAY(held->memory, known_id, interner_count(&held->events));
    uint32_t *ends = POOL_ARRAY(held->memory, uint32_t, interner_count(&held->keys) + 1);
    const uint32_t *order = group_by_key(held, ends);
    for (uint32_t key = 0, at = 0; key < interner_count(&held->keys); key++) {
        gather_rows(held, order, at, ends[key], &sorter);
        at = ends[key];
        if (held->timed)
            order_by_time(&sorter);
        add_sequence(held, &sorter, key, known);
    }
    note_ties(held, &sorter);
}
