/* The log: what every reader makes, and every analysis takes. It is held whole, or else handed to a
 * drain in batches, and then takes constant memory. */
#ifndef EPISC_LOG_LOG_H
#define EPISC_LOG_LOG_H

#include "base/clock.h"
#include "base/interner.h"
#include "base/text.h"
#include "episc_compiler.h"
#include "input/log/fields.h"

typedef struct episc_log event_log;

/* Takes a batch. A sequence with keys or times is never cut. */
typedef void log_drain(void *context, const event_log *batch);

typedef struct {
    size_t first; /* its first item */
    const char *name;
    uint64_t lines_before; /* if it continues others: lines are counted through them all */
} log_file;

struct episc_log {
    pool *memory;

    /* Ids number the symbols from 1; 0 is an event too long to be a symbol. EPISC_END_SEQUENCE
     * follows each sequence, and none is empty. Each other column is empty, or as long. */
    id_vector ids;
    id_vector keys; /* 0 for none */
    VECTOR(int64_t) times;
    id_vector lines;     /* 0 for none */
    id_vector rows;      /* in `fields`; 0 for none */
    field_table *fields; /* or NULL */
    VECTOR(log_file) files;

    interner *symbols;
    interner *key_names;
    uint64_t name_bytes;
    uint32_t edition; /* a drained log forgets its names when they grow many, and counts that */

    /* Of all that was added, drained or not. */
    uint64_t events;
    uint64_t sequences;
    uint64_t timed_events;
    uint64_t tied_events; /* that kept the file's order */
    bool in_sequence;
    episc_clock clock;

    episc_input_options input; /* how it was read */
    const char *needs_times;   /* if so, what to advise when an event has none */
    bool keeps_lines;
    bool is_half; /* from split_log */
    log_drain *drain;
    void *drain_context;
};

typedef struct {
    uint32_t id;
    uint32_t key;
    uint64_t line;
    int64_t time;
    bool has_time;
    uint32_t row;
} log_row;

event_log *new_log(pool *memory);
event_log *new_drained_log(pool *memory, log_drain *drain, void *context);

/* The numbers of names. Adding a row keeps them valid; what may drain the log does not. */
uint32_t symbol_in_log(event_log *log, episc_text symbol);
uint32_t key_in_log(event_log *log, episc_text key);
void add_row(event_log *log, log_row row);
void add_rows(event_log *log, const log_row *rows, size_t count);
log_row row_at(const event_log *log, size_t index);

/* These may drain the log. */
void add_event(event_log *log, episc_text symbol, uint64_t line);
void add_event_with_fields(event_log *log, episc_text symbol, uint64_t line, uint32_t row);
void end_log_sequence(event_log *log);
void drain_log(event_log *log);
void append_log(event_log *log, const event_log *other);

/* Fails, with that advice, unless every event so far has a time. */
void require_times(const event_log *log, const char *advice);

void start_log_file(event_log *log, const char *name);

/* Adds a file that continues the last, after so many lines. */
void join_log_file(event_log *log, const char *name, uint64_t lines_before);

/* The file that holds a line of the last files joined. */
log_file find_joined_file(const event_log *log, uint64_t line);

/* Gives each symbol of a log that is held whole another name. Some may then be one. */
void rename_symbols(event_log *log, episc_text (*rename)(void *context, episc_text symbol),
                    void *context);

/* Where the sequence that holds an item ends: at its EPISC_END_SEQUENCE, or with the batch. */
size_t sequence_end(const event_log *log, size_t index);

static inline bool has_times(const event_log *log) {
    return log->times.count > 0 && log->timed_events == log->events;
}

/* Its bytes are NULL if the item has none. */
episc_text key_at(const event_log *log, size_t index);

/* "12 events in 3 sequences" */
const char *describe_log(pool *memory, const event_log *log);

/* An item's key, time and line, as far as the log has them. It is empty if it has none. */
const char *describe_place(pool *memory, const event_log *log, size_t index);

/* The first item of a range of one sequence whose time is this or later, or else the range's end.
 */
size_t first_from_time(const event_log *log, size_t first, size_t end, int64_t time);

/* In the item's own file, or 0. */
uint32_t line_at(const event_log *log, size_t index);

#endif
