#include "input/read/sorted_rows.h"

#include "base/random.h"
#include "base/relay.h"

#include <assert.h>
#include <inttypes.h>

enum {
    COMMON_TIES_PERCENT = 5,
    LOOK_AHEAD = 24,
    ROWS_AT_A_TIME = 128,
    ROWS_IN_BATCH = 1 << 13, /* they stay in the cache from sorting to adding */
    MOST_PREPARED = 1 << 18  /* a bound on each slot's memory */
};

typedef struct {
    int64_t whole;
    int64_t counter;
    uint32_t nanos;
    uint32_t rank; /* among ties */
    uint32_t event;
    uint32_t line;
    uint32_t fields;
} timed_event;

/* The rows of some keys in a row. */
typedef struct {
    pool *memory;
    uint32_t first_key;
    uint32_t end_key;
    VECTOR(timed_event) events;
    uint64_t tied;
} key_batch;

/* The log's id for one of our events, looked up once for each edition of its names. */
typedef struct {
    uint32_t id;
    uint32_t edition;
} known_id;

typedef struct {
    held_rows *held;
    uint32_t *starts; /* by key, into `order` */
    uint32_t *order;  /* the rows' numbers, grouped by key */
    uint32_t next_key;
    known_id *known;
    bool shuffles;
    uint64_t random;
    uint64_t tied;
    key_batch batches[EPISC_RELAY_SLOTS];
    key_batch own; /* for those that are not prepared */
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

/* Returns how many tie with another. */
static uint64_t order_by_time(timed_event *events, size_t count) {
    bool sorted = true;
    uint64_t tied = 0;
    for (size_t i = 1; i < count && sorted; i++)
        sorted = compare_times(&events[i - 1], &events[i]) < 0;
    if (!sorted)
        episc_sort(events, count, sizeof *events, compare_times);
    for (size_t i = 1, first = 0; i < count; i++) {
        first = is_tie(&events[first], &events[i]) ? first : i;
        tied += (size_t)(i > first) + (i == first + 1);
    }
    return tied;
}

static void shuffle_ties(timed_event *events, size_t count, uint64_t *random) {
    for (size_t i = 1, first = 0; i < count; i++) {
        first = is_tie(&events[first], &events[i]) ? first : i;
        if (i > first) {
            timed_event *other = &events[first + random_below(random, i - first + 1)];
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

/* A counting sort. Each key's entry moves from its start to the next key's. */
static void group_by_key(sequence_sorter *sorter) {
    const held_rows *held = sorter->held;
    const size_t keys = held->rows_of_key.count;
    uint32_t *starts = sorter->starts = POOL_ARRAY(held->memory, uint32_t, keys + 2);
    uint32_t *order = sorter->order = POOL_ARRAY(held->memory, uint32_t, held->stored.count);
    for (uint32_t key = 0; key < keys; key++)
        starts[key + 2] = starts[key + 1] + held->rows_of_key.items[key];
    for (uint32_t i = 0; i < held->stored.count; i++)
        order[starts[held->stored.items[i].key + 1]++] = i;
    assert(starts[keys] == held->stored.count);
}

static uint32_t id_in_log(const sequence_sorter *sorter, uint32_t event) {
    event_log *log = sorter->held->log;
    known_id *known = &sorter->known[event];
    if (known->edition != log->edition)
        *known = (known_id){symbol_in_log(log, interner_key(&sorter->held->events, event)),
                            log->edition};
    return known->id;
}

static void add_sequence(const sequence_sorter *sorter, uint32_t key, const timed_event *events,
                         size_t count) {
    const held_rows *held = sorter->held;
    const episc_text name = interner_key(&held->keys, key);
    const uint32_t key_id = name.size > held->key_prefix
                                ? key_in_log(held->log, text_after(name, held->key_prefix))
                                : 0;
    const bool has_times = held->timed && !held->hides_times;
    log_row rows[ROWS_AT_A_TIME];
    for (size_t i = 0; i < count; i++) {
        const timed_event *next = &events[i];
        log_row *row = &rows[i % ROWS_AT_A_TIME];
        *row =
            (log_row){id_in_log(sorter, next->event), key_id, next->line, 0, false, next->fields};
        row->has_time =
            has_times && to_nanoseconds(&held->times, next->whole, next->nanos, &row->time);
        if (!row->has_time && has_times && held->how->uses_times)
            fail_out_of_range(&held->times, row->line);
        if (i + 1 == count || (i + 1) % ROWS_AT_A_TIME == 0)
            add_rows(held->log, rows, i % ROWS_AT_A_TIME + 1);
    }
    end_log_sequence(held->log);
}

/* A key's rows lie all over memory, so they are asked for well ahead. */
static void gather_rows(const sequence_sorter *sorter, key_batch *batch) {
    const held_rows *held = sorter->held;
    const uint32_t *order = sorter->order;
    const uint32_t *lines = held->lines.items;
    const uint32_t first = sorter->starts[batch->first_key];
    const uint32_t end = sorter->starts[batch->end_key];
    RESERVE(batch->memory, batch->events, end - first + 1);
    batch->events.count = end - first;
    for (uint32_t at = first; at < end; at++) {
        const uint32_t ahead = order[episc_min(at + LOOK_AHEAD, held->stored.count - 1)];
        __builtin_prefetch(&held->stored.items[ahead]);
        __builtin_prefetch(&held->stored.items[ahead].key);
        if (lines)
            __builtin_prefetch(&lines[ahead]);
        const uint32_t number = order[at];
        const stored_row *row = &held->stored.items[number];
        batch->events.items[at - first] =
            (timed_event){row->time.whole,
                          number < held->counters.count ? held->counters.items[number] : 0,
                          row->time.nanos,
                          at,
                          row->event,
                          lines ? lines[number] : 0,
                          held->fields.count ? held->fields.items[number] : 0};
    }
}

static size_t rows_between(const sequence_sorter *sorter, uint32_t first_key, uint32_t end_key) {
    return sorter->starts[end_key] - sorter->starts[first_key];
}

static void sort_batch(const sequence_sorter *sorter, key_batch *batch) {
    gather_rows(sorter, batch);
    for (uint32_t key = batch->first_key; sorter->held->timed && key < batch->end_key; key++)
        batch->tied +=
            order_by_time(batch->events.items + rows_between(sorter, batch->first_key, key),
                          rows_between(sorter, key, key + 1));
}

static bool take_keys(void *context, size_t slot) {
    sequence_sorter *sorter = context;
    key_batch *batch = &sorter->batches[slot];
    batch->memory = batch->memory ? batch->memory : episc_pool_new(sorter->held->memory);
    batch->first_key = sorter->next_key;
    while (sorter->next_key < sorter->held->rows_of_key.count &&
           rows_between(sorter, batch->first_key, sorter->next_key) < ROWS_IN_BATCH)
        sorter->next_key++;
    batch->end_key = sorter->next_key;
    batch->events.count = batch->tied = 0;
    return batch->end_key > batch->first_key;
}

static void prepare_keys(void *context, size_t slot) {
    sequence_sorter *sorter = context;
    key_batch *batch = &sorter->batches[slot];
    if (rows_between(sorter, batch->first_key, batch->end_key) <= MOST_PREPARED)
        sort_batch(sorter, batch);
}

static void add_keys(void *context, size_t slot, bool is_prepared) {
    sequence_sorter *sorter = context;
    key_batch *batch = &sorter->batches[slot];
    if (!is_prepared || batch->events.count == 0) {
        sorter->own.first_key = batch->first_key;
        sorter->own.end_key = batch->end_key;
        sorter->own.events.count = sorter->own.tied = 0;
        sort_batch(sorter, batch = &sorter->own);
    }
    sorter->tied += batch->tied;
    for (uint32_t key = batch->first_key; key < batch->end_key; key++) {
        timed_event *events = batch->events.items + rows_between(sorter, batch->first_key, key);
        const size_t count = rows_between(sorter, key, key + 1);
        if (sorter->shuffles && sorter->held->timed)
            shuffle_ties(events, count, &sorter->random);
        add_sequence(sorter, key, events, count);
    }
}

void sort_rows_into_log(held_rows *held) {
    const episc_seed seed = held->how->options.shuffle_ties;
    sequence_sorter sorter = {.held = held,
                              .known =
                                  POOL_ARRAY(held->memory, known_id, interner_count(&held->events)),
                              .shuffles = seed.is_given,
                              .random = seed.value,
                              .own = {.memory = held->memory}};
    group_by_key(&sorter);
    episc_run_relay(held->memory, held->how->threads,
                    &(episc_relay){take_keys, prepare_keys, add_keys, &sorter});
    note_ties(held, &sorter);
}
