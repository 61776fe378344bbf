/* What one run of a set over some data is to do, and what its scan leaves. */
#ifndef EPISC_JOB_JOB_H
#define EPISC_JOB_JOB_H

#include "base/clock.h"
#include "host/io/follow.h"
#include "host/io/pieces.h"
#include "test/independent/ztest.h"

enum { EPISC_SAMPLE_SIZE = 4096 };

typedef struct episc_job episc_job;
typedef struct episc_scan episc_scan;
typedef struct episc_null_test episc_null_test;

/* The first text read, to explain a scan that finds nothing. */
typedef struct {
    size_t size;
    char text[EPISC_SAMPLE_SIZE];
    episc_layout layout;
} episc_sample;

/* Keeps the start of a piece, unless there is a sample already. */
void episc_keep_sample(episc_sample *sample, const episc_piece *piece, episc_layout layout);

struct episc_orderer;
struct episc_report;

struct episc_job {
    pool *memory;
    const episc_set *set;
    episc_job_options options; /* with the defaults filled in */
    episc_effort effort;
    const episc_null_test *null; /* see report.h */
    const char *const *paths;
    size_t path_count;

    /* Scans the input into scan->tally. A callback confines it to one thread. */
    void (*scan)(const episc_job *job, episc_scan *scan, episc_window_callback *callback,
                 void *context);
    void *context; /* for `scan` and `open` */

    /* For a timed set; NULL and 0 for others. */
    const struct episc_timed_set *timed;
    uint64_t window; /* the set's own limit, or UINT64_MAX */
    const uint64_t *limits;
    uint64_t timed_digest; /* of what its counts depend on */
    bool in_time;
    void (*report_rules)(
        const struct episc_report *report); /* adds the expectations to a table or to JSON */

    /* Gives the input's events to a sink, in the order of time. */
    void (*feed)(const episc_job *job, struct episc_orderer *order);
    const struct episc_line_set *lines; /* NULL unless the input is raw lines */

    episc_live *live;
    episc_sample *sample;

    /* For episc_scan_text and episc_feed_sources. */
    episc_source *(*open)(const episc_job *job, size_t index);
    episc_layout layout;
};

/* Where the window that is being called back lies. */
typedef struct {
    episc_text key; /* empty if it has none */
    bool has_times;
    int64_t start_time;
    int64_t end_time;
    episc_clock clock;
} episc_window_place;

/* What a scan leaves. */
struct episc_scan {
    episc_tally tally;
    word_vector entries; /* of a timed set: see test/rows.h */
    episc_window_place place;

    uint64_t *histogram;   /* by episode and length - 1, if the job asks for it */
    uint64_t input_digest; /* if the job saves: the same in each shard of one input */
};

/* The paper's null, in independent.c. */
const episc_null_test *episc_independent_null(void);

/* The caller sets `scan`, and what that needs. With no paths, the job reads standard input. */
episc_job episc_new_job(pool *memory, const episc_set *set, const episc_job_options *options,
                        episc_effort effort);
void episc_give_paths(episc_job *job, const char *const *paths, size_t count);

episc_scan *episc_new_scan(const episc_job *job);

/* A scanner with the job's kernel. */
episc_scanner *episc_new_scanner(pool *memory, const episc_job *job);

#endif
