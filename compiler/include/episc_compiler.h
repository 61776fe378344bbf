/* episc as a library: parse and compile episode sets, read logs, and mine, discover and test.
 *
 * No function exits, prints, or touches signals or allocators. Each returns how it ended, and after
 * a failure episc_error has the message, nothing has leaked, and the context can be used again.
 * Options that are all zeros, or NULL, are the defaults.
 *
 * A context serves one call at a time, and different contexts share nothing. Give each result to
 * episc_free, before its context goes.
 *
 * GMP cannot unwind, and aborts when memory runs out. So the size of its work is bounded first, and
 * the memory for it is tried; only another thread that takes that memory meanwhile can defeat this.
 */
#ifndef EPISC_COMPILER_H
#define EPISC_COMPILER_H

#include "episc_job.h"
#include "episc_rules.h"
#include "episc_summary.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct episc_context episc_context;

/* `host` may be NULL. Returns NULL when memory runs out. */
episc_context *episc_context_new(const episc_host *host);
void episc_context_free(episc_context *context);

/* The message of the last call that failed. */
const char *episc_error(const episc_context *context);

/* Ends the running call, or else the next, with EPISC_CANCELLED. Safe in any thread, and in a
 * signal handler. */
void episc_cancel(episc_context *context);

/* Has a call that reads live input end as if the input had. As safe as episc_cancel. */
void episc_stop_following(episc_context *context);

/* Takes any result, or NULL. What a later result needs of it stays until that one goes too. */
void episc_free(const void *result);

/* ---- Options. Each field stands for the flag of its name: see `man episc`. ---- */

typedef enum {
    EPISC_INPUT_GUESSED,
    EPISC_INPUT_TOKENS,
    EPISC_INPUT_LINES,
    EPISC_INPUT_CHARS,
    EPISC_INPUT_TEXT,
    EPISC_INPUT_CSV,
    EPISC_INPUT_JSONL,
    EPISC_INPUT_XES,
    EPISC_INPUT_SPMF,
    EPISC_INPUT_FASTA,
    EPISC_INPUT_LOG
} episc_input_format;

typedef enum { EPISC_DATES_GUESSED, EPISC_DMY, EPISC_MDY, EPISC_YMD } episc_date_order;

typedef enum { EPISC_TIES_BY_FORMAT, EPISC_TIES_UNORDERED, EPISC_TIES_FILE } episc_ties;
typedef enum {
    EPISC_UNIT_GUESSED,
    EPISC_SECONDS,
    EPISC_MILLISECONDS,
    EPISC_MICROSECONDS,
    EPISC_NANOSECONDS
} episc_time_unit;

typedef enum { EPISC_DECIMAL_GUESSED, EPISC_DECIMAL_POINT, EPISC_DECIMAL_COMMA } episc_decimal_mark;

enum { EPISC_MAX_COLUMNS = 64 };

typedef struct {
    size_t count;
    const episc_text *items;
} episc_texts;

typedef struct {
    size_t count;
    const char *names[EPISC_MAX_COLUMNS];
} episc_columns;

typedef struct {
    bool is_given;
    uint64_t value;
} episc_seed;

typedef struct {
    episc_input_format format;
    bool per_line;
    episc_columns event;
    episc_columns key;
    episc_columns time;
    episc_date_order date_order;
    episc_time_unit time_unit;
    episc_ties ties;
    episc_seed shuffle_ties;
    char delimiter;
    bool no_header;
    const char *stem;
    const char *stop;
    const char *encoding;
    const char *pattern;
    bool templates;
    const char *classifier;
    episc_decimal_mark decimal;
    bool skip_bad_times;
    episc_texts known_templates; /* a set's `template` lines; with none, they are learned */
    episc_texts layouts; /* its `line` statements, each as the layout, the time and the role, with
                            zero bytes between */
} episc_input_options;

/* Sets an option by the name and the value that an .ep file's `input` line gives it; the format is
 * "input". The value must stay. Returns NULL, or else what the option takes. */
const char *episc_set_input_option(episc_input_options *options, const char *name,
                                   const char *value);

/* Symbols, times, keys and source lines, held in memory. */
typedef struct episc_log episc_log;

