#include "input/read/held_rows.h"

#include "host/events/steady.h"

#include "input/time/number.h"

#include <assert.h>
#include <inttypes.h>

void hold_numbered_row(held_rows *held, stored_row row, uint64_t line) {
    if (held->stored.count == MOST_STORED_ROWS)
        episc_fail(held->memory,
                   "%s:%" PRIu64 ": at most %d rows of a file can be sorted; split it by key",
                   held->times.name, line, MOST_STORED_ROWS);

    assert(row.event < interner_count(&held->events) && row.key < interner_count(&held->keys));
    PUSH(held->memory, held->stored, row);
    while (held->rows_of_key.count <= row.key)
        PUSH(held->memory, held->rows_of_key, 0);
    held->rows_of_key.items[row.key]++;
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

void hold_counter(held_rows *held, int64_t counter, size_t digits) {
    while (held->counters.count + 1 < held->stored.count)
        PUSH(held->memory, held->counters, 0);
    held->counter_digits = (size_t)episc_max(held->counter_digits, digits);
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

void settle_rows(held_rows *held, const episc_clock *clock) {
    settle_times(held);
    if (held->timed && held->stored.count > 0)
        held->log->clock =
            clock ? *clock
                  : clock_of(&held->times, held->stored.items[held->stored.count / 2].time.whole,
                             held->how->uses_times);
    if (!clock && held->timed && held->how->options.format == EPISC_INPUT_LOG)
        steady_times(held);
}
