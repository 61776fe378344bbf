#include "analysis/tasks/slots.h"

#include "analysis/tasks/tuning.h"
#include "core/syntax/pattern.h"
#include "host/events/raw.h"
#include "input/log/regroup.h"

/* Lines of a template that are tried, and how many lines from a task's own they may lie. */
enum { TRIED_LINES = 20, NEAR_LINES = 1000 };

slot_reader new_slot_reader(pool *memory, reading *how, const event_log *log) {
    const uint32_t count = interner_count(log->symbols);
    slot_reader reader = {log, NULL, !reads_by_layouts(how), POOL_ARRAY(memory, uint64_t, count)};
    if (log->fields->messages.count == 0)
        return reader;
    reader.matcher = episc_new_line_reader(memory, &tables_of(how)->set);
    for (uint32_t symbol = 1; symbol < count; symbol++) {
        episc_text rest = interner_key(log->symbols, symbol);
        episc_part_kind kind;
        for (uint32_t position = 0;
             position < EPISC_MAX_WILDCARDS && (kind = take_piece(&rest).kind) != EPISC_FIXED;
             position++)
            reader.words[symbol] |= (uint64_t)(kind == EPISC_WORD) << position;
    }
    return reader;
}

episc_texts wildcards_at(const slot_reader *reader, size_t item) {
    const log_row row = row_at(reader->log, item);
    const text_vector *messages = &reader->log->fields->messages;
    if (!reader->matcher || row.id == EPISC_END_SEQUENCE || !reader->words[row.id] ||
        row.row >= messages->count)
        return (episc_texts){0, NULL};
    episc_line line = {.message = messages->items[row.row], .template_number = EPISC_NO_TEMPLATE};
    const episc_text whole = first_line_of(episc_trim(line.message));
    if (reader->has_whole_lines)
        episc_read_line(reader->matcher, whole.bytes, whole.size, &line);
    else
        line.template_number = episc_match_template(&reader->matcher->matcher, line.message);
    return (episc_texts){
        line.template_number == EPISC_NO_TEMPLATE ? 0 : reader->matcher->matcher.value_count,
        reader->matcher->matcher.values};
}

/* `places` is by symbol, and counts from 1. Returns each value's first item, plus 1. */
static id_vector read_wildcards(pool *memory, const slot_reader *reader, const uint32_t *places,
                                uint32_t *values) {
    const event_log *log = reader->log;
    id_vector firsts = {0};
    for (uint32_t item = 0; item < log->ids.count; item++) {
        const uint32_t symbol = log->ids.items[item];
        if (symbol == EPISC_END_SEQUENCE || !places[symbol])
            continue;
        const episc_texts taken = wildcards_at(reader, item);
        if (places[symbol] > taken.count || taken.items[places[symbol] - 1].size == 0)
            continue;
        const episc_text value = taken.items[places[symbol] - 1];
        values[item] = episc_intern(&log->fields->values, value.bytes, value.size) + 1;
        while (firsts.count < values[item] || !firsts.items)
            PUSH(memory, firsts, 0);
        firsts.items[values[item] - 1] += firsts.items[values[item] - 1] ? 0 : item + 1;
    }
    return firsts;
}

/* The wildcard of a line that names a task which began near it, from 1; or 0. */
static uint32_t find_mention(const slot_reader *reader, const id_vector *firsts, size_t item) {
    const episc_texts taken = wildcards_at(reader, item);
    for (uint32_t position = 0; position < taken.count; position++) {
        const uint32_t value = episc_interner_find(
            &reader->log->fields->values, taken.items[position].bytes, taken.items[position].size);
        if (reader->words[reader->log->ids.items[item]] >> position & 1 && value < firsts->count &&
            firsts->items[value] && firsts->items[value] + (size_t)NEAR_LINES > item &&
            firsts->items[value] < item + NEAR_LINES)
            return position + 1;
    }
    return 0;
}

/* A rare message, which matters most, may lie outside the lines on which the key was chosen.
 * Returns the places that it adds. */
static uint32_t *add_late_slots(pool *memory, const slot_reader *reader, const id_vector *firsts,
                                const uint32_t *places) {
    const event_log *log = reader->log;
    const uint32_t count = interner_count(log->symbols);
    uint32_t *added = POOL_ARRAY(memory, uint32_t, count);
    struct {
        uint32_t tries, hits;
    } *votes = episc_allocate(memory, count, sizeof *votes);
    for (size_t item = 0; item < log->ids.count; item++) {
        const uint32_t symbol = log->ids.items[item];
        if (symbol == EPISC_END_SEQUENCE || places[symbol] || votes[symbol].tries == TRIED_LINES)
            continue;
        const uint32_t position = find_mention(reader, firsts, item);
        added[symbol] = added[symbol] ? added[symbol] : position;
        votes[symbol].tries++;
        votes[symbol].hits += position && position == added[symbol];
    }
    for (uint32_t symbol = 1; symbol < count; symbol++)
        added[symbol] =
            votes[symbol].hits >= 2 * SHARED_VALUES * votes[symbol].tries ? added[symbol] : 0;
    return added;
}

uint32_t *read_whole_key(pool *memory, const slot_reader *reader, slot_vector *slots) {
    const event_log *log = reader->log;
    if (slots->items[0].symbol == 0)
        return read_column(memory, log, slots->items[0].position);
    pool *scratch = episc_pool_new(memory);
    uint32_t *values = POOL_ARRAY(memory, uint32_t, log->ids.count);
    uint32_t *places = POOL_ARRAY(scratch, uint32_t, interner_count(log->symbols));
    for (size_t i = 0; i < slots->count; i++)
        places[slots->items[i].symbol] = slots->items[i].position + 1;
    const id_vector firsts = read_wildcards(scratch, reader, places, values);
    if (log->ids.count > KEY_SAMPLE) {
        places = add_late_slots(scratch, reader, &firsts, places);
        read_wildcards(scratch, reader, places, values);
        for (uint32_t symbol = 1; symbol < interner_count(log->symbols); symbol++)
            if (places[symbol])
                PUSH(memory, *slots, (slot){symbol, places[symbol] - 1});
    }
    episc_pool_free(scratch);
    return values;
}
