#include "input/read/frame.h"

#include "input/read/columns.h"
#include "input/read/learning.h"
#include "input/read/rows.h"

#include <math.h>

enum { ROWS_BETWEEN_CHECKS = 1 << 20 };

typedef struct {
    const episc_frame *frame;
    reader in;
    row_collector *rows;
    uint32_t *events; /* by label: its number among the held ones, plus 1, once it has come */
    uint32_t *keys;   /* likewise, after one for no key */
    text_buffer text;
    episc_text *cells;
} frame_reader;

/* Counts from 1, and 0 is none. */
static size_t label_at(const frame_reader *state, const episc_column *array, size_t row) {
    const int32_t label = array->kind == EPISC_LABELS ? ((const int32_t *)array->values)[row] : -1;
    if (label >= 0 && (size_t)label >= array->names.count)
        fail_line(&state->in, row + 1, "the label %d has no name", (int)label);
    return label < 0 ? 0 : (size_t)label + 1;
}

static episc_text name_of(frame_reader *state, const episc_column *array, size_t label) {
    clear_buffer(&state->text);
    if (label > 0)
        append_clean(&state->text, array->names.items[label - 1]);
    return buffer_text(&state->text);
}

/* Returns 0 for a row that has no event. */
static uint32_t event_at(frame_reader *state, size_t row) {
    const size_t label = label_at(state, &state->frame->events, row);
    if (state->events[label] == 0) {
        episc_text name = name_of(state, &state->frame->events, label);
        name =
            uses_templates(&state->in.how->options) ? event_of_message(state->in.how, name) : name;
        if (episc_trim(name).size > 0)
            state->events[label] =
                1 + episc_intern(&state->rows->held->events, name.bytes, name.size);
    }
    return state->events[label];
}

static uint32_t key_at_row(frame_reader *state, size_t row) {
    const size_t label = label_at(state, &state->frame->keys, row);
    if (label == 0 && state->rows->keyed)
        tally_row(&state->rows->keyless, row + 1);
    if (state->keys[label] == 0) {
        const episc_text name = name_of(state, &state->frame->keys, label);
        state->keys[label] = 1 + episc_intern(&state->rows->held->keys, name.bytes, name.size);
    }
    return state->keys[label] - 1;
}

/* A double holds a Unix time to the microsecond, and no finer. */
static bool read_real(double real, moment *time) {
    const double steps = fabs(real) < 1e6 ? 1e9 : 1e6;
    const double fraction = round((real - floor(real)) * steps);
    if (!(fabs(real) < 9e18))
        return false;
    time->whole = (int64_t)floor(real) + (fraction == steps);
    set_nanos(time, fraction == steps ? 0 : (int64_t)(fraction * (1e9 / steps)));
    return true;
}

/* Returns false if the row has none. */
static bool read_time_at(frame_reader *state, size_t row, moment *time) {
    const episc_column *array = &state->frame->times;
    calendar *times = &state->rows->held->times;
    if (array->kind == EPISC_REALS)
        return read_real(((const double *)array->values)[row], time);
    if (array->kind == EPISC_LABELS) {
        name_of(state, array, label_at(state, array, row));
        const episc_text text = episc_trim(buffer_text(&state->text));
        state->text.bytes.items[text.bytes + text.size - state->text.bytes.items] = '\0';
        if (state->in.how->options.skip_bad_times && !fits_calendar(times, text))
            return false;
        *time = read_time(times, text, row + 1);
        return true;
    }
    time->whole = ((const int64_t *)array->values)[row];
    return time->whole != INT64_MIN;
}

static void hold_frame_row(frame_reader *state, stored_row stored, size_t row) {
    const episc_frame *frame = state->frame;
    row_collector *rows = state->rows;
    hold_numbered_row(rows->held, stored, row + 1);
    if (!wants_fields(rows))
        return;
    for (size_t i = 0; i < frame->field_names.count; i++) {
        const size_t label = label_at(state, &frame->fields[i], row);
        state->cells[i] = label ? frame->fields[i].names.items[label - 1] : text_of("");
    }
    if (state->in.how->reducer && state->in.how->key_count > 0)
        event_of_message(state->in.how,
                         name_of(state, &frame->events,
                                 label_at(state, &frame->events, row))); /* for its captures */
    hold_fields(rows->held, keep_fields(rows));
}

static void read_row(frame_reader *state, size_t row) {
    row_collector *rows = state->rows;
    const uint32_t event = event_at(state, row);
    moment time = {0};
    if (event == 0)
        tally_row(&rows->eventless, row + 1);
    else if (!rows->held->timed || read_time_at(state, row, &time))
        hold_frame_row(state, (stored_row){time, event - 1, key_at_row(state, row)}, row);
    else if (state->in.how->options.skip_bad_times)
        tally_row(&rows->timeless, row + 1);
    else
        fail_line(&state->in, row + 1, "this row has no time; fill it in, or add --skip-bad-times");
}

event_log *read_frame(reading *how, const episc_frame *frame) {
    static const episc_clock dates = {.style = EPISC_DATES, .unit = EPISC_SECOND};
    if (frame->events.kind != EPISC_LABELS || frame->keys.kind > EPISC_LABELS ||
        frame->times.kind > EPISC_REALS)
        episc_fail_usage(how->memory, "a frame's events and keys must be labels");
    if (how->options.format == EPISC_INPUT_GUESSED)
        settle_format(how, how->options.event.count ? EPISC_INPUT_CSV : EPISC_INPUT_LINES);
    event_log *log = new_log(how->memory);
    log->keeps_lines = true;
    pool *scratch = episc_pool_new(how->memory);
    frame_reader state = {.frame = frame,
                          .in = {.memory = scratch, .how = how, .name = "the frame", .log = log},
                          .events = POOL_ARRAY(scratch, uint32_t, frame->events.names.count + 1),
                          .keys = POOL_ARRAY(scratch, uint32_t, frame->keys.names.count + 1),
                          .text = {.memory = scratch}};
    start_log_file(log, state.in.name);
    state.rows = new_collector(&state.in, frame->keys.kind != EPISC_NO_VALUES,
                               frame->times.kind != EPISC_NO_VALUES);

    state.cells = POOL_ARRAY(scratch, episc_text, frame->field_names.count);
    state.rows->names = (text_span){frame->field_names.items, frame->field_names.count};
    state.rows->cells = (text_span){state.cells, frame->field_names.count};
    check_key_columns(&state.in, state.rows->names);
    calendar *times = &state.rows->held->times;
    times->kind = frame->times.kind > EPISC_LABELS ? PLAIN_NUMBER : NOT_A_TIME;
    times->unit = frame->times.kind == EPISC_INSTANTS ? 1 : times->unit;
    state.rows->given_clock = frame->times.kind == EPISC_INSTANTS ? &dates : NULL;
    RESERVE(scratch, state.rows->held->stored, episc_min(frame->count, MOST_STORED_ROWS));
    for (size_t row = 0; row < frame->count; row++) {
        if (row % ROWS_BETWEEN_CHECKS == 0)
            episc_progress(scratch, "reading the frame");
        read_row(&state, row);
    }
    finish_rows(state.rows);
    episc_pool_free(scratch);
    if (is_learning(how))
        learn_from_log(how, log);
    log->input = how->options;
    return log;
}
