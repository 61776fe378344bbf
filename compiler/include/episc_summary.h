/* A summary of a log: the fields of `episc summarize --format json`, and what its page draws.
 * Durations and times are nanoseconds. Without times, spans and limits are lengths in events. */
#ifndef EPISC_SUMMARY_H
#define EPISC_SUMMARY_H

#include "episc.h"

typedef enum {
    EPISC_NO_CAVEAT,
    EPISC_CLOCK_CAVEAT,
    EPISC_ONE_KEY_CAVEAT,
    EPISC_UNCONFIRMED_CAVEAT
} episc_caveat;

enum { EPISC_MOST_EXAMPLES = 3, EPISC_PERIODS = 48 };

/* An arrow with no node between its ends. */
typedef struct {
    uint32_t from;
    uint32_t to;
    uint64_t typical_delay;
} episc_step;

/* An occurrence. Its arrays have an item for each node, in the order of its events. */
typedef struct {
    episc_text key; /* empty if there is none */
    const uint32_t *nodes;
    const int64_t *times;  /* NULL if there are none */
    const uint32_t *lines; /* likewise */
    const char *place;     /* for people */
} episc_example;

/* What a story adds to each of its nodes, which are in their usual order. */
typedef struct {
    uint32_t fewest; /* these two are its repeats */
    uint32_t most;
    uint64_t typical_delay; /* since the node before */
    bool is_unordered;      /* with the node before */
    uint64_t tasks;         /* of any story or none, that have its symbol */
} episc_turn;

typedef struct episc_finding episc_finding;

struct episc_finding {
    const char *episode;
    uint64_t within;
    uint64_t typical_span;
    uint64_t occurrences;
    double by_chance;
    double log10_p;
    uint64_t keys;
    episc_caveat caveat;
    size_t variant_count;
    const episc_finding *variants;
    size_t example_count;
    episc_example examples[EPISC_MOST_EXAMPLES];

    uint32_t node_count;
    const episc_text *nodes; /* their symbols */
    size_t step_count;
    const episc_step *steps;
    uint64_t periods[EPISC_PERIODS]; /* occurrences in equal parts of the log's span */

    const char *by; /* the key's name, or NULL */

    bool is_shuffled;        /* its null is the shuffle test, and not the slide test */
    const episc_turn *turns; /* NULL unless it is a story */
    double share;            /* of its key's tasks */
    uint32_t omitted;        /* steps for which an episode has no room */
};

typedef struct {
    episc_text from;
    episc_text to;
    uint64_t within;
    uint64_t occurrences;
    double by_chance;
    double log10_p;
} episc_link;

typedef struct {
    episc_text symbol;
    uint64_t bursts;
    uint64_t typical_size;
    uint64_t typical_span;
} episc_burst;

typedef struct {
    const char *name;
    uint64_t values;
    uint64_t events;
    episc_text example;
    bool is_found; /* and not given */
} episc_log_key;

typedef struct {
    uint32_t line; /* or 0 */
    int64_t time;
    episc_text symbol;
    episc_text text; /* the raw line, or else the symbol */
    bool is_at_fault;
    bool is_rare;
} episc_task_line;

typedef struct {
    episc_text key;
    int64_t time;
    uint32_t line;
    size_t line_count; /* 0 past the first few tasks of a trouble */
    const episc_task_line *lines;
} episc_broken_task;

typedef enum { EPISC_STOPPED, EPISC_LACKING, EPISC_SLOW, EPISC_RARE_MESSAGE } episc_breakage_kind;

/* The tasks that broke in one way. */
typedef struct {
    episc_breakage_kind kind;
    const char *by;
    const char *reason;
    const episc_finding *story; /* that the first is most like, or NULL */
    size_t task_count;
    const episc_broken_task *tasks;
} episc_breakage;

typedef struct {
    const char *title;
    uint64_t events;
    uint64_t sequences;
    uint64_t labels;
    double explained;

    bool in_time;
    int64_t first_time;
    int64_t last_time;
    uint32_t clock_style; /* these two say how times are printed */
    int64_t clock_unit;

    /* What was tried. */
    bool searched_in_time; /* otherwise by the order of events, which the delay then counts */
    uint64_t longest_delay;
    double alpha;
    double min_lift;

    bool links_lead; /* the findings overlap, as in a storm, and the links say it better */
    bool sought_keys;
    size_t finding_count;
    const episc_finding *findings;
    size_t link_count;
    const episc_link *links;
    size_t burst_count;
    const episc_burst *bursts;

    const struct episc_catalog *catalog; /* the findings as a set; a part of this result */

    size_t key_count;
    const episc_log_key *keys;
    uint64_t tick; /* the clock's, or 0 */
    uint64_t tasks;
    size_t story_count; /* the first findings */
    uint64_t broken_tasks;
    size_t trouble_count;
    const episc_breakage *troubles;
} episc_summary;

#endif
