/* Slots, the places where a log's lines hold values: columns, and the wildcards of templates. */
#ifndef EPISC_TASKS_SLOTS_H
#define EPISC_TASKS_SLOTS_H
#include "input/read/reading.h"

/* With symbol 0, `position` is a column of the log's fields. */
typedef struct {
    uint32_t symbol;
    uint32_t position;
} slot;

typedef VECTOR(slot) slot_vector;

typedef struct {
    const event_log *log;
    episc_line_reader *matcher; /* NULL if the log has no messages */
    bool has_whole_lines;       /* as its messages, which a table's may be */
    uint64_t *words;            /* by symbol: a bit for each <*> of its template */
} slot_reader;

slot_reader new_slot_reader(pool *memory, reading *how, const event_log *log);

/* What the wildcards of an event's template took. It lasts until the next call. */
episc_texts wildcards_at(const slot_reader *reader, size_t item);

/* A column, or at most one wildcard of each template. */
typedef struct {
    slot_vector slots;
    uint32_t *values; /* by item of the range: from 1 among the fields' values, or 0 */
    size_t events;
} candidate_key;

typedef VECTOR(candidate_key) candidate_keys;

/* Joins the slots whose values go together in a range of items. The keys with the most events come
 * first. */
candidate_keys find_candidates(pool *memory, const slot_reader *reader, size_t first, size_t end);

/* Its values by item, for the whole log. Templates that the range lacked may add slots. */
uint32_t *read_whole_key(pool *memory, const slot_reader *reader, slot_vector *slots);

#endif
