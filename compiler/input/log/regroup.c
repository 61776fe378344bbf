#include "input/log/regroup.h"

typedef struct {
    const event_log *from;
    event_log *to;
    regrouping how;
    uint32_t *next;   /* by item, less the first: the next with its value, or 0 */
    uint32_t *latest; /* by value: 1 + its last item so far */
    id_vector heads;
} regrouper;

static void copy_group(const regrouper *state, uint32_t head) {
    const uint32_t value = state->how.values[head];
    const episc_text name =
        state->how.names ? interner_key(state->how.names, value - 1) : key_at(state->from, head);
    const uint32_t key = name.size ? key_in_log(state->to, name) : 0;
    uint32_t item = head;
    do {
        log_row row = row_at(state->from, item);
        row.key = key;
        add_row(state->to, row);
        item = state->next[item - state->how.first];
    } while (item != 0);
    end_log_sequence(state->to);
    state->latest[value] = 0;
}

static void regroup_sequence(regrouper *state, pool *scratch, size_t first, size_t end) {
    state->heads.count = 0;
    for (uint32_t item = (uint32_t)first; item < end; item++) {
        const uint32_t value = state->how.values[item];
        if (value == 0)
            continue;
        if (state->latest[value] == 0)
            PUSH(scratch, state->heads, item);
        else
            state->next[state->latest[value] - 1 - state->how.first] = item;
        state->latest[value] = item + 1;
    }
    for (size_t i = 0; i < state->heads.count; i++)
        copy_group(state, state->heads.items[i]);
}

event_log *regroup_log(pool *memory, const event_log *log, regrouping how) {
    pool *scratch = episc_pool_new(memory);
    regrouper state = {log,
                       new_log(memory),
                       how,
                       POOL_ARRAY(scratch, uint32_t, how.end - how.first + 1),
                       POOL_ARRAY(scratch, uint32_t, (size_t)how.value_count + 1),
                       {0}};
    event_log *made = state.to;
    made->symbols = log->symbols;
    made->fields = log->fields;
    made->clock = log->clock;
    made->input = log->input;
    made->keeps_lines = log->lines.count > 0;
    for (size_t first = how.first, end, file = 0; first < how.end; first = end + 1) {
        end = (size_t)episc_min(sequence_end(log, first), how.end);
        for (; file < log->files.count && log->files.items[file].first <= first; file++) {
            PUSH(memory, made->files, log->files.items[file]);
            made->files.items[file].first = made->ids.count;
        }
        regroup_sequence(&state, scratch, first, end);
    }
    episc_pool_free(scratch);
    return made;
}

event_log *filter_log(pool *memory, const event_log *log, const uint32_t *is_kept) {
    return regroup_log(memory, log, (regrouping){is_kept, 1, NULL, 0, log->ids.count});
}

uint32_t *read_column(pool *memory, const event_log *log, uint32_t column) {
    uint32_t *values = POOL_ARRAY(memory, uint32_t, log->ids.count);
    for (size_t item = 0; item < log->ids.count; item++) {
        const cell_span cells = cells_of(log->fields, row_at(log, item).row);
        for (size_t i = 0; i < cells.count; i++)
            values[item] = cells.items[i].field == column ? cells.items[i].value + 1 : values[item];
    }
    return values;
}
