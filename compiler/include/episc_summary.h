/* A summary of a log: the fields of `episc summarize --format json`, and what its page draws.
 * Durations and times are nanoseconds. Without times, spans and limits are lengths in events. */
#ifndef EPISC_SUMMARY_H
#define EPISC_SUMMARY_H

#include "episc.h"

typedef enum { EPISC_NO_CAVEAT, EPISC_CLOCK_CAVEAT, EPISC_ONE_KEY_CAVEAT } episc_caveat;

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
    size_t finding_count;
    const episc_finding *findings;
    size_t link_count;
    const episc_link *links;
    size_t burst_count;
    const episc_burst *bursts;

    const struct episc_catalog *catalog; /* the findings as a set; a part of this result */
} episc_summary;

#endif
