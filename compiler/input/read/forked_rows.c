#include "input/read/forked_rows.h"

enum { MOST_FORKED_NAMES = 1 << 16 };

/* A templater remembers the messages above, and the first time settles the kind of all. Rows that
 * go on at once cannot wait to learn whether a second time column is a clock. */
bool can_fork_rows(const row_collector *rows) {
    const reading *how = rows->in->how;
    return !(rows->is_live && how->options.time.count > 1) && !how->reducer &&
           (!how->options.templates || is_learning(how)) &&
           (!rows->held->timed || rows->held->times.kind != NOT_A_TIME);
}

row_collector *fork_rows(const row_collector *rows, reader *in) {
    row_collector *fork = new_collector(in, rows->keyed, rows->held->timed);
    in->log->keeps_lines = true;
    fork->is_fork = true;
    fork->held->times = fork_calendar(in->memory, &rows->held->times);
    return fork;
}

void join_tally(row_tally *tally, row_tally *fork, uint64_t lines_before) {
    if (tally->count == 0)
        tally->first = lines_before + fork->first;
    tally->count += fork->count;
    fork->count = 0;
}

/* Both number names as they first come, so the fork's new ones keep their order. */
static void number_names(pool *memory, id_vector *numbers, const interner *fork, interner *names) {
    for (uint32_t own = (uint32_t)numbers->count; own < interner_count(fork); own++) {
        const episc_text name = interner_key(fork, own);
        PUSH(memory, *numbers, episc_intern(names, name.bytes, name.size));
    }
}

/* Returns the row's number among the log's fields, or 0 if it keeps none. */
static uint32_t join_cells(field_table *fields, const field_table *fork,
                           const row_numbering *numbers, size_t row) {
    if (!fields)
        return 0;
    const cell_span cells = cells_of(fork, (uint32_t)row + 1);
    for (const field_cell *cell = cells.items; cell < PAST(cells.items, cells.count); cell++)
        add_numbered_cell(fields, (field_cell){numbers->fields.items[cell->field],
                                               numbers->values.items[cell->value]});
    return end_fields(fields);
}

static void stream_forked(event_log *log, const held_rows *fork, const row_numbering *numbers,
                          uint64_t lines_before) {
    for (size_t i = 0; i < fork->stored.count; i++)
        add_event_with_fields(log, interner_key(&fork->events, fork->stored.items[i].event),
                              lines_before + fork->lines.items[i],
                              join_cells(log->fields, fork->log->fields, numbers, i));
}

static void pass_forked(row_collector *rows, held_rows *fork, uint64_t lines_before) {
    episc_text keys[EPISC_MAX_KEYS];
    for (uint32_t i = 0; i < fork->stored.count; i++) {
        const stored_row *row = &fork->stored.items[i];
        const uint32_t line = fork->lines.items[i];
        keys[0] = text_after(interner_key(&fork->keys, row->key), fork->key_prefix);
        for (uint32_t key = 0; key < rows->in->how->key_count; key++)
            keys[key + 1] = value_in_row(fork->log->fields, i + 1, key);
        join_calendar(&rows->held->times, &fork->times, line, lines_before);
        pass_live_row(rows, interner_key(&fork->events, row->event), keys, row->time,
                      lines_before + line);
    }
}

static void hold_forked(held_rows *held, const held_rows *fork, row_numbering *numbers,
                        uint64_t lines_before) {
    number_names(numbers->memory, &numbers->events, &fork->events, &held->events);
    number_names(numbers->memory, &numbers->keys, &fork->keys, &held->keys);
    for (size_t i = 0; i < fork->stored.count; i++) {
        const stored_row *row = &fork->stored.items[i];
        hold_numbered_row(held,
                          (stored_row){row->time, numbers->events.items[row->event],
                                       numbers->keys.items[row->key]},
                          lines_before + fork->lines.items[i]);
        hold_fields(held, join_cells(held->log->fields, fork->log->fields, numbers, i));
        if (i < fork->counters.count)
            hold_counter(held, fork->counters.items[i], fork->counter_digits);
    }
    held->counters_may_be_clocks &= fork->counters_may_be_clocks;
}

void join_rows(row_collector *rows, row_collector *fork, row_numbering *numbers,
               uint64_t lines_before) {
    field_table *fields = rows->in->log->fields;
    field_table *forked = fork->in->log->fields;

    if (fields) {
        number_names(numbers->memory, &numbers->fields, &forked->names, &fields->names);
        number_names(numbers->memory, &numbers->values, &forked->values, &fields->values);
    }
    if (rows->is_live)
        pass_forked(rows, fork->held, lines_before);
    else if (rows->keyed || rows->held->timed)
        hold_forked(rows->held, fork->held, numbers, lines_before);
    else
        stream_forked(rows->in->log, fork->held, numbers, lines_before);
    join_calendar(&rows->held->times, &fork->held->times, UINT64_MAX, lines_before);
    join_tally(&rows->eventless, &fork->eventless, lines_before);
    join_tally(&rows->keyless, &fork->keyless, lines_before);
    join_tally(&rows->timeless, &fork->timeless, lines_before);
    held_rows *emptied = fork->held;
    emptied->stored.count = emptied->lines.count = 0;
    emptied->fields.count = emptied->counters.count = 0;
    if (forked)
        forget_cells(forked);
}

bool has_many_names(const row_collector *fork) {
    const field_table *fields = fork->in->log->fields;
    return fork->held->events.keys.count + fork->held->keys.keys.count +
               (fields ? fields->names.keys.count + fields->values.keys.count : 0) >
           MOST_FORKED_NAMES;
}
