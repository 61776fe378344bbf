/* What a scanner's command line and the compiler's library have in common: how a call ends, how it
 * talks to its host, and how a set is run over data. */
#ifndef EPISC_JOB_H
#define EPISC_JOB_H

#include "episc.h"

#include <stdio.h>

typedef enum {
    EPISC_OK,
    EPISC_FAILED,       /* bad data, a limit, or a failed read */
    EPISC_BAD_SET,      /* the message starts with a place in the set, and quotes its line */
    EPISC_BAD_ROW,      /* the message starts with a file of data and a line */
    EPISC_BAD_OPTIONS,  /* they are out of range, or do not go together */
    EPISC_WRITE_FAILED, /* ferror is set on the stream, and errno has the cause */
    EPISC_OUT_OF_MEMORY,
    EPISC_CANCELLED
} episc_outcome;

typedef enum {
    EPISC_NOTE,
    EPISC_WARNING,
    EPISC_SET_WARNING, /* starts with a place in the set */
    EPISC_PROGRESS,    /* at most ten a second */
    EPISC_PROGRESS_END /* a report follows */
} episc_message;

/* Either function may be NULL. They are called one at a time, from any thread of a call. */
typedef struct {
    void (*tell)(void *user, episc_message kind, const char *text);
    /* Returns why a file that was just opened must not be read, or NULL. */
    const char *(*vet_input)(void *user, int descriptor, const char *name);
    void *user;
} episc_host;

typedef enum { EPISC_TABLE, EPISC_TSV, EPISC_CSV, EPISC_JSON, EPISC_HTML } episc_format;

typedef enum { EPISC_TAIL_UNSET, EPISC_TAIL_NORMAL, EPISC_TAIL_SADDLEPOINT } episc_tail;

typedef enum {
    EPISC_NULL_UNSET,
    EPISC_NULL_INDEPENDENT,
    EPISC_NULL_SLIDE,
    EPISC_NULL_SHUFFLE
} episc_null;

/* Neither changes a result. */
typedef struct {
    uint32_t threads; /* 0 for all cores */
    episc_kernel kernel;
} episc_effort;

/* All zeros give the defaults. */
typedef struct {
    episc_test_options test;
    bool has_min_windows; /* otherwise the set's own holds */
    episc_null null;
    double min_lift; /* 0 for 2, and below 0 for none */

    uint64_t shard; /* from 0 */
    uint64_t shards;
    bool merge; /* the data are saved counts */
    FILE *save; /* takes the counts, in place of a report */

    FILE *out; /* takes the report */
    episc_format format;
    bool colour;
    bool all;
    bool list_windows;
    bool histogram;
    bool disjoint;
    episc_tail tail;
} episc_job_options;

#endif
