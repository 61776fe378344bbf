#include "input/log/replay.h"

#include "input/log/fields.h"

typedef struct {
    log_player *player;
    const event_log *log;
    const uint32_t *id_in_set;
    uint32_t fields[EPISC_MAX_KEYS];
} playing;

static playing start_playing(log_player *player, const event_log *log) {
    playing state = {
        player, log, player->names.set ? translate_names(&player->names, log) : NULL, {0}};
    if (log->ids.count > 0 && log->ids.items[0] != EPISC_END_SEQUENCE)
        player->form =
            (episc_event_form){has_times(log), log->clock, (uint32_t)player->key_names.count + 1};
    for (size_t i = 0; i < player->key_names.count; i++) {
        const episc_text name = player->key_names.items[i];
        state.fields[i] = log->fields
                              ? episc_interner_find(&log->fields->names, name.bytes, name.size)
                              : NOT_FOUND;
        if (state.fields[i] == NOT_FOUND && log->ids.count > 0)
            episc_fail(player->memory,
                       "the set has 'by %.*s', but this data has no such field; fields are a "
                       "table's columns, and the captures of a raw log",
                       BRIEF(name));
    }
    return state;
}

static void play_item(const playing *state, size_t index, size_t file) {
    log_player *player = state->player;
    const log_row row = row_at(state->log, index);
    episc_text keys[EPISC_MAX_KEYS];
    keys[0] = row.key ? key_at(state->log, index) : text_of("");
    for (size_t i = 0; i < player->key_names.count; i++)
        keys[i + 1] = value_in_row(state->log->fields, row.row, state->fields[i]);
    player->sink->take(player->sink,
                       &(episc_event){&player->form, row.time, episc_origin(file, 0, row.line),
                                      state->id_in_set ? state->id_in_set[row.id] : EPISC_OTHER,
                                      false, interner_key(state->log->symbols, row.id), keys});
}

void play_batch(void *player, const event_log *batch) {
    const playing state = start_playing(player, batch);
    episc_sink *sink = state.player->sink;
    for (size_t at = 0; at < batch->ids.count; at++) {
        if (batch->ids.items[at] == EPISC_END_SEQUENCE)
            sink->end(sink);
        else
            play_item(&state, at, state.player->file);
    }
    sink->pause(sink, (episc_pause){false, INT64_MIN});
}

typedef struct {
    int64_t time;
    uint32_t line;
    uint32_t index;
} dated_item;

static int compare_dated(const void *left, const void *right) {
    const dated_item *a = left;
    const dated_item *b = right;
    return a->time != b->time   ? COMPARE(a->time, b->time)
           : a->line != b->line ? COMPARE(a->line, b->line)
                                : COMPARE(a->index, b->index);
}

/* Ties go by their lines, but each sequence keeps its own order. */
static void replay_range(const playing *state, size_t first, size_t end, size_t file) {
    pool *scratch = episc_pool_new(state->player->memory);
    VECTOR(dated_item) items = {0};
    const uint32_t *ids = state->log->ids.items;
    for (size_t at = first; at < end; at++) {
        const log_row row = row_at(state->log, at);
        if (row.id == EPISC_END_SEQUENCE)
            continue;
        const dated_item *last =
            at > first && ids[at - 1] != EPISC_END_SEQUENCE ? &items.items[items.count - 1] : NULL;
        const dated_item item = {
            last && !row.has_time ? last->time : row.time,
            (uint32_t)episc_max(row.line,
                                last && (last->time == row.time || !row.has_time) ? last->line : 0),
            (uint32_t)at};
        PUSH(scratch, items, item);
    }
    episc_sort(items.items, items.count, sizeof *items.items, compare_dated);
    for (size_t i = 0; i < items.count; i++) {
        play_item(state, items.items[i].index, file);
        episc_check(episc_context_of(scratch));
    }
    state->player->sink->end(state->player->sink);
    episc_pool_free(scratch);
}

/* Sequences run side by side until a key comes again, or the file ends. */
void replay_log(log_player *player, const event_log *log) {
    const playing state = start_playing(player, log);
    size_t *seen = POOL_ARRAY(player->memory, size_t, interner_count(log->key_names));
    size_t file = 0;
    for (size_t first = 0, end = 0; first < log->ids.count; first = end) {
        while (file + 1 < log->files.count && log->files.items[file + 1].first <= first)
            file++;
        const size_t limit =
            file + 1 < log->files.count ? log->files.items[file + 1].first : log->ids.count;
        for (; end < limit && seen[row_at(log, end).key] != first + 1;
             end = sequence_end(log, end) + 1)
            seen[row_at(log, end).key] = first + 1;
        replay_range(&state, first, end,
                     log->files.count && log->files.items[file].lines_before == 0
                         ? player->file + file
                         : player->file);
    }
}