/* A log, or else files. "-", or no path at all, is standard input. */
typedef struct {
    const char *const *paths;
    size_t count;
    const episc_log *log;
} episc_data;

typedef enum { EPISC_NO_LIMIT, EPISC_IN_EVENTS, EPISC_IN_TIME } episc_limit_kind;

typedef struct {
    episc_limit_kind kind;
    uint64_t size; /* events, or nanoseconds */
} episc_limit;

/* Reads "10" or "1.5m". Returns NULL, or else what a limit must be. */
const char *episc_parse_limit(const char *text, episc_limit *limit);

/* What all calls share. A field that is set overrides what an episode set says. */
typedef struct {
    episc_input_options input;
    episc_effort effort;
    episc_limit window;
    episc_null null;
    uint64_t max_states;
    episc_data train; /* here no path means none */
    bool exact;
    bool follow; /* these two are for episc_watch, episc_check_set and episc_write_events */
    episc_limit late;
    const char *state; /* these two are for episc_watch, and the first for episc_check_set */
    bool disjoint;
    episc_tail tail;
} episc_options;

/* ---- Sets ---- */

/* An episode set, as written or mined. */
typedef struct episc_catalog episc_catalog;

episc_outcome episc_parse_file(episc_context *context, const char *path, const episc_catalog **set);
episc_outcome episc_parse_text(episc_context *context, const char *name, episc_text text,
                               const episc_catalog **set);

/* What the set's `input` line says. */
const episc_input_options *episc_input_of(const episc_catalog *set);

/* The fields by which its data can be parted: those after `by`, if all its statements have the
 * same; or none, if they all go by the set's own key. NULL if they differ. */
const episc_texts *episc_shared_key_of(const episc_catalog *set);

/* Writes a set as an .ep file. `path`, which may be NULL, is where that will lie. */
episc_outcome episc_write_set(episc_context *context, const episc_catalog *set, FILE *out,
                              const char *path);

/* A compiled set. */
typedef struct episc_program episc_program;

episc_outcome episc_compile(episc_context *context, const episc_catalog *set,
                            const episc_options *options, const episc_program **compiled);

/* The tables that generated source would define. The second is NULL unless the set is timed. */
const episc_set *episc_tables_of(const episc_program *compiled);
const episc_timed_set *episc_timed_tables_of(const episc_program *compiled);

typedef struct {
    const char *prefix; /* NULL for "scanner" */
    bool no_main;
    bool standalone;
    bool header; /* write the header, not the source */
} episc_source_options;

episc_outcome episc_write_source(episc_context *context, const episc_program *compiled,
                                 const episc_source_options *options, FILE *out);

typedef enum { EPISC_DRAW_M, EPISC_DRAW_SM, EPISC_DRAW_CO } episc_drawn_machine;

typedef struct {
    episc_drawn_machine machine;
    const char *const *only; /* episodes, by name or text */
    size_t only_count;
    bool svg; /* run Graphviz's `dot` on the graph */
} episc_graph_options;

episc_outcome episc_write_graph(episc_context *context, const episc_program *compiled,
                                const episc_graph_options *options, FILE *out);

/* The machines' sizes, and what chance gives each episode. */
episc_outcome episc_write_expectations(episc_context *context, const episc_program *compiled,
                                       episc_format format, FILE *out);

/* ---- Data. Where there is a `set`, it says how to read, and may be NULL. ---- */

episc_outcome episc_read_log(episc_context *context, const episc_catalog *set,
                             const episc_data *data, const episc_options *options,
                             const episc_log **log);

typedef enum {
    EPISC_NO_VALUES,
    EPISC_LABELS,   /* int32_t: an index into `names`, or below 0 for none */
    EPISC_INTEGERS, /* int64_t; this and the next two are for times, and INT64_MIN is none */
    EPISC_INSTANTS, /* int64_t: nanoseconds since 1970 */
    EPISC_REALS     /* double; NaN is none */
} episc_value_kind;

typedef struct {
    episc_value_kind kind;
    const void *values;
    episc_texts names;
} episc_column;

/* Rows in any order, as a table has them. A row's line is its number, from 1. */
typedef struct {
    size_t count;
    episc_column events;
    episc_column keys;
    episc_column times;
    episc_texts field_names; /* of further columns of labels, for `by` and for a summary's keys */
    const episc_column *fields;
} episc_frame;

