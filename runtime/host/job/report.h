/* A tested scan, with what every form of its report needs. */
#ifndef EPISC_JOB_REPORT_H
#define EPISC_JOB_REPORT_H

#include "host/job/job.h"
#include "host/job/print.h"

typedef struct episc_report {
    const episc_job *job;
    const episc_scan *scan;
    episc_result *results;
    double *scores;  /* by episode: lower is stronger */
    uint32_t *order; /* strongest first */
    double *places;
    double *expected;                        /* room for one episode's expected lengths */
    const struct episc_slide_result *slides; /* by episode, under the slide test */
    uint32_t tested;                         /* equivalent episodes count once */
    uint32_t significant;
    uint32_t leaders;
} episc_report;

/* A meaning of chance: how it judges a scan, and what it adds to each form of the report. */
struct episc_null_test {
    void (*judge)(episc_report *report, episc_scan *scan); /* fills the results and scores */
    /* For the table. */
    const char *(*explain_failure)(const episc_report *report); /* when nothing is significant */
    const char *heading;
    void (*print_scope)(FILE *out, const episc_report *report);
    void (*print_why_untested)(FILE *out, const episc_report *report);
    void (*print_figures)(const episc_report *report, uint32_t episode);
    /* For records. `episode` means nothing in a header. */
    void (*put_length)(episc_record *record, const episc_report *report, uint32_t episode);
    void (*put_columns)(episc_record *record, const episc_report *report, uint32_t episode);
    bool names_unit;
};

/* Judges the scan under the job's null, and ranks the results. */
const episc_report *episc_judge(const episc_job *job, episc_scan *scan);

/* By length - 1. They last until the next call. */
const double *episc_lengths_by_chance(const episc_report *report, uint32_t episode);

const char *episc_status_name(episc_status status);

enum { EPISC_MOST_BINS = 40 };

typedef struct {
    char lengths[24]; /* "7", or "7-9" */
    double observed;
    double expected; /* or NaN */
} episc_length_bin;

typedef struct {
    size_t count;
    double tallest;
    episc_length_bin items[EPISC_MOST_BINS];
} episc_length_bins;

/* An episode's histogram, coarse enough to draw. `observed` is by length - 1. */
episc_length_bins episc_bin_lengths(const episc_report *report, uint32_t episode,
                                    const uint64_t *observed);

#endif