/* Reads arrays as the options would read those columns of a CSV file. */
episc_outcome episc_read_frame(episc_context *context, const episc_catalog *set,
                               const episc_frame *frame, const episc_options *options,
                               const episc_log **log);

/* A log's columns. EPISC_END_SEQUENCE follows each sequence in `symbols`. The others have an item
 * for each of those, or are NULL. */
typedef struct {
    size_t count;
    const uint32_t *symbols;
    const uint32_t *keys;  /* 0 for none */
    const int64_t *times;  /* nanoseconds */
    const uint32_t *lines; /* 0 for none */
    const episc_text *symbol_names;
    const episc_text *key_names;
    episc_texts templates; /* that its messages were reduced to */
} episc_log_columns;

episc_log_columns episc_columns_of(const episc_log *log);

/* Writes the stream that scanners read. */
episc_outcome episc_write_events(episc_context *context, const episc_catalog *set,
                                 const episc_data *data, const episc_options *options, FILE *out);

/* Writes each kind of event with its count, and for a template an example. */
episc_outcome episc_write_templates(episc_context *context, const episc_catalog *set,
                                    const episc_data *data, const episc_options *options,
                                    episc_format format, FILE *out);

typedef struct {
    uint64_t events;
    uint64_t length; /* of a sequence; 0 for one of them all */
    uint64_t seed;
} episc_simulation;

episc_outcome episc_simulate(episc_context *context, const episc_catalog *set,
                             const episc_options *options, const episc_simulation *draw, FILE *out);

/* ---- Analyses ---- */

typedef struct {
    uint64_t min_support;
    uint32_t max_nodes;
    uint64_t max_episodes;
} episc_mine_options;

episc_outcome episc_mine(episc_context *context, const episc_data *data,
                         const episc_options *options, const episc_mine_options *mining,
                         const episc_catalog **set);

/* A job that saves counts or lists windows has no `results` or `order`. */
typedef struct {
    const episc_catalog *catalog; /* a part of this result: do not free it */
    const episc_set *set;
    const episc_result *results;      /* by episode */
    const episc_slide_result *slides; /* likewise, under the slide test; or NULL */
    const uint32_t *order;            /* the episodes, strongest first */
    uint64_t events;
    uint64_t sequences;
    uint32_t tested;
    uint32_t significant;
    uint32_t leaders;
} episc_verdict;

/* These also write the report, if the job has somewhere for it. `verdict` may be NULL. */
episc_outcome episc_test_set(episc_context *context, const episc_catalog *set,
                             const episc_data *data, const episc_options *options,
                             const episc_job_options *job, const episc_verdict **verdict);

/* Mines options->train and tests on the data, or else each on a half of the data. */
episc_outcome episc_discover(episc_context *context, const episc_data *data,
                             const episc_options *options, const episc_mine_options *mining,
                             const episc_job_options *job, const episc_verdict **verdict);

typedef struct {
    double alpha;
    double min_lift;               /* 0 for 2 */
    bool no_key EPISC_ADDED;       /* look for none */
    double exceptions EPISC_ADDED; /* the share of tasks that may break a rule: 0 for 0.05, and
                                      below 0 for none */
} episc_summary_options;

episc_outcome episc_summarize(episc_context *context, const episc_data *data,
                              const episc_options *options, const episc_summary_options *search,
                              const episc_summary **summary);

typedef struct {
    episc_format format;
    uint32_t width; /* of a table; 0 for 100 */
    bool colour;
    bool all;
} episc_summary_style;

episc_outcome episc_write_summary(episc_context *context, const episc_summary *summary,
                                  const episc_summary_style *style, FILE *out);

/* Writes each window as it completes, and notes the totals at the end. */
episc_outcome episc_watch(episc_context *context, const episc_catalog *set, const episc_data *data,
                          const episc_options *options, episc_format format, FILE *out);

/* Writes each exception to the set's expectations as it comes. `exceptions`, which may be NULL,
 * gets their number. */
episc_outcome episc_check_set(episc_context *context, const episc_catalog *set,
                              const episc_data *data, const episc_options *options,
                              episc_format format, FILE *out, uint64_t *exceptions);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
